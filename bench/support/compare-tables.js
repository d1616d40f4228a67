// One comparison of two shuffled tables. The argument is the JSON of a task; it prints the time of the comparison alone.
import { createRequire } from 'node:module';
import { shuffledTable } from './tables.js';

const { contender, rows, columns = 5, changed = 0, expectedFile } = JSON.parse(process.argv[2]);
const require = createRequire(import.meta.url);

const tables = ['actual', ...(expectedFile ? [] : ['expected'])].map(
  (name, salt) =>
    `create table ${name} as ${shuffledTable({ rows, columns, salt, changed: salt && changed, numbers: !!expectedFile })}`,
);

/** Gives the work to be timed, which gives the number of rows that match nothing in the other table. */
const CONTENDERS = {
  async duckdb() {
    const connection = await (await require('@duckdb/node-api').DuckDBInstance.create(':memory:')).connect();
    await connection.run(tables.join(';'));
    const except = async (a, b) => (await connection.runAndReadAll(`from ${a} except all from ${b}`)).getRows().length;
    return async () => Math.max(await except('actual', 'expected'), await except('expected', 'actual'));
  },
  async framespec() {
    const session = require('framespec').openSession({ timeout: 600 });
    await session.sql(tables.join(';'));
    const { check } = session;
    return () =>
      (expectedFile ? check.equalsFile('actual', expectedFile) : check.equalsTable('actual', 'expected')).then(
        () => 0,
        (error) => {
          const [, matching] = /\(([\d,]+) match\)/.exec(error.message) ?? [];
          if (!matching) throw error;
          return rows - Number(matching.replaceAll(',', ''));
        },
      );
  },
};

const compare = await CONTENDERS[contender]();
const start = performance.now();
const found = await compare();
console.log(`timed: ${(performance.now() - start) / 1000} s`);
if (found !== changed) throw new Error(`${changed} rows were changed, and ${found} were found.`);
