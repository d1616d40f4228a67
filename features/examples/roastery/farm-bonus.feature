Feature: The farm bonus report
  A coffee roastery pays a farm a bonus for each blend with its beans that has sold 500 bags or more.
  The cases run from the simplest up, and each one asks a little more of the query.
  The schema makes all four tables, so a case fills only the tables and columns that matter to it.

  Background:
    Given the tables defined in "schema.sql"

  Scenario: An empty database gives an empty report
    When I execute the SQL file "farm-bonus.sql" into table "report"
    Then the table "report" is empty
    And the table "report" has the columns "farm, blend, bags"

  Rule: A blend earns its farms a bonus from 500 bags

    Background:
      Given a table called "farms" containing
        | id | name      |
        | 1  | La Niebla |
      And a table called "blends" containing
        | id | name       |
        | 1  | Early Boat |
      And a table called "ingredients" containing
        | blend_id | farm_id |
        | 1        | 1       |

    Scenario: A blend that nobody has ordered earns nothing
      When I execute the SQL file "farm-bonus.sql" into table "report"
      Then the table "report" is empty

    Scenario: A blend that sells well earns its farm a bonus
      Given a table called "orders" containing
        | blend_id | bags |
        | 1        | 800  |
      When I execute the SQL file "farm-bonus.sql" into table "report"
      Then the table "report" contains
        | farm      | blend      | bags |
        | La Niebla | Early Boat | 800  |

    Scenario Outline: The threshold is 500 bags
      Given a table called "orders" containing
        | blend_id | bags   |
        | 1        | <bags> |
      When I execute the SQL file "farm-bonus.sql" into table "report"
      Then the table "report" has <bonuses> rows

      Examples:
        | bags | bonuses |
        | 499  | 0       |
        | 500  | 1       |

    Scenario: Small orders add up
      Given a table called "orders" containing
        | blend_id | bags |
        | 1        | 250  |
        | 1        | 250  |
      When I execute the SQL file "farm-bonus.sql" into table "report"
      Then the table "report" contains
        | farm      | blend      | bags |
        | La Niebla | Early Boat | 500  |

    Scenario: A cancelled order does not count
      Given a table called "orders" containing
        | blend_id | bags | cancelled |
        | 1        | 450  | false     |
        | 1        | 100  | true      |
      When I execute the SQL file "farm-bonus.sql" into table "report"
      Then the table "report" is empty

    Scenario: A farm that has left the register earns nothing
      Given a table called "farms" containing
        | id | name |
      And a table called "orders" containing
        | blend_id | bags |
        | 1        | 800  |
      When I execute the SQL file "farm-bonus.sql" into table "report"
      Then the table "report" is empty

    Scenario: Every farm in a blend gets the bonus, and each blend is counted by itself
      Given the table "farms" also contains
        | id | name         |
        | 2  | Tres Piedras |
      And the table "blends" also contains
        | id | name        |
        | 2  | Night Shift |
      And the table "ingredients" also contains
        | blend_id | farm_id |
        | 1        | 2       |
        | 2        | 2       |
      And a table called "orders" containing
        | blend_id | bags |
        | 1        | 600  |
        | 2        | 300  |
      When I execute the SQL file "farm-bonus.sql" into table "report"
      Then the table "report" contains
        | farm         | blend      | bags |
        | La Niebla    | Early Boat | 600  |
        | Tres Piedras | Early Boat | 600  |
