Feature: Late ferry crossings
  Passengers get a refund when their crossing arrives more than 15 minutes late.
  The refunds desk needs those crossings, each with the name of its vessel.

  Background:
    Given a table called "vessels" containing
      | id:Int | name:String |
      | 1      | Guillemot   |
      | 2      | Kittiwake   |

  Scenario: A filter keeps the crossings that are more than 15 minutes late
    Given a table called "crossings" containing
      | id:Int | minutes_late:Int | #                  |
      | 101    | 0                | on time            |
      | 102    | 15               | just within bounds |
      | 103    | 16               | just too late      |
      | 104    | NULL             | still at sea       |
    When I select rows from "crossings" where "minutes_late" is greater than "15" into table "late"
    Then the table "late" contains
      | id:Int | minutes_late:Int |
      | 103    | 16               |

  Scenario: A join gives each late crossing its vessel
    Given a table called "crossings" containing
      | id:Int | vessel_id:Int | minutes_late:Int |
      | 101    | 1             | 40               |
      | 102    | 2             | 15               |
      | 103    | 2             | 16               |
      | 104    | 1             | 25               |
    When I execute the SQL file "late-crossings.sql" into table "refunds"
    Then the table "refunds" contains
      | crossing:Int | vessel:String | minutes_late:Int |
      | 101          | Guillemot     | 40               |
      | 103          | Kittiwake     | 16               |
      | 104          | Guillemot     | 25               |

  Scenario: A chartered vessel is not in the fleet, and its passengers still get their refund
    Given a table called "crossings" containing
      | id:Int | vessel_id:Int | minutes_late:Int |
      | 105    | 9             | 55               |
    When I execute the SQL file "late-crossings.sql" into table "refunds"
    Then the table "refunds" contains
      | crossing | vessel | minutes_late |
      | 105      | NULL   | 55           |

  Scenario: Whatever the crossings, nobody is refunded twice, or for a short delay
    Given any table called "crossings" with schema
      | name         | type | mode                   |
      | id           | Int  | SEQ                    |
      | vessel_id    | Int  | RAND(1-3)              |
      | minutes_late | Int  | RAND(0-600) NULLS(10%) |
    When I execute the SQL file "late-crossings.sql" into table "refunds"
    Then the column "crossing" of table "refunds" is unique
    And every row of table "refunds" satisfies "minutes_late >= 16"
