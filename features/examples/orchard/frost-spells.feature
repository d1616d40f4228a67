@python
Feature: Frost spells
  A grower's insurance pays by the spell: a run of nights below zero, on consecutive days.
  frost.py finds them with a PySpark window function.

  Scenario: A mild night ends a spell
    Given a table called "nights" containing
      | orchard | day:Date   | low:Decimal(3,1) | #                |
      | Hill    | 2025-03-30 | -1.5             |                  |
      | Hill    | 2025-03-31 | -4.0             |                  |
      | Hill    | 2025-04-01 | -0.1             | over a month end |
      | Hill    | 2025-04-02 | 0.0              | zero is no frost |
      | Hill    | 2025-04-03 | -2.0             |                  |
    When I run the PySpark transform "frost.py#frost_spells" into table "spells"
    Then the table "spells" contains
      | orchard | first_day  | nights | coldest |
      | Hill    | 2025-03-30 | 3      | -4.0    |
      | Hill    | 2025-04-03 | 1      | -2.0    |

  @engine:spark
  Scenario: A night with no reading ends a spell, and another orchard's frost does not bridge it
    Given a table called "nights" containing
      | orchard | day:Date   | low:Decimal(3,1) |
      | Hill    | 2025-04-01 | -1.0             |
      | Hill    | 2025-04-02 | NULL             |
      | Vale    | 2025-04-02 | -3.0             |
      | Hill    | 2025-04-03 | -1.0             |
    When I run the PySpark transform "frost.py#frost_spells" on "nights" into table "spells"
    Then the table "spells" has 3 rows
    And every row of table "spells" satisfies "nights = 1"
