Feature: Tables as they are pasted and saved

  Background:
    Given a table called "fares" from the file "files/fares.csv" with columns
      | day:Date(dd.MM.yyyy) | fare:Decimal(6,2) |

  Scenario: A file is an expectation too
    Then the table "fares" equals the file "files/fares.jsonl"

  Scenario: A file's types are inferred from all its rows
    Given a table called "saved" from the file "files/fares.jsonl"
    Then the table "saved" has the schema
      | name  | type   |
      | route | String |
      | day   | Date   |
      | fare  | Double |

  Scenario: Spark's show() is pasted, with types and comments added
    Given a table called "shown" containing
      """
      +------+----------+------------+
      | route|       day|        fare|
      [string|      date|decimal(6,2)]
      +------+----------+------------+
      |  Pier|2025-04-03|     1204.50| a coach party
      |  Quay|2025-04-04|        7.25|
      +------+----------+------------+
      """
    Then the table "shown" equals the table "fares"

  Scenario: psql's answer is pasted as the expectation
    Then the table "fares" contains
      """
       route |    day     |  fare
      -------+------------+---------
       Pier  | 2025-04-03 | 1204.50
       Quay  | 2025-04-04 |    7.25
      (2 rows)
      """
