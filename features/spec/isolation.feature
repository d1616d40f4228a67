Feature: Scenarios are isolated
  Nothing that one scenario creates or sets is seen by another.

  Scenario Outline: Each scenario finds a clean slate, and leaves a mess
    When I execute the following SQL into table "found"
      """
      select
        (select count(*) from information_schema.tables where table_name <> 'found') as tables,
        current_setting('TimeZone') as zone,
        year(now()) = 1999 as frozen
      """
    Then the table "found" contains
      | tables | zone | frozen |
      | 0      | UTC  | false  |
    Given the current time is "1999-06-01 00:00:00"
    When I execute the following SQL
      """
      create schema scratch;
      create table scratch.turns as select '<turn>' as turn;
      create view latest as from scratch.turns;
      create macro twice(n) as n * 2;
      set TimeZone = 'America/Lima';
      """
    Then the table "latest" contains
      | turn   |
      | <turn> |

    Examples:
      | turn   |
      | first  |
      | second |
