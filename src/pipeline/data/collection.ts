import type { DataType } from '../../table/types.js';
import { attempt } from '../../text/error.js';
import { unknownName } from '../../text/names.js';
import type { Entry } from '../yaml/entry.js';
import { type Datum, Row } from './datum.js';
import { inferType } from './infer-type.js';

/** Each field, with its type where that is known before the rows are. */
export type Fields = ReadonlyMap<string, DataType | undefined>;

/** In microseconds. A session is not yet merged with those that it overlaps. */
export interface Window {
  readonly start: bigint;
  readonly end: bigint;
  readonly isSession?: boolean;
}

export interface Element {
  readonly row: Row;
  readonly timestamp: bigint;
  /** Undefined in the global window. */
  readonly window?: Window;
}

export interface Collection {
  /** Undefined when it has no rows, and nothing else says what they would have had. */
  readonly fields: Fields | undefined;
  readonly elements: readonly Element[];
  /** In an error output, the fields of the rows that failed. */
  readonly failedFields?: Fields;
}

/** Beam's earliest instant, which a row has until it is given another. */
export const NO_TIMESTAMP = -9_223_372_036_854_775_000n;

export const rowsOf = ({ elements }: Collection): Row[] => elements.map(({ row }) => row);

export function collectionOf(rows: readonly Row[], fields = fieldsOf(rows)): Collection {
  return { fields, elements: rows.map((row) => ({ row: withFields(row, fields!), timestamp: NO_TIMESTAMP })) };
}

/** As Create reads its elements: anything but a mapping becomes the field `element`. */
export function createCollection(elements: readonly Datum[]): Collection {
  return collectionOf(elements.map((datum) => (datum instanceof Row ? datum : new Row([['element', datum]]))));
}

export function fieldsOf(rows: readonly Row[]): Fields | undefined {
  if (rows.length === 0) return undefined;
  const names = new Set(rows.flatMap((row) => [...row.fields.keys()]));
  const typeOf = (values: readonly Datum[]): DataType | undefined =>
    new Set(values.map((value) => typeof value)).size === 1 ? attempt(() => inferType(values)) : undefined;
  return new Map(
    [...names].map((name) => [name, typeOf(rows.map((row) => row.get(name)).filter((value) => value !== null))]),
  );
}

export function withFields(row: Row, fields: Fields): Row {
  return new Row([...fields.keys()].map((name) => [name, row.get(name)]));
}

/** Every row, with null for the fields that only others have. */
export function merge(inputs: readonly Collection[]): Collection {
  const known = inputs.flatMap(({ fields }) => fields ?? []);
  if (known.length === 0 || inputs.length === 1) return inputs[0] ?? collectionOf([]);
  const fields = new Map<string, DataType | undefined>();
  for (const [name, type] of known.flatMap((each) => [...each]))
    fields.set(name, !fields.has(name) || JSON.stringify(fields.get(name)) === JSON.stringify(type) ? type : undefined);
  const elements = inputs.flatMap((input) => input.elements);
  return { fields, elements: elements.map((element) => ({ ...element, row: withFields(element.row, fields) })) };
}

/** The field that an entry names, which the input must have. */
export function requireField(entry: Entry, { fields }: Collection, owner = 'The input'): string {
  const name = entry.text();
  if (fields && !fields.has(name)) entry.fail(unknownName('field', name, [...fields.keys()], owner).message);
  return name;
}
