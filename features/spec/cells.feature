Feature: Types and cells
  A header gives a column its type, and each cell is read as that type without loss.

  Scenario: A column with no type takes one from its cells, cautiously
    Given a table called "samples" containing
      | count | big        | weight | ok    | day        | taken               | code | unclear    |
      | 1     | 5000000000 | 1.5    | true  | 2025-02-03 | 2025-02-03 10:00:00 | 007  | 03/02/2025 |
      | NULL  | 1          | 2      | FALSE | NULL       | 2025-02-04          | 12   | 04/02/2025 |
    Then the table "samples" has the schema
      | name    | type      |
      | count   | Int       |
      | big     | Long      |
      | weight  | Double    |
      | ok      | Boolean   |
      | day     | Date      |
      | taken   | Timestamp |
      | code    | String    |
      | unclear | String    |

  Scenario: NULL, blank and quoted cells
    Given a table called "notes" containing
      | id | note:String | stars:Int | #                              |
      | 1  | NULL        | null      | both NULL                      |
      | 2  |             |           | empty text, but a NULL number  |
      | 3  | "null"      | 3         | four letters                   |
      | 4  | " a "       | 4         | quotes keep the outer spaces   |
      | 5  | "\u00e9"    | 5         | one character, given by number |
    When I execute the following SQL into table "lengths"
      """
      select id, length(note) as letters, stars is null as unrated from notes
      """
    Then the table "lengths" contains
      | id | letters | unrated |
      | 1  | NULL    | true    |
      | 2  | 0       | true    |
      | 3  | 4       | false   |
      | 4  | 3       | false   |
      | 5  | 1       | false   |

  Scenario Outline: A cell holds the value that SQL would write
    Given a table called "cells" containing
      | value:<type> |
      | <cell>       |
    When I execute the following SQL into table "literals"
      """
      select <literal> as value
      """
    Then the table "cells" equals the table "literals"

    Examples:
      | type                    | cell                                    | literal                                 |
      | Long                    | 9223372036854775807                     | 9223372036854775807                     |
      | Decimal(38,2)           | 123456789012345678901234567890123456.78 | 123456789012345678901234567890123456.78 |
      | Double                  | 1.0E10                                  | 1e10                                    |
      | Double                  | NaN                                     | 'nan'::double                           |
      | Boolean                 | yes                                     | true                                    |
      | Date(dd/MM/yyyy)        | 03/02/2025                              | date '2025-02-03'                       |
      | Time                    | 2:30 PM                                 | time '14:30:00'                         |
      | Timestamp               | 2025-02-03 10:00:00.000001              | timestamp '2025-02-03 10:00:00.000001'  |
      | TimestampTz             | 2025-02-03T12:00:00+02:00               | timestamptz '2025-02-03 10:00:00Z'      |
      | Binary                  | 0x6869                                  | 'hi'::blob                              |
      | Array<Int>              | [1, NULL]                               | [1, null]                               |
      | Map<String,Int>         | {a -> 1}                                | map {'a': 1}                            |
      | Struct<n:Int,s:String>  | {1, x}                                  | {n: 1, s: 'x'}                          |
      | Struct<ids:Array<Long>> | {"ids": [7, 8]}                         | {ids: [7, 8]}                           |
