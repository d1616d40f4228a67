Feature: The clock and the time zone
  A scenario gives the same result on any day and on any machine.

  Scenario: The clock can be frozen
    Given the current time is "2025-03-01 12:00:00"
    When I execute the following SQL into table "clock"
      """
      select now() as moment, current_date - 1 as yesterday
      """
    Then the table "clock" contains
      | moment              | yesterday  |
      | 2025-03-01 12:00:00 | 2025-02-28 |

  Scenario: The time zone is UTC unless it is set
    When I execute the following SQL into table "local"
      """
      select timestamptz '2025-03-01 23:30:00Z'::date as day
      """
    Then the table "local" contains
      | day        |
      | 2025-03-01 |

  Scenario: The time zone applies to SQL and to cells
    Given the time zone is "Asia/Tokyo"
    And a table called "calls" containing
      | at:TimestampTz       |
      | 2025-03-01T23:30:00Z |
    When I execute the following SQL into table "local"
      """
      select "at", "at"::date as day from calls
      """
    Then the table "local" contains
      | at                  | day        |
      | 2025-03-02 08:30:00 | 2025-03-02 |
