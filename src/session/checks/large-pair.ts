import { compare, type CompareOptions } from '../../compare/compare.js';
import type { Difference } from '../../compare/difference.js';
import { type Sql, sql } from '../../sql/compose.js';
import { emptyTable, findColumn } from '../../table/columns.js';
import { containsType, type DataType, type Field, isFloat, isInteger, sameType } from '../../table/types.js';
import { type Found, SMALL_TABLE } from '../registry.js';
import type { Workspace } from '../workspace.js';

/** Compares two large tables. The engine cancels the rows that are exactly equal, so only the remainder travels. */
export async function compareLargeTables(
  workspace: Workspace,
  actual: Found,
  expected: Found,
  options: CompareOptions,
): Promise<Difference | undefined> {
  const { engine, tables } = workspace;
  const loose = actual.fromJavaScript || expected.fromJavaScript;
  const columnFaults = loose ? undefined : compare(emptyTable(actual.schema), emptyTable(expected.schema), options);
  if (columnFaults) return { ...columnFaults, columns: [] };
  if (
    loose ||
    !expected.schema.every(({ name, type }) => cancelsExactly(findColumn(actual.schema, name)!.type, type))
  ) {
    return compare(await tables.read(actual), await tables.read(expected), options);
  }
  const [actualRows, expectedRows] = [plainRows(actual, expected.schema), plainRows(expected, expected.schema)];
  const [surplus, shortfall] = [
    sql`${actualRows} except all ${expectedRows}`,
    sql`${expectedRows} except all ${actualRows}`,
  ];
  const [actualCount, expectedCount] = [await tables.rowCount(actual), await tables.rowCount(expected)];
  const surplusCount = await tables.count(surplus);
  if (surplusCount === 0 && actualCount === expectedCount) return undefined;
  const matching = actualCount - surplusCount;

  const exact = expected.schema
    .filter(({ type }) => !containsType(type, isFloat))
    .map(({ name }) => actual.spelling.identifier(name));
  if (exact.length === expected.schema.length) {
    // In the same order, so that the two samples hold the two sides of the same changed rows.
    const sample = (rows: Sql): Sql =>
      sql`select * from (${rows}) remainder order by ${exact.join(',')} limit ${SMALL_TABLE}`;
    const [unexpected, missing] = [await engine.query(sample(surplus)), await engine.query(sample(shortfall))];
    const unseen = {
      matching,
      unexpected: surplusCount - unexpected.rowCount,
      missing: expectedCount - matching - missing.rowCount,
    };
    return compare(unexpected, missing, { ...options, unseen });
  }

  const difference = compare(await engine.query(surplus), await engine.query(shortfall), {
    ...options,
    unseen: { matching },
  });
  if (!difference || matching === 0 || actualCount !== expectedCount) return difference;
  // Cancelling may have taken a row that another needed. Pair again, with every row that shares the remainder's exact columns.
  const shared = exact.map((name) => `side.${name} is not distinct from remainder.${name}`).join(' and ') || 'true';
  const near = (rows: Sql): Sql =>
    sql`select * from (${rows}) side where exists (select 1 from ((${surplus}) union all (${shortfall})) remainder where ${shared})`;
  const actualNear = await engine.query(near(actualRows));
  return compare(actualNear, await engine.query(near(expectedRows)), {
    ...options,
    unseen: { matching: actualCount - actualNear.rowCount },
  });
}

/** Whether the engine can tell equal values of these two types with no cast that might round. */
function cancelsExactly(a: DataType, b: DataType): boolean {
  if (containsType(a, ({ kind }) => kind === 'Map' || kind === 'Other')) return false;
  return sameType(a, b) || [a, b].every((type) => isInteger(type) && type.kind !== 'UHugeInt');
}

function plainRows({ schema, spelling, sql: table }: Found, order: readonly Field[]): Sql {
  const columns = order.map(({ name }) => {
    const column = findColumn(schema, name)!;
    return `${spelling.byValue(spelling.identifier(column.name), column.type)} as ${spelling.identifier(name)}`;
  });
  return sql`select ${columns.join(',')} from ${table}`;
}
