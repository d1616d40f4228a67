// Ten times the scenarios, rows or columns, against our own time and memory at the usual size.
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { comparison, folder } from './support/comparison.js';
import { featureOf, loanCases } from './support/loans.js';
import { cost, race, times } from './support/measure.js';
import { cucumber, project, STEPS } from './support/project.js';
import { shuffledTable } from './support/tables.js';

const connection = await (await DuckDBInstance.create(':memory:')).connect();

function scenarios(count) {
  const files = { 'loans.feature': featureOf(loanCases(count)), 'steps.js': STEPS };
  return cucumber(project(files), 'loans.feature', 'steps.js');
}

/** Only a header can give a tolerance, so the expected rows are in a file. No cell of it is exactly right. */
async function tolerant(task) {
  const expectedFile = join(folder, `${Object.values(task).join('-')}.csv`);
  const rows = shuffledTable({ ...task, salt: 1, numbers: true, shift: 0.004 });
  const path = `'${expectedFile.replaceAll("'", "''")}'`;
  await connection.run(`copy (select columns('.*') as "\\0 ±0.01" from (${rows})) to ${path}`);
  return comparison({ ...task, expectedFile });
}

// Each gives the command for a multiple of the usual size.
const WORK = {
  '1,000 scenarios': (n) => scenarios(1000 * n),
  '1 million rows, equal': (n) => comparison({ rows: 1e6 * n }),
  '1 million rows, all different': (n) => comparison({ rows: 1e6 * n, changed: 1e6 * n }),
  '5 columns of 1 million rows, equal': (n) => comparison({ rows: 1e6, columns: 5 * n }),
  '5 columns of 1 million rows, all different': (n) => comparison({ rows: 1e6, columns: 5 * n, changed: 1e6 }),
  '20,000 rows with tolerances': (n) => tolerant({ rows: 2e4 * n, columns: 5 }),
  '20,000 rows with tolerances, all different': (n) => tolerant({ rows: 2e4 * n, columns: 5, changed: 2e4 * n }),
  '5 columns of 20,000 rows with tolerances': (n) => tolerant({ rows: 2e4, columns: 5 * n }),
  '5 columns of 20,000 rows with tolerances, all different': (n) =>
    tolerant({ rows: 2e4, columns: 5 * n, changed: 2e4 }),
};

console.log('Ten times the first number (at most 12x)');
for (const [name, commandOf] of Object.entries(WORK)) {
  const { usual, large } = await race({ usual: await commandOf(1), large: await commandOf(10) }, 3);
  const alone = usual.timed ? `; the comparison alone ${times(large.timed, usual.timed)}` : '';
  console.log(
    `  ${name}: ${cost(usual)}, then ${cost(large)}: ` +
      `${times(large.seconds, usual.seconds)} the time, ${times(large.megabytes, usual.megabytes)} the memory${alone}`,
  );
}
