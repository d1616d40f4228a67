pipeline:
  - {type: ReadFromText, name: Text, config: {path: data/*.txt}}
  - {type: ReadFromCsv, name: Items, config: {path: data/items.csv}}
  - {type: ReadFromCsv, name: Semicolons, config: {path: data/semicolons.csv, delimiter: ;, comment: '#'}}
  - {type: ReadFromCsv, name: Gaps, config: {path: data/gaps.csv}}
  - {type: MapToFields, name: Shown, input: Gaps, config: {language: python, fields: {n: str(n)}}}
  - {type: ReadFromJson, name: Json, config: {path: data/rows.json}}
  - {type: ReadFromParquet, name: Parquet, config: {path: data/rows.parquet}}
  - {type: ReadFromText, name: Absent, config: {path: data/absent*.txt}}
tests:
  - name: pass text
    allowed_sources: [Text]
    expected_outputs: [{name: Text, elements: [line: first line, line: '', line: '  é third ', line: last, line: other]}]
  - name: pass CSV
    allowed_sources: [ReadFromCsv]
    expected_outputs:
      - {name: Items, elements: [{id: 1, code: 7, price: 2, ok: true, name: 'Ng, Li'}, {id: 2, code: 12, price: 2.5, ok: false}]}
      - {name: Semicolons, elements: [{id: 1, name: x}]}
  - name: pass a gap among numbers
    allowed_sources: [Gaps]
    expected_outputs: [{name: Shown, elements: [n: '5.0', n: None]}]
  - name: pass JSON
    allowed_sources: [Json]
    expected_outputs: [{name: Json, elements: [{id: 1, tags: "['a', {'k': None}, 1.0]", x: 1, code: '007', gap: 'True'}, {id: 2, tags: '[]', x: 2.5, code: '8', n: 3}]}]
  - name: pass Parquet
    allowed_sources: [Parquet]
    expected_outputs: [{name: Parquet, elements: [{id: 1, name: a, x: 0.5}, {id: 9007199254740993, x: 1}]}]
  - {name: fail 2 unexpected, allowed_sources: [Items], expected_outputs: [{name: Items, elements: []}]}
  - {name: fail 2 unexpected, allowed_sources: [Json], expected_outputs: [{name: Json, elements: []}]}
  - {name: fail 2 unexpected, allowed_sources: [Parquet], expected_outputs: [{name: Parquet, elements: []}]}
  - {name: fail No file matches, allowed_sources: [Absent], expected_outputs: [{name: Absent, elements: []}]}
  - {name: fail list it under allowed_sources, allowed_sources: [Items], expected_outputs: [{name: Text, elements: []}]}
