Feature: Weekly takings of a bike hire scheme
  A hire counts in the week, Monday to Sunday, in which its bike came back.
  The column headed # says why each row is there. The query never sees it.

  Background:
    Given the time zone is "Europe/Amsterdam"
    And the current time is "2025-05-21 09:00:00"

  Scenario: Hires are totalled by station and week
    Given a table called "hires" containing
      | station | returned_at:TimestampTz | fee:Decimal(6,2) | refund:Decimal(6,2) | #                         |
      | Harbour | 2025-05-05 00:00:00     | 4.10             |                     | the week's first moment   |
      | Harbour | 2025-05-11 23:59:59     | 8.20             |                     | its last second           |
      | Harbour | 2025-05-12 00:00:00     | 3.00             |                     | the next week             |
      | Market  | 2025-05-07 14:30:00     | 12.00            | 4.50                | a puncture, part refunded |
      | Market  | 2025-05-19 00:00:00     | 6.00             |                     | this week is not over     |
      | Market  | NULL                    | 5.00             |                     | the bike is still out     |
    When I execute the SQL file "weekly-takings.sql" into table "weekly"
    Then the table "weekly" contains in order
      | station | week:Date  | hires | takings | #            |
      | Harbour | 2025-05-05 | 2     | 12.30   | 4.10 + 8.20  |
      | Market  | 2025-05-05 | 1     | 7.50    | 12.00 - 4.50 |
      | Harbour | 2025-05-12 | 1     | 3.00    |              |

  Scenario: A week ends at midnight in Amsterdam, though the docks report in UTC
    Given a table called "hires" containing
      | station | returned_at:TimestampTz | fee:Decimal(6,2) | refund:Decimal(6,2) | #                   |
      | Harbour | 2025-05-11T21:59:00Z    | 2.00             |                     | Sunday, 23:59 local |
      | Harbour | 2025-05-11T22:01:00Z    | 9.00             |                     | Monday, 00:01 local |
    When I execute the SQL file "weekly-takings.sql" into table "weekly"
    Then the table "weekly" contains, ignoring other columns
      | week       | takings |
      | 2025-05-05 | 2.00    |
      | 2025-05-12 | 9.00    |
