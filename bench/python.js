// Needs `npm run python` and Java. Each time is that of one more scenario in a run, once the run is warm.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtSteps, machine, median, root, runNode, scratchProject } from './support/measure.js';

const python = join(root, '.venv/bin/python');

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

const folder = scratchProject({
  'features/sql.feature': feature(40, JOIN),
  'features/steps/steps.py': readFileSync(join(root, 'bench/support/behave_steps.py'), 'utf8'),
  'sql.feature': feature(300, JOIN),
  'pandas.feature': feature(300, 'I run the pandas transform "loans.py#joined" into table "out"'),
  'loans.py': 'def joined(members, loans):\n    return members.merge(loans)\n',
  'framespec.mjs': `import '${builtSteps}';`,
});

/** The median of the second half of a run's scenarios, in milliseconds. */
const warm = (times) => median(times.slice(times.length / 2));

function framespec(path, engine) {
  const settings = JSON.stringify({ framespec: { engine, python } });
  const cucumber = join(root, 'node_modules/@cucumber/cucumber/bin/cucumber.js');
  runNode(folder, [
    cucumber,
    path,
    '--import',
    'framespec.mjs',
    '--world-parameters',
    settings,
    '--format',
    'json:run.json',
  ]);
  // The hooks are among the steps, so the making and dropping of the scratch database counts.
  return warm(durations('run.json', 1e-6));
}

function behave() {
  const env = { ...process.env, PYSPARK_PYTHON: python, SPARK_LOCAL_IP: '127.0.0.1' };
  const { status, stderr } = spawnSync(python, ['-m', 'behave', '-f', 'json', '-o', 'behave.json'], {
    cwd: folder,
    env,
  });
  if (status !== 0) throw new Error(`The benchmark failed:\n${stderr}`);
  return warm(durations('behave.json', 1e3));
}

function durations(report, toMillis) {
  const [{ elements }] = JSON.parse(readFileSync(join(folder, report), 'utf8'));
  return elements.map(({ steps }) => steps.reduce((sum, { result }) => sum + result.duration, 0) * toMillis);
}

const [theirs, ours] = [behave(), framespec('features/sql.feature', 'spark')];
const [sql, pandas] = [framespec('sql.feature', 'duckdb'), framespec('pandas.feature', 'duckdb')];
console.log(`A warm scenario that joins two small tables (${machine})`);
console.log(
  `  on Spark: behave ${theirs.toFixed(0)} ms, Framespec ${ours.toFixed(0)} ms: ${(ours / theirs).toFixed(2)}x`,
);
console.log(`  in SQL ${sql.toFixed(1)} ms, in pandas ${pandas.toFixed(1)} ms: ${(pandas / sql).toFixed(2)}x`);
