Feature: Time limits

  Scenario: a runaway query
    Given worldParameters.framespec is '{ "timeout": 0.2 }'
    When I execute the following SQL into table "endless"
      """
      with recursive counter(n) as (select 1::bigint union all select n + 1 from counter)
      select max(n) from counter
      """

  Scenario: the scenario after a runaway query
    When I execute the following SQL into table "answer"
      """
      select 1 as n
      """
    Then the table "answer" has 1 row

  Scenario: a slow step of ours
    When I execute the following SQL into table "total"
      """
      select count(distinct n) as n from range(500000) numbers(n)
      """
    Then the sum of column "n" in table "total" is "500000"

  Scenario: a slow step of the user's
    When a step never ends
