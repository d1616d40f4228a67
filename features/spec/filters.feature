Feature: Selecting rows
  A sentence can filter a table without SQL. Its value is read as a cell of the column.

  Background:
    Given a table called "parcels" containing
      | id | kilos | town      | labels:Array<String> |
      | 1  | 5     | Newport   | [fragile]            |
      | 2  | 10    | Portsoy   | []                   |
      | 3  | 15    | Stockport | [heavy, fragile]     |
      | 4  | NULL  | Leeds     | NULL                 |

  Scenario Outline: Where <column> <test>
    When I select rows from "parcels" where "<column>" <test> into table "chosen"
    And I execute the following SQL into table "ids"
      """
      select list(id order by id) as ids from chosen
      """
    Then the table "ids" contains
      | ids    |
      | <kept> |

    Examples:
      | column | test                 | kept      |
      | kilos  | is greater than "10" | [3]       |
      | kilos  | is at least "10"     | [2, 3]    |
      | kilos  | is less than "10"    | [1]       |
      | kilos  | is at most "10"      | [1, 2]    |
      | kilos  | is "10"              | [2]       |
      | kilos  | is one of "5, 15"    | [1, 3]    |
      | kilos  | is null              | [4]       |
      | kilos  | is NULL              | [4]       |
      | kilos  | is not null          | [1, 2, 3] |
      | kilos  | is not NULL          | [1, 2, 3] |
      | town   | contains "port"      | [1, 3]    |
      | labels | contains "heavy"     | [3]       |

  Scenario: "is not" keeps NULLs, unlike SQL's <>
    When I select rows from "parcels" where "kilos" is not "10" into table "chosen"
    Then the table "chosen" contains, ignoring other columns
      | kilos |
      | 5     |
      | 15    |
      | NULL  |

  Scenario: A condition in SQL
    When I select rows from "parcels" where "kilos >= 10 and town like 'P%'" into table "chosen"
    Then the table "chosen" contains, ignoring other columns
      | id |
      | 2  |
