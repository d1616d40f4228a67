Feature: Checking the shape of a table
  A count may be quoted or bare, and "field" means "column".

  Background:
    Given a table called "rooms" containing
      | number:Short | rate:Decimal(6,2) |
      | 101          | 80.00             |
      | 102          | 95.50             |
    And a table called "suites" containing
      | number |
      | 301    |

  Scenario: Counting rows
    Then the table "rooms" has 2 rows
    And the table "rooms" has "2" rows
    And the table "suites" has '1' row
    And the table "rooms" is not empty

  Scenario: A table with no rows
    When I select rows from "rooms" where "rate" is less than "50" into table "bargains"
    Then the table "bargains" is empty
    And the table "bargains" has 0 rows

  Scenario: Counting columns
    Then the table "rooms" has "2" columns
    And the table "rooms" has 2 fields
    And the table "suites" has 1 column
    And the table "suites" has "1" field

  Scenario: The names of the columns, in order
    Then the table "rooms" has the columns "number, rate"
    And the table "rooms" has the fields "number, rate"
    And the table "suites" has the column "number"
    And the table "suites" has the field "number"

  Scenario: Names, order and exact types
    Then the table "rooms" has the schema
      | name   | type         |
      | number | Short        |
      | rate   | Decimal(6,2) |
    And the table "suites" has the schema:
      | name   | type |
      | number | Int  |
