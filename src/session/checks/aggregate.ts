import { compareToCell } from '../../compare/value-order.js';
import { isNullCell, readSentenceValue } from '../../read/cell.js';
import { splitList } from '../../read/sentence-list.js';
import { sql } from '../../sql/compose.js';
import { exactText, parseExact, trimDecimal } from '../../table/decimal.js';
import { printValue } from '../../table/print-value.js';
import {
  type DataType,
  DOUBLE,
  isFloat,
  isNested,
  isNumeric,
  OPEN_DECIMAL,
  typeName,
  type Value,
} from '../../table/types.js';
import { at, FramespecError } from '../../text/error.js';
import { list, quote } from '../../text/wording.js';
import { ORDERINGS, type Test } from '../../transform/comparison.js';
import { columnOf } from '../../transform/relation.js';
import type { Workspace } from '../workspace.js';

const AGGREGATES = ['sum', 'min', 'max', 'average'] as const;
export type Aggregate = (typeof AGGREGATES)[number];

interface Result {
  readonly value: Value;
  readonly type: DataType;
}

// A quotient that ends at all ends within the dividend's decimals and one more for each bit of the divisor.
const MOST_EXTRA_DECIMALS = 64;

export async function checkAggregate(
  workspace: Workspace,
  name: string,
  aggregate: Aggregate,
  columnName: string,
  test: Test,
): Promise<void> {
  const { zone } = workspace;
  const result = await computeAggregate(workspace, name, aggregate, columnName);
  const subject = `The ${aggregate} of ${quote(columnName)} in the table ${quote(name)}`;
  if (
    at(
      () => subject,
      () => passes(result, test, zone),
    )
  )
    return;
  const wanted =
    test.comparison === 'contains'
      ? 'contain'
      : test.comparison === 'is not'
        ? 'not be'
        : test.comparison.replace('is', 'be');
  const why = result.value === null ? ' The column has no values, or only NULLs.' : '';
  throw new FramespecError(
    `${subject} is ${printValue(result.value, result.type, { zone })}, but it should ${wanted} ${test.value || '""'}.${why}`,
  );
}

export async function computeAggregate(
  { engine, tables }: Workspace,
  name: string,
  aggregate: Aggregate,
  columnName: string,
): Promise<Result> {
  if (!AGGREGATES.includes(aggregate))
    throw new FramespecError(`There is no aggregate ${quote(aggregate)}. They are ${list(AGGREGATES)}.`);
  const found = await tables.find(name);
  const column = columnOf(found, columnName);
  const adds = aggregate === 'sum' || aggregate === 'average';
  if (adds && !isNumeric(column.type)) {
    throw new FramespecError(
      `The column ${quote(column.name)} of the table ${quote(name)} is ${typeName(column.type)}, which has no ${aggregate}. Give it a numeric type.`,
    );
  }
  const operation = aggregate === 'average' ? (isFloat(column.type) ? 'avg' : 'sum') : aggregate;
  // Spark sums Longs in a Long, which can overflow.
  const operand =
    adds && column.type.kind === 'Long' ? found.spelling.cast(column.sql, { kind: 'HugeInt' }) : column.sql;
  const [result, present] = (
    await engine.query(sql`select ${operation}(${operand}), count(${column.sql}) from ${found.sql}`)
  ).columns;
  const value = result!.values[0]!;
  // A sum of Floats is a Double, but is no more precise than they were.
  if (column.type.kind === 'Float') return { value, type: column.type };
  if (aggregate !== 'average' || isFloat(result!.type) || value === null) return { value, type: result!.type };
  return exactAverage((value as string | bigint).toString(), present!.values[0] as bigint);
}

/** Exact where the division comes out, since a Double would blur large amounts. Otherwise a float. */
function exactAverage(sum: string, count: bigint): Result {
  const { units, scale } = parseExact(sum)!;
  const dividend = units * 10n ** BigInt(MOST_EXTRA_DECIMALS);
  const quotient = trimDecimal(exactText({ units: dividend / count, scale: scale + MOST_EXTRA_DECIMALS }));
  return dividend % count === 0n ? { value: quotient, type: OPEN_DECIMAL } : { value: Number(quotient), type: DOUBLE };
}

function passes({ value, type }: Result, { comparison, value: cell }: Test, zone: string): boolean {
  const equals = (item: string): boolean => compareToCell(value, type, item, zone).equal;
  const ordering = ORDERINGS[comparison];
  if (ordering) {
    if (isNullCell(cell)) throw new FramespecError(`Nothing ${comparison} NULL. Give a value, or use "is null".`);
    if (isNested(type) || type.kind === 'Other')
      throw new FramespecError(`${typeName(type)} can only be tested with "is" or "is not".`);
    return ordering.signs.includes(compareToCell(value, type, cell, zone).order ?? NaN);
  }
  if (comparison === 'is one of') return splitList(cell).map(equals).includes(true);
  if (comparison !== 'contains') return equals(cell) === (comparison === 'is');
  if (type.kind !== 'String')
    throw new FramespecError(`"contains" looks inside text, and this is ${typeName(type)}. Use "is".`);
  const part = readSentenceValue(cell, type, zone);
  return value !== null && part !== null && (value as string).includes(part as string);
}
