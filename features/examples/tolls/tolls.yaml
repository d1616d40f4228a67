# Charges each vehicle for its crossings of a toll bridge.
pipeline:
  transforms:
    - type: ReadFromKafka
      name: Crossings
      config: { topic: crossings }
    - type: ReadFromCsv
      name: Tariff
      config: { path: tariff.csv }
    - type: ValidateWithSchema
      name: Readable
      input: Crossings
      config:
        schema:
          type: object
          properties: { plate: { type: string, minLength: 4 } }
          required: [plate]
        error_handling: { output: unread }
    - type: StripErrorMetadata
      input: Readable.unread
    - type: WriteToJson
      name: For a person to read
      input: StripErrorMetadata
      config: { path: unread.json }
    - type: Join
      name: Priced
      input: { crossing: Readable, tariff: Tariff }
      config:
        equalities: axles
        fields: { crossing: [plate], tariff: [cents] }
    - type: Combine
      name: Owed
      input: Priced
      config:
        group_by: plate
        combine: { cents: sum }
    - type: WriteToBigQuery
      name: Bills
      input: Owed
      config: { table: tolls.bills }
