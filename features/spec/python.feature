@python
Feature: Python functions under test

  Background:
    Given a table called "meters" containing
      | id:Int | reading:String |
      | 1      | 0420           |
      | 2      | smudged        |

  Scenario Outline: A function returns tables by name: <call>
    When I run the pandas transform <call>
    Then the table "bad" contains
      | id | reading |
      | 2  | smudged |

    Examples:
      | call                                |
      | "code/meters.py#triage" on "meters" |
      | "code/meters.py#triage"             |

  Scenario: A function must refuse its input
    Then running the pandas transform "code/meters.py#demand_numbers" on "meters" fails with "smudged"
    And running the pandas transform "code/meters.py#demand_numbers" fails with "ValueError"
