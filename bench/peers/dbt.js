import { join } from 'node:path';
import { stringify } from 'yaml';
import { loanCases } from '../support/loans.js';
import { run } from '../support/measure.js';
import { project } from '../support/project.js';
import { emptySelect } from './empty-select.js';

const ref = (name) => `ref('${name}')`;

/** A model with one unit test for each case. The parents are built beforehand, and dbt keeps its parse between runs. */
export const dbt = {
  name: 'dbt',
  reach: 20,
  // dbt-core 1.12 downloads a parser from outside PyPI as it installs.
  packages: ['dbt-core~=1.11.0', 'dbt-duckdb~=1.11'],
  async suite(bin, count, wrong) {
    const cases = loanCases(count, { wrong, from: (name) => `{{ ${ref(name)} }}` });
    const parents = Object.entries(cases[0].inputs);
    const tests = cases.map(({ name, inputs, expected }) => ({
      name: `test_${name}`,
      model: name,
      given: Object.entries(inputs).map(([input, { records }]) => ({ input: ref(input), rows: records })),
      expect: { rows: expected.records },
    }));
    const output = { type: 'duckdb', path: 'library.duckdb', threads: 1 };
    const folder = project({
      'dbt_project.yml': stringify({
        name: 'library',
        profile: 'library',
        flags: { send_anonymous_usage_stats: false },
      }),
      'profiles.yml': stringify({ library: { target: 'dev', outputs: { dev: output } } }),
      'models/tests.yml': stringify({ unit_tests: tests }),
      ...Object.fromEntries(parents.map(([name, table]) => [`models/${name}.sql`, emptySelect(table)])),
      ...Object.fromEntries(cases.map(({ name, query }) => [`models/${name}.sql`, query])),
    });
    const command = (...args) => ({
      folder,
      program: join(bin, 'dbt'),
      args,
      env: { DO_NOT_TRACK: '1', DBT_USE_COLORS: 'false' },
    });
    await run(command('run', '--empty'));
    const says = wrong ? /actual differs from expected/ : new RegExp(`PASS=${count} `);
    return { ...command('test', '--select', 'test_type:unit'), says };
  },
};
