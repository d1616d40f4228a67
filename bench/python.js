// Needs Python and Java. Each time is that of one more scenario in a run, once the run is warm.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { behave, behaveIn, behaveSteps } from './peers/behave.js';
import { install } from './peers/install.js';
import { median, run } from './support/measure.js';
import { cucumber, project, STEPS } from './support/project.js';

// Both contenders use the same PySpark.
const bin = install(behave);
const python = join(bin, 'python');

const scenario = (when) => (n) => `
  Scenario: Loans ${n}
    Given a table called "members" containing
      | id:Int | name:String |
      | 1      | Ana ${n}    |
      | 2      | Ben         |
    And a table called "loans" containing
      | id:Int | days:Int |
      | 1      | ${n}     |
      | 4      | 2        |
    When ${when}
    Then the table "out" contains
      | id:Int | name:String | days:Int |
      | 1      | Ana ${n}    | ${n}     |
`;
const feature = (count, when) =>
  `Feature: Joins\n${Array.from({ length: count }, (_, n) => scenario(when)(n)).join('')}`;
const JOIN = 'I execute the following SQL into table "out"\n"""\nselect * from members join loans using (id)\n"""';

const folder = project({
  'features/sql.feature': feature(40, JOIN),
  'features/steps/steps.py': behaveSteps,
  'sql.feature': feature(300, JOIN),
  'pandas.feature': feature(300, 'I run the pandas transform "loans.py#joined" into table "out"'),
  'loans.py': 'def joined(members, loans):\n    return members.merge(loans)\n',
  'steps.js': STEPS,
});

/** The median of the second half of a run's scenarios, in milliseconds. */
const warm = (times) => median(times.slice(times.length / 2));

async function framespec(path, engine) {
  const settings = JSON.stringify({ framespec: { engine, python } });
  await run(cucumber(folder, path, 'steps.js', '--world-parameters', settings, '--format', 'json:run.json'));
  // The hooks are among the steps, so the making and dropping of the scratch database counts.
  return warm(durations('run.json', 1e-6));
}

async function underBehave() {
  await run(behaveIn(folder, bin, '-f', 'json', '-o', 'behave.json'));
  return warm(durations('behave.json', 1e3));
}

function durations(report, toMillis) {
  const [{ elements }] = JSON.parse(readFileSync(join(folder, report), 'utf8'));
  return elements.map(({ steps }) => steps.reduce((sum, { result }) => sum + result.duration, 0) * toMillis);
}

const [theirs, ours] = [await underBehave(), await framespec('features/sql.feature', 'spark')];
const [sql, pandas] = [await framespec('sql.feature', 'duckdb'), await framespec('pandas.feature', 'duckdb')];
console.log('A warm scenario that joins two small tables');
console.log(
  `  on Spark: behave ${theirs.toFixed(0)} ms, Framespec ${ours.toFixed(0)} ms: ${(ours / theirs).toFixed(2)}x`,
);
console.log(`  in SQL ${sql.toFixed(1)} ms, in pandas ${pandas.toFixed(1)} ms: ${(pandas / sql).toFixed(2)}x`);
