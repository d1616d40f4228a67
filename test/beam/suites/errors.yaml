pipeline:
  transforms:
    - {type: Create, name: Rows, config: {elements: [{n: 4, s: ab}, {n: 0, s: ''}]}}
    - {type: MapToFields, name: Invert, input: Rows, config: {language: python, fields: {q: 1 / n}, error_handling: {output: bad}}}
    - {type: StripErrorMetadata, name: Stripped, input: Invert.bad}
    - {type: MapToFields, name: Reasons, input: Invert.bad, config: {language: python, fields: {n: element.n, msg: msg}}}
    - {type: StripErrorMetadata, name: NoErrors, input: Rows}
    - {type: Filter, name: Limited, input: Rows, config: {language: python, keep: 1 / n, error_handling: {output: bad, threshold: 0.4}}}
    - {type: Filter, name: Tolerant, input: Rows, config: {language: python, keep: 1 / n, error_handling: {output: bad, threshold: 0.5}}}
    - {type: StripErrorMetadata, name: OverLimit, input: Limited.bad}
    - {type: StripErrorMetadata, name: AtLimit, input: Tolerant.bad}
    - {type: Partition, name: Parts, input: Rows, config: {by: s, outputs: [ab], error_handling: {output: bad}}}
    - {type: StripErrorMetadata, name: Unknown, input: Parts.bad}
    - type: ValidateWithSchema
      name: Valid
      input: Rows
      config:
        schema:
          type: object
          properties: {n: {type: integer, minimum: 1}, s: {type: string, format: date}}
          required: [n]
        error_handling: {output: bad}
    - {type: StripErrorMetadata, name: Invalid, input: Valid.bad}
    - {type: ValidateWithSchema, name: Unhandled, input: Rows, config: {schema: {type: object, properties: {s: {type: string, minLength: 1}}}}}
    - {type: ValidateWithSchema, name: Mistyped, input: Rows, config: {schema: {type: object, properties: {n: {type: number}}}}}
    - {type: Filter, name: Promised, input: Rows, config: {keep: 1, output_schema: {type: object, properties: {n: {type: integer, minimum: 1}}}}}
    - {type: AssignTimestamps, name: Stamped, input: Rows, config: {timestamp: s}}
tests:
  - name: pass with each error output taken
    expected_outputs:
      - {name: Invert, elements: [q: 0.25]}
      - {name: Stripped, elements: &zero [{n: 0, s: ''}]}
      - {name: Reasons, elements: [{n: 0, msg: "ZeroDivisionError('division by zero')"}]}
      - {name: Parts.ab, elements: &four [{n: 4, s: ab}]}
      - {name: Unknown, elements: *zero}
      - {name: Valid, elements: *four}
      - {name: Invalid, elements: *zero}
  - {name: pass at the threshold, expected_outputs: [{name: AtLimit, elements: *zero}]}
  - {name: fail over its threshold, expected_outputs: [{name: OverLimit, elements: *zero}]}
  - {name: 'fail Nothing takes the error output "Invert.bad"', expected_outputs: [{name: Invert, elements: [q: 0.25]}]}
  - {name: fail 1 unexpected, expected_outputs: [{name: Stripped, elements: []}]}
  - {name: fail is no error output, expected_outputs: [{name: NoErrors, elements: []}]}
  - {name: fail s must NOT have fewer than 1, expected_outputs: [{name: Unhandled, elements: *four}]}
  - {name: fail not number, expected_outputs: [{name: Mistyped, elements: [{n: 4, s: ab}, {n: 0, s: ''}]}]}
  - {name: fail n must be >= 1, expected_outputs: [{name: Promised, elements: [{n: 4, s: ab}, {n: 0, s: ''}]}]}
  - {name: fail a number of seconds, expected_outputs: [{name: Stamped, elements: [{n: 4, s: ab}, {n: 0, s: ''}]}]}
  - name: pass a null that is not required
    mock_outputs: [{name: Rows, elements: [{n: 1, s: null}, {n: null, s: x}]}]
    expected_outputs: [{name: Valid, elements: [n: 1]}, {name: Invalid, elements: [s: x]}]
  - name: fail Mock "Invert.bad" too
    mock_outputs: [{name: Invert, elements: [q: 1]}]
    expected_outputs: [{name: Stripped, elements: []}]
  - name: pass a mocked error output
    mock_outputs: [{name: Invert.bad, elements: [{element: {n: 9}, msg: no good}]}]
    expected_outputs: [{name: Stripped, elements: [n: 9]}]
