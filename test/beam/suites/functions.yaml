options:
  yaml_experimental_features: [javascript]
pipeline:
  transforms:
    - type: Create
      name: Words
      config: {elements: [{word: tide, n: 7}, {word: é😀, n: -7}]}
    - type: MapToFields
      name: Python
      input: Words
      config:
        language: python
        append: true
        drop: word
        fields:
          word: word.upper()
          half: n / 2
          whole: n // 2
          huge: 2 ** 62 + n
          pair: (n, word)
          keyed: "{'k': n, 'none': None}"
          nested: {callable: 'lambda row: beam.Row(size=len(row.word))'}
          shown: {callable: list}
          dotted: {callable: builtins.len}
          letters:
            callable: |
              import re

              def letters(row):
                return [letter for letter in re.findall('[a-z]', row.word) if row.n]
          long: {path: data/rules.py, name: is_long, output_type: boolean}
    - type: MapToFields
      name: Generic
      input: Words
      config: {fields: {same: word, one: 1, half: 0.5, text: '"a b"', more: n > 0}}
    - {type: MapToFields, name: Arithmetic, input: Words, config: {fields: {m: n + 1}}}
    - {type: MapToFields, name: Slip, input: Words, config: {fields: {m: wrod}}}
    - {type: MapToFields, name: Twice, input: Words, config: {append: true, fields: {n: 1}}}
    - {type: MapToFields, name: Dropping, input: Words, config: {drop: [n], fields: {m: 1}}}
    - {type: MapToFields, name: Misspelt, input: Words, config: {feilds: {m: 1}}}
    - {type: MapToFields, name: Raising, input: Words, config: {language: python, fields: {m: 1 / (n - 7)}}}
    - {type: MapToFields, name: Typed, input: Words, config: {language: python, fields: {m: {expression: n / 2, output_type: integer}}}}
    - {type: MapToFields, name: Broken, input: Words, config: {language: python, fields: {m: n +}}}
    - type: MapToFields
      name: Script
      input: Words
      config:
        language: javascript
        fields:
          half: n / 2
          size: word.length
          object: {callable: 'function (row) { return {n: row.n, none: undefined, all: [row.word]}; }'}
          loud: {path: data/rules.js, name: shout}
    - {type: Filter, name: Positive, input: Words, config: {keep: n > 0}}
    - {type: Filter, name: AtLeast, input: Words, config: {keep: n >= 0}}
    - {type: Filter, name: Truthy, input: Words, config: {language: python, keep: 'word[2:]'}}
    - {type: Filter, name: ScriptFilter, input: Words, config: {language: javascript, keep: n < 0}}
    - {type: Filter, name: Throwing, input: Words, config: {language: javascript, keep: nothing.here}}
    - {type: Explode, name: One, input: Words, config: {fields: xs}}
    - {type: Explode, name: Crossed, input: Words, config: {fields: [xs, ys], cross_product: true}}
    - {type: Explode, name: Zipped, input: Words, config: {fields: [xs, ys], cross_product: false}}
    - {type: Explode, name: Unsaid, input: Words, config: {fields: [xs, ys]}}
    - {type: Partition, name: Parts, input: Words, config: {by: word, outputs: [tide, moon], unknown_output: rest}}
    - {type: Partition, name: Strict, input: Words, config: {language: python, by: "'up' if n > 0 else 'down'", outputs: [up, flat]}}
    - type: Combine
      name: Totals
      input: Words
      config:
        group_by: k
        combine:
          n: sum
          least: {value: n, fn: min}
          most: {value: s, fn: max}
          mean: {value: n, fn: mean}
          rows: {value: n, fn: count}
          all: {value: n, fn: all}
          any: {value: n, fn: any}
    - {type: Combine, name: Lists, input: Words, config: {group_by: [k], combine: {xs: concat, ks: {value: k, fn: group}}}}
    - type: Combine
      name: Custom
      input: Words
      config:
        language: python
        group_by: k
        combine:
          doubled: {value: n * 2, fn: sum}
          top: {value: n, fn: {type: apache_beam.transforms.combiners.TopCombineFn, config: {n: 2}}}
    - {type: Combine, name: Summing, input: Words, config: {group_by: word, combine: {n: sum}}}
    - {type: Combine, name: Median, input: Words, config: {group_by: word, combine: {n: median}}}
