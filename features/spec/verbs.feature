Feature: Transforms without SQL
  Each verb reads named tables and writes its result into another.

  Background:
    Given a table called "loans" containing
      | id:Int | member_id:Int | day:Date   | fee:Decimal(5,2) |
      | 1      | 1             | 2025-01-06 | 1.50             |
      | 2      | 1             | 2025-01-20 | 0.25             |
      | 3      | 9             | 2025-01-13 | NULL             |
    And a table called "members" containing
      | member_id:Int | name |
      | 1             | Ada  |
      | 2             | Ben  |

  Scenario: Columns are picked and renamed
    When I select the columns "name as member, member_id" from "members" into table "result"
    Then the table "result" has the columns "member, member_id"

  Scenario: A column is worked out from others
    When I add the column "doubled" as "fee * 2" to "loans" into table "result"
    Then the table "result" contains, ignoring other columns
      | id | doubled |
      | 1  | 3.00    |
      | 2  | 0.50    |
      | 3  | NULL    |

  Scenario: A join keeps the rows that have a partner, and their key once
    When I join "loans" with "members" on "member_id" into table "result"
    Then the table "result" contains
      | member_id | id | day        | fee  | name |
      | 1         | 1  | 2025-01-06 | 1.50 | Ada  |
      | 1         | 2  | 2025-01-20 | 0.25 | Ada  |

  Scenario Outline: A <kind> join treats the rows with no partner in its own way
    When I <kind> join "loans" with "members" on "member_id" into table "result"
    Then the table "result" has the profile
      | column    | rows   | distinct  | max        |
      | member_id | <rows> | <members> | <greatest> |

    Examples:
      | kind  | rows | members | greatest |
      | left  | 3    | 2       | 9        |
      | right | 3    | 2       | 2        |
      | full  | 4    | 3       | 9        |
      | anti  | 1    | 1       | 9        |

  Scenario: Groups are summed up
    When I group "loans" by "member_id" into table "result"
      | name  | expression |
      | loans | count(*)   |
      | fees  | sum(fee)   |
    Then the table "result" contains
      | member_id | loans | fees |
      | 1         | 2     | 1.75 |
      | 9         | 1     | NULL |

  Scenario: The latest and the earliest row of each group
    When I keep the latest row of "loans" for each "member_id" by "day" into table "last"
    And I keep the earliest row of "loans" for each "member_id" by "day" into table "first"
    Then the table "last" contains, ignoring other columns
      | id |
      | 2  |
      | 3  |
    And the table "first" contains, ignoring other columns
      | id |
      | 1  |
      | 3  |

  Scenario: A sort puts NULLs last, in either direction
    When I sort "loans" by "fee desc" into table "result"
    Then the table "result" contains in order, ignoring other columns
      | fee  |
      | 1.50 |
      | 0.25 |
      | NULL |

  Scenario: Combining keeps duplicates, until they are removed
    Given a table called "applicants" containing
      | name | member_id:Int |
      | Ben  | 2             |
      | Cleo | 3             |
    When I combine "members, applicants" into table "everyone"
    And I remove duplicate rows from "everyone" into table "result"
    Then the table "everyone" has 4 rows
    And the table "result" contains
      | member_id | name |
      | 1         | Ada  |
      | 2         | Ben  |
      | 3         | Cleo |

  Scenario: One CTE of a long query runs without the tables that only the others need
    When I execute the CTE "charged" of the SQL file "sql/reminders.sql" into table "result"
    Then the table "result" contains
      | member_id | owed |
      | 1         | 1.75 |
