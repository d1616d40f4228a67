Feature: What a run reports

  Scenario: a pass
    Given a table called "dice" containing
      | throw:Int |
      | %RAND%    |
    Then the table "dice" has 1 row

  Scenario: a failure on written data
    Given a table called "pets" containing
      | name |
      | Rex  |
      | Mog  |
    When I select rows from "pets" where "name" is "Rex" into table "dogs"
    Then the table "dogs" has 2 rows

  Scenario: a failure on generated data
    Given a table called "dice" containing
      | throw:Int |
      | %RAND%    |
    Then the table "dice" is empty

  Scenario: a row on the boundary
    Given a table called "ages" containing
      | age |
      | 9   |
      | 10  |
      | 11  |
    When I select rows from "ages" where "age" greater than "10" into table "older"
    Then the table "older" contains
      | age |
      | 10  |
      | 11  |

  Scenario: no row on the boundary
    Given a table called "ages" containing
      | age |
      | 9   |
      | 11  |
    When I select rows from "ages" where "age" greater than "10" into table "older"
    Then the table "older" contains
      | age |
      | 11  |
