// 1,000 small join scenarios beside the floor. Each time is a whole cucumber-js process, its start included.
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

const folder = scratchProject({
  'joins.feature': `Feature: Joins\n${Array.from({ length: SCENARIOS }, (_, n) => scenario(n)).join('')}`,
  'framespec.mjs': `import '${builtSteps}';`,
});
const { floor, framespec } = race({
  floor: () => runCucumber(folder, 'joins.feature', join(root, 'bench/support/floor-steps.js')).seconds,
  framespec: () => runCucumber(folder, 'joins.feature', 'framespec.mjs').seconds,
});
console.log(`${SCENARIOS} join scenarios (${machine})`);
console.log(
  `  bare DuckDB ${floor.toFixed(2)} s, Framespec ${framespec.toFixed(2)} s: ${(framespec / floor).toFixed(2)}x the floor`,
);
