Feature: When two values match
  Values match exactly, floats aside, unless the expected header or cell allows more.

  Scenario: NULL matches NULL, NaN matches NaN, and floats allow for binary rounding
    When I execute the following SQL into table "odd"
      """
      select null::int as nothing, 'nan'::double as undefined, 0.1::double + 0.2::double as tenths
      """
    Then the table "odd" contains
      | nothing | undefined | tenths |
      | NULL    | NaN       | 0.3    |

  Scenario: A typed column accepts any width of its family
    When I execute the following SQL into table "wide"
      """
      select 6::bigint as units, 1.5::decimal(20,4) as price
      """
    Then the table "wide" contains
      | units:Int | price:Decimal(4,2) |
      | 6         | 1.50               |

  Scenario: A header may allow a margin
    Given a table called "readings" containing
      | celsius | litres | taken               |
      | 20.004  | 1009   | 2025-01-10 08:00:02 |
    Then the table "readings" contains
      | celsius:Double ±0.01 | litres +/- 1% | taken ±2s           |
      | 20                   | 1000          | 2025-01-10 08:00:00 |

  Scenario: The elements of an array may come in any order
    Given a table called "posts" containing
      | tags:Array<String> |
      | [sql, testing]     |
    Then the table "posts" contains
      | tags any order |
      | [testing, sql] |

  Scenario: %ANY% matches any value, NULL too
    Given a table called "tickets" containing
      | id | token:String |
      | 1  | %RAND%       |
      | 2  | NULL         |
    Then the table "tickets" contains
      | id | token |
      | 1  | %ANY% |
      | 2  | %ANY% |

  Scenario: Rows pair one to one, even where the first match would be the wrong one
    Given a table called "shelves" containing
      | aisle | shelf |
      | 1     | 1     |
      | 1     | 2     |
    Then the table "shelves" contains
      | aisle | shelf | #                                    |
      | 1     | %ANY% | fits both rows, so it must take 1, 2 |
      | %ANY% | 1     | fits only 1, 1                       |
