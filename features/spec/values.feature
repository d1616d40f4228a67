Feature: Checking the values of a column
  A value in a sentence is read as a cell of its column. Aggregates pass over NULLs.

  Background:
    Given a table called "gifts" containing
      | donor | amount:Decimal(8,2) | received   | returned:Date |
      | Imre  | 10.10               | 2025-01-05 | NULL          |
      | Wanda | 20.20               | 2025-02-07 | NULL          |
      | NULL  | NULL                | 2025-03-09 | NULL          |

  Scenario: Sum, min, max and average
    Then the sum of column "amount" in table "gifts" is "30.30"
    And the min of column "received" in table "gifts" is "2025-01-05"
    And the max of field "donor" in table "gifts" is "Wanda"
    And the average of field "amount" in table "gifts" is "15.15"

  Scenario: An aggregate takes any comparison
    Then the sum of column "amount" in table "gifts" is greater than "30.29"
    And the sum of column "amount" in table "gifts" is at least "30.30"
    And the sum of column "amount" in table "gifts" is less than "30.31"
    And the sum of column "amount" in table "gifts" is at most "30.30"
    And the sum of column "amount" in table "gifts" is not "30"
    And the max of column "donor" in table "gifts" is one of "Wanda, Zeno"
    And the max of column "donor" in table "gifts" contains "and"
    And the sum of column "amount" in table "gifts" is greater than zero
    And the min of field "amount" in table "gifts" is greater than zero

  Scenario: The aggregate of no values is NULL
    Then the max of column "returned" in table "gifts" is null
    And the max of field "received" in table "gifts" is not null

  Scenario: A value is present, or not
    Then the value "Imre" is present in the column "donor" of table "gifts"
    And the value "10.1" is present in the field "amount" of table "gifts"
    And the value "imre" is not present in the column "donor" of table "gifts"
    And the value "10.11" is not present in the field "amount" of table "gifts"

  Scenario: "null" is NULL, and needs inner quotes to be text
    Then the value "null" is present in the column "donor" of table "gifts"
    And the value '"null"' is not present in the column "donor" of table "gifts"
