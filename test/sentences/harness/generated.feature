Feature: Generated values

  Scenario Outline: the <turn> draw
    Given a table called "people" containing 5 rows with schema
      | name  | type   | mode                      |
      | code  | String | RAND                      |
      | name  | String | FAKE(person.fullName)     |
      | level | Int    | ONEOF(1, 2, 3) NULLS(30%) |
    And the table "people" also contains
      | code   | name                    |
      | %RAND% | %FAKE(person.fullName)% |
    Then the rows of "people" are attached

    Examples:
      | turn   |
      | first  |
      | second |
      | third  |
      | fourth |
