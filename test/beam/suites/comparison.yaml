# In each suite, a test's name starts with its verdict. After "fail" come words of our message.
pipeline:
  - {type: ReadFromBigQuery, name: Read, config: {table: a.b}}
  - {type: Reshuffle, name: Same, input: Read}
  - {type: WriteToBigQuery, name: Write, input: Same, config: {table: a.c}}
  - {type: Create, name: Bare, config: {elements: [a, [1, 2], {element: z}]}}
  - {type: Create, name: Ragged, config: {elements: [{a: 1}, {b: 2}]}}
  - {type: Create, name: Scalars, config: {elements: [{a: yes, b: y, c: 1e3, d: 1.0e+3, e: 010, f: 1_000, g: 12:30, h: 0x1F, j: '1', k: !!str 5}]}}
  - {type: Create, name: Dated, config: {elements: [{day: 2020-01-01}]}}
  - {type: Flatten, name: Both, input: [Ragged, Same]}
  - {type: LogForTesting, name: Log, input: Ragged, config: {prefix: 'row '}}
  - {type: LogForTesting, name: Loud, input: Ragged, config: {level: LOUD}}
tests:
  - name: pass in any order, with 1 for 1.0 and true, and null for nothing
    mock_outputs: [{name: Read, elements: [{a: 1, b: {x: 1, y: null}}, {a: 0, b: {x: 2, y: 3}}]}]
    expected_inputs: [{name: Write, elements: [{b: {y: 3, x: 2.0}, a: false, c: null}, {a: 1.0, b: {x: true}}]}]
  - name: 'fail 1 missing (1 match)'
    mock_outputs: [{name: Read, elements: [{a: 1}]}]
    expected_inputs: [{name: Write, elements: [{a: 1}, {a: 1}]}]
  - name: 'fail - {a: "1"}'
    mock_inputs: [{name: Same, elements: [{a: 1}]}]
    expected_outputs: [{name: Same, elements: [{a: '1'}]}]
  - name: 'fail + {a: 0.30000000000000004}'
    mock_inputs: [{name: Same, elements: [{a: 0.30000000000000004}]}]
    expected_outputs: [{name: Same, elements: [{a: 0.3}]}]
  - name: 'fail 9007199254740992'
    mock_inputs: [{name: Same, elements: [{a: 9007199254740993}]}]
    expected_outputs: [{name: Same, elements: [{a: 9007199254740992.0}]}]
  - name: fail [2, 1]
    mock_inputs: [{name: Same, elements: [{a: [1, 2]}]}]
    expected_outputs: [{name: Same, elements: [{a: [2, 1]}]}]
  - name: fail NULL → 2
    mock_inputs: [{name: Same, elements: [{a: 1, b: 2}]}]
    expected_outputs: [{name: Same, elements: [{a: 1}]}]
  - name: 'fail - {A: 1}'
    mock_inputs: [{name: Same, elements: [{a: 1}]}]
    expected_outputs: [{name: Same, elements: [{A: 1}]}]
  - name: pass Create, Flatten and LogForTesting
    mock_outputs: [{name: Read, elements: [{a: 1, c: x}]}]
    expected_outputs:
      - {name: Ragged, elements: [a: 1, b: 2]}
      - {name: Log, elements: [a: 1, b: 2]}
      - {name: Both, elements: [a: 1, b: 2, {a: 1, c: x}]}
      - {name: Scalars, elements: [{a: true, b: 'y', c: '1e3', d: 1000, e: 8, f: 1000, g: 750, h: 31, j: '1', k: '5'}]}
  - name: pass bare values
    expected_outputs: [{name: Bare, elements: [element: a, element: [1, 2], element: z]}]
  - name: 'fail Write "element: a"'
    expected_outputs: [{name: Bare, elements: [a, element: [1, 2], element: z]}]
  - name: fail 1 unexpected
    mock_outputs: [{name: Read, elements: [{a: 1}]}]
    expected_outputs: [{name: Both, elements: [a: 1, b: 2]}]
  - name: fail reads 2020-01-01 as a date
    expected_outputs: [{name: Dated, elements: []}]
  - name: fail "LOUD" is not "ERROR", "INFO" or "DEBUG"
    expected_outputs: [{name: Loud, elements: [a: 1, b: 2]}]
  - name: fail The source "Read" is not mocked
    expected_inputs: [{name: Write, elements: []}]
  - name: fail "Create" is ambiguous
    expected_outputs: [{name: Create, elements: []}]
  - name: fail Did you mean "Ragged"?
    expected_outputs: [{name: ragged, elements: []}]
  - name: fail would check only the mock
    mock_outputs: [{name: Same, elements: [a: 1]}]
    expected_outputs: [{name: Same, elements: [a: 1]}]
  - name: fail This test checks nothing
    mock_outputs: [{name: Read, elements: []}]
  - name: fail Did you mean "mock_outputs"?
    mock_outupts: []
    expected_outputs: [{name: Ragged, elements: [a: 1, b: 2]}]
  - name: pass with an empty mock
    mock_outputs: [{name: Read, elements: []}]
    expected_inputs: [{name: Write, elements: []}]
  - name: differs, since Beam needs a value in each field of a mock
    mock_outputs: [{name: Read, elements: [{a: 1, b: null}]}]
    expected_inputs: [{name: Write, elements: [a: 1]}]
