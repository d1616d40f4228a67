Feature: Quality checks
  Rules that hold for a whole table, whatever its rows are.

  Background:
    Given a table called "seats" containing
      | flight | seat | passenger_id:Int | fare:Decimal(6,2) |
      | FS1    | 1A   | 7                | 120.00            |
      | FS1    | 1B   | NULL             | 0.00              |
      | FS2    | 1A   | 7                | 85.50             |

  Scenario: Several columns are unique together
    Then the columns "flight, seat" of table "seats" are unique

  Scenario: A column has no nulls
    Then the column "fare" of table "seats" has no nulls

  Scenario: A reference passes over NULLs
    Given a table called "passengers" containing
      | id:Long |
      | 7       |
    Then every value of column "passenger_id" in table "seats" appears in column "id" of table "passengers"

  Scenario: A condition holds for every row
    Then every row of table "seats" satisfies "passenger_id is not null or fare = 0"

  Scenario: A profile sums up columns
    Then the table "seats" has the profile
      | column       | rows | nulls | distinct | duplicates | min  | max    |
      | passenger_id | 3    | 1     | 1        | 1          | 7    | 7      |
      | fare         | 3    | 0     | 3        | 0          | 0.00 | 120.00 |
