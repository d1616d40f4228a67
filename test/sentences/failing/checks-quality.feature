Feature: Every quality check and expected failure can fail
  Each scenario must fail at its last step. Its message must hold every line that starts with ">".

  Background:
    Given a table called "meters" containing
      | id:Int | reading:String | site:String |
      | 1      | 0420           | Mill        |
      | 1      | 17             | NULL        |

  Scenario: unique
    > The field "id" of the table "meters" is not unique: 2 rows share a value with another.
    > 0420
    Then the column "id" of table "meters" is unique

  Scenario: no nulls
    > it is NULL in 1 row
    > 17
    Then the column "site" of table "meters" has no nulls

  Scenario: references
    > has a value that does not appear in "reading" of the table "meters", in 1 row
    > Mill
    Then every value of column "site" in table "meters" appears in column "reading" of table "meters"

  Scenario: a condition that is NULL
    > 1 row of the table "meters" does not satisfy "site <> 'Pier'".
    > A condition that is NULL does not satisfy
    Then every row of table "meters" satisfies "site <> 'Pier'"

  Scenario: profile
    > The profile of the table "meters" differs in 1 figure.
    > Where "id" repeats
    Then the table "meters" has the profile
      | column | rows | duplicates |
      | id     | 2    | 0          |

  Scenario: SQL that succeeds
    > The SQL did not fail
    Then executing the following SQL fails with "reading"
      """
      select reading from meters
      """

  Scenario: a SQL file that succeeds
    > did not fail: it succeeded
    Then executing the SQL file "features/spec/sql/whole-readings.sql" fails with "smudged"

  Scenario Outline: a function that succeeds: <call>
    > The transform did not fail: it succeeded, and should have failed with "no number".
    Then running the <call> fails with "no number"

    Examples:
      | call                                                                           |
      | transform "features/spec/code/meters.ts#demandNumbers" on "meters"             |
      | transform "features/spec/code/meters.ts#demandNumbersOfAll"                    |
      | Danfo transform "features/spec/code/meter-frames.ts#demandNumbers" on "meters" |
      | Danfo transform "features/spec/code/meter-frames.ts#demandNumbersOfAll"        |

  Scenario Outline: a missing <thing> is not the failure that was expected
    > That is a mistake in the scenario
    Then running the transform "<function>" on "<table>" fails with "absent"

    Examples:
      | thing    | function                                   | table  |
      | file     | absent.ts#demandNumbers                    | meters |
      | function | features/spec/code/meters.ts#absent        | meters |
      | table    | features/spec/code/meters.ts#demandNumbers | absent |
