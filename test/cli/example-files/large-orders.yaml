pipeline:
  type: chain
  transforms:
    - type: ReadFromCsv
      name: Read
      config:
        path: orders.csv
    - type: Filter
      name: Large
      config:
        keep: 'amount > {{ least | default(50) }}'
    - type: WriteToJson
      name: Write
      config:
        path: large.json
