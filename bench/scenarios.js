// 1,000 small join scenarios beside the floor, and in Spark's dialect. Each time is a whole cucumber-js process, its start included.
import { join } from 'node:path';
import { builtSteps, machine, race, root, runCucumber, scratchProject } from './support/measure.js';

const SCENARIOS = 1000;

const scenario = (n) => `
  Scenario: Loans ${n}
    Given a table called "members" containing
      | id:Int | name:String |
      | 1      | Ana ${n}    |
      | 2      | Ben         |
      | 3      | Chi         |
    And a table called "books" containing
      | id:Int | title:String |
      | 1      | Tides        |
      | 2      | Maps         |
    And a table called "loans" containing
      | member_id:Int | book_id:Int | days:Int |
      | 1             | 2           | ${n}     |
      | 3             | 1           | 7        |
      | 4             | 1           | 2        |
    When I execute the following SQL into table "out"
      """
      select name, title, days from loans join members m on m.id = member_id join books b on b.id = book_id
      """
    Then the table "out" contains
      | name:String | title:String | days:Int |
      | Chi         | Tides        | 7        |
      | Ana ${n}    | Maps         | ${n}     |
`;

const scenarios = Array.from({ length: SCENARIOS }, (_, n) => scenario(n)).join('');
const SPARK = 'Background:\nGiven a spark session\n';
// No two queries alike, and each with functions to translate.
const varied = Array.from({ length: SCENARIOS }, (_, n) =>
  scenario(n).replace('title, days', `trim(title) as title, days + ${n} - ${n} as days`),
).join('');
const folder = scratchProject({
  'joins.feature': `Feature: Joins\n${scenarios}`,
  'spark.feature': `Feature: Joins\n${SPARK}${scenarios}`,
  'varied.feature': `Feature: Joins\n${varied}`,
  'spark-varied.feature': `Feature: Joins\n${SPARK}${varied}`,
  'framespec.mjs': `import '${builtSteps}';`,
});
const timeOf = (feature) => () => runCucumber(folder, feature, 'framespec.mjs').seconds;
const { floor, framespec, spark, variedInDuckDb, variedInSpark } = race({
  floor: () => runCucumber(folder, 'joins.feature', join(root, 'bench/support/floor-steps.js')).seconds,
  framespec: timeOf('joins.feature'),
  spark: timeOf('spark.feature'),
  variedInDuckDb: timeOf('varied.feature'),
  variedInSpark: timeOf('spark-varied.feature'),
});
console.log(`${SCENARIOS} join scenarios (${machine})`);
console.log(
  `  bare DuckDB ${floor.toFixed(2)} s, Framespec ${framespec.toFixed(2)} s: ${(framespec / floor).toFixed(2)}x the floor`,
);
console.log(`  Spark's dialect ${spark.toFixed(2)} s: ${(spark / framespec).toFixed(2)}x DuckDB's`);
console.log(
  `  with no two queries alike, ${variedInSpark.toFixed(2)} s against ${variedInDuckDb.toFixed(2)} s: ${(variedInSpark / variedInDuckDb).toFixed(2)}x`,
);
