import { count, quote } from '../text/wording.js';
import { filterByTest } from '../transform/filter.js';
import type { Workspace } from './workspace.js';

/** bdd-pyspark's `greater than`, which keeps the rows on the boundary. Specs written for it rely on that. */
export async function filterKeepingBoundary(
  workspace: Workspace,
  table: string,
  column: string,
  value: string,
  into: string,
): Promise<void> {
  const { tables, zone, scenario } = workspace;
  const input = await tables.find(table);
  const query = filterByTest(input, column, { comparison: 'is at least', value }, zone);
  const onBoundary = await tables.count(filterByTest(input, column, { comparison: 'is', value }, zone));
  await tables.store(query, into);
  if (onBoundary === 0) return;
  const sentence = (words: string): string =>
    `I select rows from ${quote(table)} where ${quote(column)} ${words} ${quote(value)} into table ${quote(into)}`;
  scenario.notify(
    `"greater than" without "is" keeps the boundary, so it kept ${count(onBoundary, 'row')} where ${quote(column)} is ${value}. Say which you mean:\n` +
      `  ${sentence('is at least')}\n  ${sentence('is greater than')}`,
  );
}
