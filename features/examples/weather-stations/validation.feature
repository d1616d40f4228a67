Feature: Validating weather readings
  Stations upload readings. Sound ones are accepted, and the rest are rejected with the first reason that applies.

  Scenario: Readings on the limits are accepted
    Given a table called "readings" containing
      | station | celsius:Double | humidity:Int | #                    |
      | Pier    | -90            | 0            |                      |
      | Dune    | 60             | 100          |                      |
      | Mill    | 12.5           | NULL         | it has no hygrometer |
    When I run the transform "validate.ts#validate" on "readings"
    Then the table "accepted" equals the table "readings"
    And the table "rejected" is empty

  Scenario: Each bad reading is rejected with its reason, and spoils no other
    Given a table called "readings" containing
      | station | celsius:Double | humidity:Int |
      | Pier    | 14             | 71           |
      | " "     | 14             | 71           |
      | Dune    | NULL           | 101          |
      | Mill    | 60.1           | 40           |
      | Weir    | NaN            | 40           |
      | Tarn    | 3              | -1           |
    When I run the transform "validate.ts#validate" on "readings"
    Then the table "accepted" contains
      | station | celsius | humidity |
      | Pier    | 14      | 71       |
    And the table "rejected" contains, ignoring other columns
      | station | reason                 |
      | " "     | no station             |
      | Dune    | no temperature         |
      | Mill    | impossible temperature |
      | Weir    | impossible temperature |
      | Tarn    | impossible humidity    |

  Scenario: No reading is lost or changed
    Given a table called "readings" containing 200 rows with schema
      | name     | type   | mode                         |
      | station  | String | ONEOF(Pier, Dune) NULLS(10%) |
      | celsius  | Double | RAND(-120..90) NULLS(10%)    |
      | humidity | Int    | RAND(-20..120)               |
    When I run the transform "validate.ts#validate" on "readings"
    And I select the columns "station, celsius, humidity" from "rejected" into table "set aside"
    And I combine "accepted, set aside" into table "all"
    Then the table "all" equals the table "readings"
    And every row of table "accepted" satisfies "celsius between -90 and 60"

  Scenario: An empty upload is an error
    Given a table called "readings" containing
      | station:String | celsius:Double | humidity:Int |
    Then running the transform "validate.ts#validate" on "readings" fails with "no readings"
