import { join } from 'node:path';
import { stringify } from 'yaml';
import { loanCases } from '../support/loans.js';
import { project } from '../support/project.js';
import { emptySelect } from './empty-select.js';

const qualified = (name) => `library.${name}`;
const model = (name, query) => [`models/${name}.sql`, `MODEL (name ${qualified(name)}, kind FULL);\n${query}`];

/** A model with one test for each case, on the default in-memory DuckDB. SQLMesh keeps its cache between runs. */
export const sqlmesh = {
  name: 'sqlmesh',
  reach: 5,
  packages: ['sqlmesh~=0.236'],
  suite(bin, count, wrong) {
    const cases = loanCases(count, { wrong, from: qualified });
    const tests = cases.map(({ name, inputs, expected }) => [
      `test_${name}`,
      {
        model: qualified(name),
        inputs: Object.fromEntries(
          Object.entries(inputs).map(([input, { records }]) => [qualified(input), { rows: records }]),
        ),
        outputs: { query: { rows: expected.records } },
      },
    ]);
    const folder = project({
      'config.yaml': stringify({
        gateways: { local: { connection: { type: 'duckdb' } } },
        model_defaults: { dialect: 'duckdb' },
        disable_anonymized_analytics: true,
      }),
      'tests/test_loans.yaml': stringify(Object.fromEntries(tests)),
      ...Object.fromEntries(Object.entries(cases[0].inputs).map(([name, table]) => model(name, emptySelect(table)))),
      ...Object.fromEntries(cases.map(({ name, query }) => model(name, query))),
    });
    return {
      folder,
      program: join(bin, 'sqlmesh'),
      args: ['test'],
      env: { SQLMESH__DISABLE_ANONYMIZED_ANALYTICS: 'true', SQLMESH_HOME: join(folder, 'home') },
      says: wrong ? /Data mismatch/ : new RegExp(`Successfully Ran \\W?${count}\\W? tests`, 'i'),
    };
  },
};
