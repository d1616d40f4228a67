pipeline:
  type: chain
  transforms:
    - type: ReadFromText
      name: Read
      config: { path: 'gs://example/shares.txt' }
    - type: MapToFields
      name: Share out
      config:
        language: sql
        append: true
        fields:
          part: 'total / {{ people }}'
