import { hexText } from '../../table/print-value.js';

/**
 * A value as Beam's Python holds it. A field need not have one type in every row, so rows travel between transforms
 * as these, and become a Table where types matter. An int is a bigint, and a float a number.
 */
export type Datum =
  null | boolean | bigint | number | string | Uint8Array | Row | Dict | Typed | Foreign | readonly Datum[];

export class Row {
  readonly fields: ReadonlyMap<string, Datum>;

  constructor(fields: Iterable<readonly [string, Datum]>) {
    this.fields = new Map(fields);
  }

  get(name: string): Datum {
    return this.fields.get(name) ?? null;
  }
}

export class Dict {
  constructor(readonly entries: readonly (readonly [Datum, Datum])[]) {}
}

/** A decimal, or a date or time in ISO form. An instant ends in Z. */
export class Typed {
  constructor(
    readonly kind: 'Decimal' | 'Date' | 'Time' | 'Timestamp' | 'TimestampTz',
    readonly text: string,
  ) {}
}

/** An object that stays in Python, which knows it by `id`. */
export class Foreign {
  constructor(
    readonly id: number,
    readonly typeName: string,
    readonly text: string,
    /** What it yields, if it is a tuple, a set or the like. */
    readonly items?: readonly Datum[],
  ) {}
}

export const isList = (datum: Datum): datum is readonly Datum[] => Array.isArray(datum);

export function entriesOf(datum: Datum): readonly (readonly [Datum, Datum])[] | undefined {
  return datum instanceof Row ? [...datum.fields] : datum instanceof Dict ? datum.entries : undefined;
}

/** The items of a list or a tuple. */
export function sequenceOf(datum: Datum): readonly Datum[] | undefined {
  return isList(datum) ? datum : datum instanceof Foreign && datum.typeName === 'tuple' ? datum.items : undefined;
}

export function pythonType(datum: Datum): string {
  if (datum === null) return 'NoneType';
  if (typeof datum !== 'object')
    return { boolean: 'bool', bigint: 'int', number: 'float' }[typeof datum as string] ?? 'str';
  if (datum instanceof Foreign) return datum.typeName;
  if (datum instanceof Typed) return datum.kind.startsWith('Timestamp') ? 'datetime' : datum.kind;
  return datum instanceof Row ? 'Row' : datum instanceof Dict ? 'dict' : isList(datum) ? 'list' : 'bytes';
}

/** Plain data for a template or a JSON schema. `whole` converts an int. */
export function toPlain(datum: Datum, whole: (value: bigint) => unknown = Number): unknown {
  if (typeof datum === 'bigint') return whole(datum);
  if (datum instanceof Typed) return datum.kind === 'Decimal' ? Number(datum.text) : datum.text;
  if (datum instanceof Uint8Array) return hexText(datum);
  if (datum instanceof Foreign) return datum.items ? toPlain(datum.items, whole) : datum.text;
  if (isList(datum)) return datum.map((item) => toPlain(item, whole));
  const entries = entriesOf(datum);
  return entries ? Object.fromEntries(entries.map(([key, item]) => [toPlain(key), toPlain(item, whole)])) : datum;
}
