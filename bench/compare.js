// Two shuffled tables of a million rows, beside DuckDB's EXCEPT ALL both ways.
import { comparison } from './support/comparison.js';
import { cost, race, times } from './support/measure.js';

console.log('Comparing 1 million rows by 5 columns (at most 1.5x)');
for (const changed of [0, 10]) {
  const task = { rows: 1e6, changed };
  const { duckdb, ours } = await race({ duckdb: comparison({ ...task, contender: 'duckdb' }), ours: comparison(task) });
  console.log(
    `  ${changed} changed: DuckDB ${cost(duckdb)}; Framespec ${cost(ours)}: ${times(ours.seconds, duckdb.seconds)}. ` +
      `The comparison alone, ${ours.timed.toFixed(2)} s against ${duckdb.timed.toFixed(2)} s: ${times(ours.timed, duckdb.timed)}`,
  );
}
