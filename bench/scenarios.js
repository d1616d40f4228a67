// 1,000 small join scenarios beside the floor, and in Spark's dialect. Each time is a whole cucumber-js process, its start included.
import { join } from 'node:path';
import { joinScenario, SCENARIOS } from './support/joins.js';
import { builtSteps, machine, race, root, runCucumber, scratchProject } from './support/measure.js';

const scenarios = Array.from({ length: SCENARIOS }, (_, n) => joinScenario(n)).join('');
const SPARK = 'Background:\nGiven a spark session\n';
// No two queries alike, and each with functions to translate.
const varied = Array.from({ length: SCENARIOS }, (_, n) =>
  joinScenario(n).replace('title, days', `trim(title) as title, days + ${n} - ${n} as days`),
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
