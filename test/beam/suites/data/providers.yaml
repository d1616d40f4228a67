- type: yaml
  transforms:
    Scale:
      config_schema:
        properties: {by: {type: integer}}
        required: [by]
      body:
        type: MapToFields
        config:
          language: python
          fields: {n: 'n * {{by}}'}
    KeepAbove:
      config_schema:
        properties: {least: {type: integer}}
      body: |
        type: chain
        transforms:
          - type: Filter
            config: {keep: 'n > {{least}}'}
          - type: MapToFields
            config: {fields: {kept: n}}
