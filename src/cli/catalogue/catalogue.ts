import { indent } from '../../text/wording.js';
import { FAILURES, RUNS } from './code.js';
import { GIVEN } from './given.js';
import { PIPELINE_CHECKS, PIPELINE_MOCKS, PIPELINE_RUNS } from './pipelines.js';
import { QUALITY } from './quality.js';
import type { Sentence } from './sentence.js';
import { THEN } from './then.js';
import { VERBS } from './verbs.js';
import { WHEN } from './when.js';

export const CATALOGUE: Readonly<Record<string, readonly Sentence[]>> = {
  Given: [...GIVEN, ...PIPELINE_MOCKS],
  When: [...WHEN, ...VERBS, ...RUNS, ...PIPELINE_RUNS],
  Then: [...THEN, ...QUALITY, ...FAILURES, ...PIPELINE_CHECKS],
};

/** What each parameter of a pattern stands for. */
export const PARAMETERS: Readonly<Record<string, string>> = {
  string: 'text in quotes',
  tableCount: 'a whole number, quoted or bare',
  tableAggregate: 'sum, min, max or average',
  valueComparison: 'is, is not, is greater than, is at least, is less than, is at most, is one of or contains',
  nullComparison: 'is null or is not null',
  pythonLibrary: 'pandas, Polars or PySpark',
  joinKind: 'inner, left, right, full or anti',
};

/** An example as it stands in a feature file. */
export function printExample(keyword: string, { example: [step, ...argument] }: Sentence): string {
  return [`${keyword} ${step}`, ...argument.map((line) => indent(line))].join('\n');
}
