Feature: Tables defined by DDL
  The schema of a real database makes every table, empty. Fixtures then take its types and defaults.

  Scenario: A schema file makes empty tables
    Given the tables defined in "sql/library.sql"
    Then the table "loans" is empty
    And the table "members" has the schema
      | name  | type         |
      | id    | Int          |
      | name  | String       |
      | fines | Decimal(6,2) |

  Scenario: A column left out takes its default, and SERIAL counts
    Given the tables defined in "sql/library.sql"
    And a table called "members" containing
      | name  |
      | Noor  |
      | Tomas |
    Then the table "members" contains
      | id | name  | fines |
      | 1  | Noor  | 0.00  |
      | 2  | Tomas | 0.00  |

  Scenario: Fixtures are held to no constraint
    Given the tables defined in "sql/library.sql"
    And a table called "loans" containing
      | id | member_id | #                               |
      | 1  | 99        | no such member, and no due date |
      | 1  | 99        | the same key again              |
    Then the table "loans" has 2 rows

  Scenario: Keys hold for the scenario's own SQL, so an upsert works
    Given the tables defined by
      """
      create table stock (item text primary key, units int)
      """
    And a table called "stock" containing
      | item | units |
      | glue | 2     |
    When I execute the following SQL
      """
      insert into stock values ('glue', 5) on conflict (item) do update set units = stock.units + excluded.units
      """
    Then the table "stock" contains
      | item | units |
      | glue | 7     |

  Scenario: Spark's spelling is read too
    Given the tables defined by:
      """
      CREATE TABLE events (id BIGINT, tags ARRAY<STRING>, amount NUMERIC) USING delta
      """
    Then the table "events" has the schema
      | name   | type           |
      | id     | Long           |
      | tags   | Array<String>  |
      | amount | Decimal(38,10) |