tests:
  - name: pass generic
    expected_outputs:
      - {name: Generic, elements: [{same: tide, one: 1, half: 0.5, text: a b, more: true}, {same: é😀, one: 1, half: 0.5, text: a b, more: false}]}
      - {name: Positive, elements: [{word: tide, n: 7}]}
      - {name: Parts.tide, elements: [{word: tide, n: 7}]}
      - {name: Parts.moon, elements: []}
      - {name: Parts.rest, elements: [{word: é😀, n: -7}]}
  - name: pass Python
    expected_outputs:
      - name: Python
        elements:
          - {n: 7, word: TIDE, half: 3.5, whole: 3, huge: 4611686018427387911, pair: [7, tide], keyed: {k: 7}, nested: {size: 4},
             shown: [tide, 7], dotted: 2, letters: [t, i, d, e], long: true}
          - {n: -7, word: É😀, half: -3.5, whole: -4, huge: 4611686018427387897, pair: [-7, é😀], keyed: {k: -7}, nested: {size: 2},
             shown: [é😀, -7], dotted: 2, letters: [], long: false}
      - {name: Truthy, elements: [{word: tide, n: 7}]}
  - name: pass JavaScript
    expected_outputs:
      - name: Script
        elements:
          - {half: 3.5, size: 4, object: {n: 7, all: [tide]}, loud: TIDE}
          - {half: -3.5, size: 3, object: {n: -7, all: [é😀]}, loud: É😀}
      - {name: ScriptFilter, elements: [{word: é😀, n: -7}]}
  - {name: 'fail "n + 1" needs a language', expected_outputs: [{name: Arithmetic, elements: [m: 8, m: -6]}]}
  - {name: 'fail Did you mean "word"?', expected_outputs: [{name: Slip, elements: []}]}
  - {name: 'fail has the field "n" already', expected_outputs: [{name: Twice, elements: []}]}
  - {name: 'fail "drop" needs "append: true"', expected_outputs: [{name: Dropping, elements: [m: 1, m: 1]}]}
  - {name: 'fail Did you mean "fields"?', expected_outputs: [{name: Misspelt, elements: []}]}
  - {name: 'fail "Raising" raised ZeroDivisionError', expected_outputs: [{name: Raising, elements: []}]}
  - {name: 'fail 3.5 is not of the output_type integer', expected_outputs: [{name: Typed, elements: [m: 3.5, m: -3.5]}]}
  - {name: 'fail could not be loaded: SyntaxError', expected_outputs: [{name: Broken, elements: []}]}
  - {name: 'fail but not >=', expected_outputs: [{name: AtLeast, elements: [{word: tide, n: 7}]}]}
  - {name: 'fail nothing is not defined', expected_outputs: [{name: Throwing, elements: []}]}
  - {name: 'fail 1 unexpected', expected_outputs: [{name: Positive, elements: []}]}
  - {name: 'fail "Parts" has no one output', expected_outputs: [{name: Parts, elements: []}]}
  - {name: 'fail Did you mean "tide"?', expected_outputs: [{name: Parts.tied, elements: []}]}
  - {name: 'fail there is no unknown_output', expected_outputs: [{name: Strict.up, elements: [{word: tide, n: 7}]}]}
  - name: fail not supported between instances of 'NoneType' and 'int'
    mock_inputs: [{name: Positive, elements: [n: null, n: 1]}]
    expected_outputs: [{name: Positive, elements: [n: 1]}]
  - name: pass Explode
    mock_outputs: [{name: Words, elements: [{xs: [1, 2], ys: [a]}, {xs: [], ys: [b]}]}]
    expected_outputs:
      - {name: One, elements: [{xs: 1, ys: [a]}, {xs: 2, ys: [a]}]}
      - {name: Crossed, elements: [{xs: 1, ys: a}, {xs: 2, ys: a}]}
      - {name: Zipped, elements: [{xs: 1, ys: a}, {xs: 2}, {ys: b}]}
  - name: fail "cross_product" is missing
    mock_outputs: [{name: Words, elements: [{xs: [1], ys: [a]}]}]
    expected_outputs: [{name: Unsaid, elements: [{xs: 1, ys: a}]}]
  - name: fail 'NoneType' object is not iterable
    mock_outputs: [{name: Words, elements: [xs: null, xs: [1]]}]
    expected_outputs: [{name: One, elements: [xs: 1]}]
  - name: pass Combine
    mock_outputs: [{name: Words, elements: [{k: a, n: 1, s: z, xs: [5]}, {k: a, n: 0, s: é, xs: [5]}, {k: a, n: 4, s: A, xs: []}, {k: null, n: 2, s: b, xs: [1, 2]}]}]
    expected_outputs:
      - name: Totals
        elements:
          - {k: a, n: 5, least: 0, most: é, mean: 1.6666666666666667, rows: 3, all: false, any: true}
          - {n: 2, least: 2, most: b, mean: 2, rows: 1, all: true, any: true}
      - {name: Lists, elements: [{k: a, xs: [5, 5], ks: [a, a, a]}, {xs: [1, 2], ks: [null]}]}
  - name: pass with Beam in reach, a CombineFn
    mock_outputs: [{name: Words, elements: [{k: a, n: 1}, {k: a, n: 9}, {k: a, n: 4}]}]
    expected_outputs: [{name: Custom, elements: [{k: a, doubled: 28, top: [9, 4]}]}]
  - name: fail unsupported operand type(s) for +
    mock_outputs: [{name: Words, elements: [{word: a, n: 1}, {word: a, n: null}]}]
    expected_outputs: [{name: Summing, elements: [{word: a, n: 1}]}]
  - {name: 'fail There is no function "median"', expected_outputs: [{name: Median, elements: []}]}
  - name: differs, since Beam cannot tell the fields of an empty mock
    mock_outputs: [{name: Words, elements: []}]
    expected_outputs: [{name: Positive, elements: []}]
