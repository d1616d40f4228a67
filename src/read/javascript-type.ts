import {
  BOOLEAN,
  type DataType,
  DOUBLE,
  INT,
  integerValue,
  LONG,
  MAX_NESTING,
  OPEN_DECIMAL,
  STRING,
} from '../table/types.js';
import { FramespecError } from '../text/error.js';
import { repeatedName } from '../text/names.js';
import { quote } from '../text/wording.js';
import { describeValue, isRecord } from './javascript-value.js';

type Sort = 'text' | 'number' | 'boolean' | 'date' | 'bytes' | 'array' | 'map' | 'object';

/** The type that holds all of a column's JavaScript values. */
export function inferJavaScriptType(given: readonly unknown[], depth = 0): DataType {
  if (depth > MAX_NESTING)
    throw new FramespecError(`A value is nested more than ${MAX_NESTING} levels deep, or holds itself.`);
  const values: unknown[] = given.filter((value) => value !== null && value !== undefined);
  if (values.length === 0) return STRING;
  const sort = sortOf(values[0]);
  const other = values.find((value) => sortOf(value) !== sort);
  if (other !== undefined) {
    throw new FramespecError(
      `It holds both ${describeValue(values[0])} and ${describeValue(other)}. A column has one type, so convert one of them.`,
    );
  }
  // A value that holds itself twice would otherwise double the work at every level.
  const inner = (parts: readonly unknown[]): DataType => inferJavaScriptType([...new Set(parts)], depth + 1);
  switch (sort) {
    case 'text':
      return STRING;
    case 'number':
      return numberType(values as readonly (number | bigint)[]);
    case 'boolean':
      return BOOLEAN;
    case 'date':
      return { kind: 'TimestampTz' };
    case 'bytes':
      return { kind: 'Binary' };
    case 'array':
      return { kind: 'Array', element: inner(values.flat()) };
    case 'map': {
      const maps = values as readonly Map<unknown, unknown>[];
      return {
        kind: 'Map',
        key: inner(maps.flatMap((map) => [...map.keys()])),
        value: inner(maps.flatMap((map) => [...map.values()])),
      };
    }
    case 'object':
      return objectType(values as readonly Record<string, unknown>[], inner);
  }
}

function sortOf(value: unknown): Sort {
  if (typeof value === 'string') return 'text';
  if (typeof value === 'number' || typeof value === 'bigint') return 'number';
  if (typeof value === 'boolean') return 'boolean';
  if (value instanceof Date) return 'date';
  if (value instanceof Uint8Array) return 'bytes';
  if (Array.isArray(value)) return 'array';
  if (value instanceof Map) return 'map';
  if (isRecord(value)) return 'object';
  const remedy =
    value instanceof Promise
      ? 'Await it first.'
      : 'Use text, a number, a Boolean, a Date, bytes, an array, a Map or an object.';
  throw new FramespecError(`A table cannot hold ${describeValue(value)}. ${remedy}`);
}

function numberType(numbers: readonly (number | bigint)[]): DataType {
  const hasBigint = numbers.some((number) => typeof number === 'bigint');
  if (!numbers.every((number) => typeof number === 'bigint' || Number.isSafeInteger(number))) {
    return numbers.some((number) => typeof number === 'bigint' && !Number.isSafeInteger(Number(number)))
      ? OPEN_DECIMAL
      : DOUBLE;
  }
  const candidates = hasBigint ? [LONG] : [INT, LONG];
  return (
    candidates.find((type) => numbers.every((number) => integerValue(BigInt(number), type) !== undefined)) ??
    OPEN_DECIMAL
  );
}

function objectType(
  objects: readonly Record<string, unknown>[],
  inner: (parts: readonly unknown[]) => DataType,
): DataType {
  const names = [...new Set(objects.flatMap((object) => Object.keys(object)))];
  if (names.length === 0) return { kind: 'Map', key: STRING, value: STRING };
  const repeated = repeatedName(names);
  if (repeated)
    throw new FramespecError(`Its objects spell the field ${quote(repeated)} in two letter cases. Use one, or a Map.`);
  const partsOf = (name: string): unknown[] =>
    objects.map((object) => (Object.hasOwn(object, name) ? object[name] : null));
  return { kind: 'Struct', fields: names.map((name) => ({ name, type: inner(partsOf(name)) })) };
}
