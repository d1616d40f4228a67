Feature: Every check can fail
  Each scenario must fail at its last step. Its message must hold every line that starts with ">".

  Background:
    Given a table called "pets" containing
      | id | name | kilos:Decimal(4,1) | chip:Int |
      | 1  | Rex  | 30.5               | NULL     |
      | 2  | Mog  | 4.0                | NULL     |

  Scenario: contains, with a changed cell
    > The table "pets" differs: 1 changed (1 match)
    > 4.5 → 4.0
    Then the table "pets" contains
      | id | name | kilos | chip |
      | 1  | Rex  | 30.5  | NULL |
      | 2  | Mog  | 4.5   | NULL |

  Scenario: contains, with a column left out
    > It has the unexpected columns "kilos" and "chip".
    Then the table "pets" contains
      | id | name |
      | 1  | Rex  |
      | 2  | Mog  |

  Scenario: contains, with a header alone
    > 2 unexpected
    Then the table "pets" contains
      | id | name | kilos | chip |

  Scenario: contains in order
    > the rows are right, but their order is not
    Then the table "pets" contains in order
      | id | name | kilos | chip |
      | 2  | Mog  | 4.0   | NULL |
      | 1  | Rex  | 30.5  | NULL |

  Scenario: contains, ignoring other columns, with a row left out
    > 1 unexpected (1 match)
    Then the table "pets" contains, ignoring other columns
      | name |
      | Rex  |

  Scenario: contains in order, ignoring other columns
    > The order first goes wrong at row 1.
    Then the table "pets" contains in order, ignoring other columns
      | name |
      | Mog  |
      | Rex  |

  Scenario: a type of another family
    > The column "id" is Int, but String is expected.
    Then the table "pets" contains, ignoring other columns
      | id:String |
      | 1         |
      | 2         |

  Scenario: a value outside its tolerance
    > 1 missing
    Then the table "pets" includes
      | kilos ±0.4 |
      | 30         |

  Scenario: includes counts duplicates
    > The table "pets" differs
    > (1 match)
    Then the table "pets" includes
      | name |
      | Rex  |
      | Rex  |

  Scenario: does not include
    > it has 1 row that it must not include
    Then the table "pets" does not include
      | name |
      | Tib  |
      | Mog  |

  Scenario Outline: <check>, with no rows
    > The expected table has no rows, so this checks nothing.
    Then the table "pets" <check>
      | name |

    Examples:
      | check            |
      | includes         |
      | does not include |

  Scenario: equals the table
    > The table "dogs" differs: 1 missing (1 match)
    > The expected rows are those of the table "pets".
    When I select rows from "pets" where "id" is "1" into table "dogs"
    Then the table "dogs" equals the table "pets"

  Scenario: is not empty
    > The table "strays" is empty
    Given an empty table called "strays" like "pets"
    Then the table "strays" is not empty

  Scenario: has the schema
    > "id" is Int, not Long.
    > "kilos" is Decimal(4,1), not Decimal(5,1).
    Then the table "pets" has the schema
      | name  | type         |
      | id    | Long         |
      | name  | String       |
      | kilos | Decimal(5,1) |
      | chip  | Int          |

  Scenario Outline: the table <check>
    > <words>
    Then the table "pets" <check>

    Examples:
      | check                                   | words                                            |
      | has 3 rows                              | has 2 rows, not 3                                |
      | has "1" row                             | has 2 rows, not 1                                |
      | is empty                                | is not empty: it has 2 rows                      |
      | has 3 columns                           | has 4 columns, not 3                             |
      | has the columns "id, name, kilos"       | "chip" is unexpected.                            |
      | has the columns "name, id, kilos, chip" | The order differs: column 1 is "id", not "name". |

  Scenario Outline: the <aggregate> of <column> <test>
    > <words>
    Then the <aggregate> of column "<column>" in table "pets" <test>

    Examples:
      | aggregate | column | test                 | words                                    |
      | sum       | kilos  | is "34.4"            | is 34.5, but it should be 34.4           |
      | sum       | kilos  | is not "34.5"        | is 34.5, but it should not be 34.5       |
      | average   | kilos  | is "17.3"            | is 17.25, but it should be 17.3          |
      | min       | id     | is greater than "1"  | is 1, but it should be greater than 1    |
      | min       | id     | is at least "2"      | is 1, but it should be at least 2        |
      | max       | id     | is less than "2"     | is 2, but it should be less than 2       |
      | max       | id     | is at most "1"       | is 2, but it should be at most 1         |
      | max       | id     | is one of "1, 3"     | is 2, but it should be one of 1, 3       |
      | max       | name   | contains "og"        | is Rex, but it should contain og         |
      | max       | id     | is null              | is 2, but it should be NULL              |
      | max       | chip   | is not null          | is NULL, but it should not be NULL       |
      | sum       | chip   | is greater than zero | The column has no values, or only NULLs. |
      | sum       | name   | is "0"               | is String, which has no sum              |

  Scenario: a value is present
    > The value "rex" is not present in the column "name" of the table "pets". The nearest is Rex.
    Then the value "rex" is present in the column "name" of table "pets"

  Scenario: a value is not present
    > The value "null" is present in the column "chip" of the table "pets", in 2 rows.
    Then the value "null" is not present in the column "chip" of table "pets"

  Scenario: equals the file
    > 1 missing, 2 unexpected
    > The expected rows are those of the file "pets.csv".
    Then the table "pets" equals the file "pets.csv"
