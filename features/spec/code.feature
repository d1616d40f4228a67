Feature: Functions under test, and expected failures
  A scenario calls the function that runs in production, with rows or with Danfo frames.

  Background:
    Given a table called "meters" containing
      | id:Int | reading:String |
      | 1      | 0420           |
      | 2      | smudged        |

  Scenario Outline: A function returns one table: <call>
    When I run the <call> into table "result"
    Then the table "result" contains
      | id:Int | reading:String |
      | 1      | 0420           |

    Examples:
      | call                                                        |
      | transform "code/meters.ts#readable" on "meters"             |
      | transform "code/meters.ts#readableOfAll"                    |
      | Danfo transform "code/meter-frames.ts#readable" on "meters" |
      | Danfo transform "code/meter-frames.ts#readableOfAll"        |

  Scenario Outline: A function returns tables by name: <call>
    When I run the <call>
    Then the table "good" has 1 row
    And the table "bad" contains
      | id | reading |
      | 2  | smudged |

    Examples:
      | call                                                      |
      | transform "code/meters.ts#triage" on "meters"             |
      | transform "code/meters.ts#triageAll"                      |
      | Danfo transform "code/meter-frames.ts#triage" on "meters" |
      | Danfo transform "code/meter-frames.ts#triageAll"          |

  Scenario Outline: A function must refuse its input: <call>
    Then running the <call> fails with "Meter 2 has no number"

    Examples:
      | call                                                             |
      | transform "code/meters.ts#demandNumbers" on "meters"             |
      | transform "code/meters.ts#demandNumbersOfAll"                    |
      | Danfo transform "code/meter-frames.ts#demandNumbers" on "meters" |
      | Danfo transform "code/meter-frames.ts#demandNumbersOfAll"        |

  Scenario: SQL must refuse its input
    Then executing the SQL file "sql/whole-readings.sql" fails with "smudged"
    And executing the following SQL fails with "smudged"
      """
      select cast(reading as int) from meters
      """
