// 100 scenarios beside other tools, each from PyPI in an environment of its own. Needs Python and Java.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { behave } from './peers/behave.js';
import { dbt } from './peers/dbt.js';
import { install } from './peers/install.js';
import { sqlmesh } from './peers/sqlmesh.js';
import { featureOf, loanCases } from './support/loans.js';
import { cost, race, run, times } from './support/measure.js';
import { cucumber, project, STEPS, supportFile } from './support/project.js';

const COUNT = 100;

function ours(count, wrong) {
  const folder = project({ 'loans.feature': featureOf(loanCases(count, { wrong })), 'steps.js': STEPS });
  return { ...cucumber(folder, 'loans.feature', 'steps.js'), ...(wrong && { says: /differs: 1 changed/ }) };
}

const bare = project({ 'loans.feature': featureOf(loanCases(COUNT)), 'floor.js': supportFile('floor-steps.js') });
const commands = { Framespec: ours(COUNT, false), floor: cucumber(bare, 'loans.feature', 'floor.js') };
await run({ ...ours(1, true), fails: true });
const peers = [behave, dbt, sqlmesh];
const versions = {};
for (const { name, packages, suite } of peers) {
  const bin = install({ name, packages });
  const installed = execFileSync(join(bin, 'python'), ['-m', 'pip', 'freeze'], { encoding: 'utf8' }).split('\n');
  versions[name] = installed.filter((line) => /^(behave|pyspark|dbt-core|dbt-duckdb|sqlmesh|duckdb)==/.test(line));
  await run({ ...(await suite(bin, 1, true)), fails: true });
  commands[name] = await suite(bin, COUNT, false);
}

const results = await race(commands, 3);
console.log(`${COUNT} scenarios. Each contender has failed on one wrong cell`);
console.log(`  Framespec: ${cost(results.Framespec)}; the floor, which checks nothing: ${cost(results.floor)}`);
for (const { name, reach } of peers) {
  const ratio = times(results[name].seconds, results.Framespec.seconds);
  console.log(`  ${versions[name].join(' ')}: ${cost(results[name])}: we are ${ratio} faster (at least ${reach}x)`);
}
