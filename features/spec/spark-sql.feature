Feature: Spark SQL on the embedded engine
  The answer is Spark's, with no Spark to wait for.

  Background:
    Given a spark session
    And a table called "rides" containing
      | id:Int | rider | day:Date   | km:Double | fare:Decimal(5,2) | stops:Array<String> |
      | 1      | Ada   | 2024-02-28 | 1.7       | 4.50              | [mill, quay]        |
      | 2      | Ada   | 2024-03-03 | 12.5      | 10.00             | []                  |
      | 3      | NULL  | 2024-03-04 | NULL      | 2.25              | NULL                |

  Scenario: Where DuckDB would answer otherwise
    When I execute the following SQL into table "out"
      """
      select cast(km as int) as km, concat(rider, null) as joined, stops[0] as stop, dayofweek(day) as weekday,
             regexp_replace("a-b-c", '-', '') as bare, date_add(day, 1) as next
      from rides where id = 1
      """
    Then the table "out" contains
      | km:Int | joined | stop | weekday:Int | bare | next:Date  |
      | 1      | NULL   | mill | 4           | abc  | 2024-02-29 |

  Scenario: Columns have Spark's names and types
    When I execute the following SQL into table "out"
      """
      select count(*), avg(fare), sum(id) div 4 from rides
      """
    Then the table "out" has the schema
      | name            | type         |
      | count(1)        | Long         |
      | avg(fare)       | Decimal(9,6) |
      | (sum(id) div 4) | Long         |

  Scenario: NULL sorts first
    When I execute the following SQL into table "out"
      """
      select id from rides order by km
      """
    Then the table "out" contains in order
      | id |
      | 3  |
      | 1  |
      | 2  |

  Scenario: The expressions of verbs and checks are Spark's too
    When I add the column "loud" as "transform(stops, s -> upper(s))" to "rides" into table "out"
    And I select rows from "out" where "`rider` <=> 'Ada'" into table "out"
    Then every row of table "out" satisfies "size(loud) = 0 or loud[1] = 'QUAY'"
    And the table "out" has 2 rows

  Scenario: A pivot
    When I execute the following SQL into table "out"
      """
      select * from (select rider, month(day) as m, fare from rides) pivot (sum(fare) for m in (2 as feb, 3 as mar))
      """
    Then the table "out" contains
      | rider | feb  | mar   |
      | Ada   | 4.50 | 10.00 |
      | NULL  | NULL | 2.25  |

  Scenario: A merge
    When I execute the following SQL
      """
      create table fares (id int, fare decimal(5,2)) using delta;
      insert into fares values (1, 0), (9, 1);
      merge into fares using rides on fares.id = rides.id
      when matched then update set fare = rides.fare
      when not matched by source then delete
      """
    Then the table "fares" contains
      | id | fare |
      | 1  | 4.50 |

  Scenario: An index past the end is an error, as in Spark's ANSI mode
    Then executing the following SQL fails with "INVALID_ARRAY_INDEX"
      """
      select stops[0] from rides
      """
