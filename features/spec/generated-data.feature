Feature: Generated data
  Values that do not matter to a scenario can be generated. They are the same on every run.

  Scenario: SEQ counts in numbers, words and days
    Given a table called "days" containing "3" rows with schema
      | name | type   | mode |
      | id   | Int    | SEQ  |
      | word | String | SEQ  |
      | day  | Date   | SEQ  |
    Then the table "days" contains in order
      | id | word  | day        |
      | 1  | one   | 2024-01-01 |
      | 2  | two   | 2024-01-02 |
      | 3  | three | 2024-01-03 |

  Scenario: RAND is positive, and a range includes both its ends
    Given a table called "throws" containing 1,000 rows with schema:
      | name  | type | mode        |
      | stake | Int  | RAND        |
      | die   | Int  | RAND(1-6)   |
      | drift | Int  | RAND(-2..2) |
    Then the table "throws" has 1000 rows
    And the min of column "stake" in table "throws" is greater than zero
    And the min of column "die" in table "throws" is "1"
    And the max of column "die" in table "throws" is "6"
    And the min of column "drift" in table "throws" is "-2"

  Scenario: ONEOF draws from a list, REF from another table, and NULLS leaves gaps
    Given a table called "shops" containing
      | id |
      | 10 |
      | 20 |
    And a table called "sales" containing 200 rows with schema
      | name    | type   | mode                         |
      | shop_id | Int    | REF(shops.id)                |
      | paid_by | String | ONEOF(card, cash) NULLS(20%) |
    When I execute the following SQL into table "kinds"
      """
      select distinct shop_id, paid_by from sales
      """
    Then the table "kinds" contains
      | shop_id | paid_by |
      | 10      | card    |
      | 10      | cash    |
      | 10      | NULL    |
      | 20      | card    |
      | 20      | cash    |
      | 20      | NULL    |

  Scenario: FAKE calls a method of Faker
    Given a table called "people" containing 1 row with schema
      | name  | type   | mode                 |
      | email | String | FAKE(internet.email) |
    Then the min of column "email" in table "people" contains "@"

  Scenario: Single cells are generated among written ones
    Given a table called "guests" containing
      | id    | name                    | nights:Int  | code:String |
      | %SEQ% | %FAKE(person.fullName)% | %RAND(2-4)% | %RAND%      |
      | %SEQ% | Odile                   | 9           | "%RAND%"    |
    When I select rows from "guests" where "nights between 2 and 4 and length(code) = 12" into table "short stays"
    Then the table "short stays" contains, ignoring other columns
      | id |
      | 1  |
    And the table "guests" includes
      | id | code     |
      | 2  | "%RAND%" |
