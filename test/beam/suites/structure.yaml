{% import 'data/steps.j2.yaml' as steps %}
providers:
  - include: data/providers.yaml
pipeline:
  source: {type: ReadFromKafka, name: Read, config: {topic: t}}
  transforms:
    - {{ steps.label('made ' ~ (1 + 1)) }}
    - type: chain
      name: Chain
      input: Read
      transforms:
        - {type: Filter, name: Inner, config: {keep: n > 1}}
        - {type: Scale, config: {by: 10}}
    - type: composite
      name: Split
      input: {left: Read, right: Chain}
      transforms:
        - {type: Flatten, name: All, input: [left, right]}
        - {type: Partition, input: All, config: {language: python, by: "'big' if n > 5 else 'small'", outputs: [big, small]}}
      output: {high: Partition.big, low: Partition.small}
    - type: composite
      name: Unwired
      input: Read
      transforms:
        - {type: Scale, config: {by: 2}}
        - {type: KeepAbove, config: {least: 3}}
    - type: composite
      name: Asserting
      input: Read
      transforms:
        - {type: Reshuffle, input: input}
        - {type: AssertEqual, input: input, config: {elements: [n: 2, n: 1]}}
      output: Reshuffle
    - type: chain
      name: Careless
      input: Read
      transforms:
        - {type: Filter, config: {keep: n, error_handling: {output: bad}}}
    - {type: Scale, name: Unscaled, input: Read, config: {by: much}}
    - {type: Reshuffle, name: Hen, input: Egg}
    - {type: Reshuffle, name: Egg, input: Hen}
    - {type: Enrichment2, name: Enrich, input: Read}
    - {type: Explode, name: Lonely, config: {fields: n}}
    - {type: AssignTimestamps, name: Named, input: Read, config: {timestamp: n}}
  sink: {type: WriteToKafka, name: Write, input: [Split.high, Chain], config: {topic: u}}
tests:
  - name: pass through chains, composites, providers and Jinja
    mock_outputs: &two [{name: Read, elements: [n: 1, n: 2]}]
    expected_outputs:
      - {name: Label, elements: [label: made 2, label: made 2]}
      - {name: Chain, elements: [n: 20]}
      - {name: Split.low, elements: [n: 1, n: 2]}
      - {name: Unwired, elements: [kept: 4]}
      - {name: Asserting, elements: [n: 1, n: 2]}
    expected_inputs: [{name: Write, elements: [n: 20, n: 20]}]
  - name: pass a chain's input, mocked
    mock_inputs: [{name: Chain, elements: [n: 3]}]
    expected_outputs: [{name: Chain, elements: [n: 30]}]
  - name: fail The input of AssertEqual differs
    mock_outputs: [{name: Read, elements: [n: 1]}]
    expected_outputs: [{name: Asserting, elements: [n: 1]}]
  - {name: fail inside a chain or a composite, mock_outputs: *two, expected_outputs: [{name: Inner, elements: [n: 2]}]}
  - {name: fail Nothing takes the error output, mock_outputs: *two, expected_outputs: [{name: Careless.good, elements: [n: 1, n: 2]}]}
  - {name: fail by must be integer, mock_outputs: *two, expected_outputs: [{name: Unscaled, elements: []}]}
  - {name: 'fail a cycle: "Hen" → "Egg" → "Hen"', expected_outputs: [{name: Hen, elements: []}]}
  - {name: fail The type "Enrichment2" cannot run here, mock_outputs: *two, expected_outputs: [{name: Enrich, elements: []}]}
  - {name: fail "Lonely" has no input, expected_outputs: [{name: Lonely, elements: []}]}
  - {name: fail only by that name, mock_outputs: *two, expected_outputs: [{name: AssignTimestamps, elements: [n: 1, n: 2]}]}
