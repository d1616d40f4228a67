Feature: Beam YAML pipelines

  Background:
    Given the pipeline "files/shares.yaml" with the variables
      | name   | value |
      | people | 4     |

  Scenario: Beam's SQL divides integers without a remainder
    Given the output of "Read" is mocked as
      | total |
      | 10    |
    Then the output of "Share out" is
      | total | part |
      | 10    | 2    |

  Scenario: A mock's types come through exactly
    Given the output of "Read" is mocked as
      | total:Double | id:Long          | fee:Decimal(20,2)     | day:Date   | seen:Timestamp             | tags:Array<String> | at:Struct<x:Int> | note:String |
      | 10           | 9007199254740993 | 123456789012345678.90 | 2024-02-29 | 2024-02-29 10:00:00.000001 | [a, NULL]          | {1}              | NULL        |
    Then the output of "Share out" is
      | total | id:Long          | fee:Decimal(20,2)     | day:Date   | seen:Timestamp             | tags      | at  | note:String | part |
      | 10    | 9007199254740993 | 123456789012345678.90 | 2024-02-29 | 2024-02-29 10:00:00.000001 | [a, NULL] | {1} | NULL        | 2.5  |

  Scenario: A mock with only a header has no rows
    Given the input of "Share out" is mocked as
      | total:Int |
    When I run the pipeline up to "Share out" into table "shares"
    Then the table "shares" is empty
    And the table "shares" has the columns "total, part"
