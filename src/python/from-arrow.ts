import type { DataType as ArrowType, Field as ArrowField } from '@uwdata/flechette';
import { findColumn } from '../table/columns.js';
import { exactText } from '../table/decimal.js';
import { Table } from '../table/table.js';
import {
  type Column,
  type DataType,
  MAX_NESTING,
  MAX_PRECISION,
  type Schema,
  STRING,
  type Value,
} from '../table/types.js';
import { at, FramespecError } from '../text/error.js';
import { repeatedName } from '../text/names.js';
import { quote } from '../text/wording.js';
import { arrow, EXACT, MILLIS_PER_DAY } from './arrow-library.js';

interface Decoder {
  readonly type: DataType;
  readonly decode: (value: unknown) => Value;
}

const WIDTHS = { 8: 'Byte', 16: 'Short', 32: 'Int', 64: 'Long' } as const;
const NANOS_PER_UNIT = [10n ** 9n, 10n ** 6n, 1000n, 1n];

/** A table from an Arrow stream. `inputs` give back the types that a library had no way to keep. */
export function fromArrow(stream: Uint8Array, inputs: Schema = []): Table {
  const table = arrow().tableFromIPC(stream, EXACT);
  const repeated = repeatedName(table.schema.fields.map(({ name }) => name));
  if (repeated) throw new FramespecError(`It has two columns called ${quote(repeated)}. Rename one.`);
  const columns = table.schema.fields.map(({ name, type: saved }, i): Column =>
    at(
      () => `Column ${quote(name)}`,
      () => {
        const input = findColumn(inputs, name)?.type;
        const { type, decode } = decoderFor(saved, input, 0);
        const values = table.numRows === 0 ? [] : Array.from(table.getChildAt(i) as Iterable<unknown>, decode);
        // A column of nothing but NULL has no type, so it may meet any.
        return { name, type, values, ...(saved.typeId === arrow().Type.Null && !input && { fromJavaScript: true }) };
      },
    ),
  );
  return new Table(columns);
}

function decoder<Raw>(type: DataType, decode: (value: Raw) => Value = (value) => value as Value): Decoder {
  return { type, decode: (value) => (value === null ? null : decode(value as Raw)) };
}

function decoderFor(type: ArrowType, input: DataType | undefined, depth: number): Decoder {
  if (depth > MAX_NESTING)
    throw new FramespecError(`It is nested more than ${MAX_NESTING} levels deep, which is the limit.`);
  const { Type } = arrow();
  switch (type.typeId) {
    case Type.Null:
      return decoder(input ?? STRING);
    case Type.Dictionary:
      return decoderFor(type.dictionary, input, depth);
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return decoder(STRING);
    case Type.Binary:
    case Type.LargeBinary:
    case Type.BinaryView:
    case Type.FixedSizeBinary:
      return decoder({ kind: 'Binary' }, (bytes: Uint8Array) => new Uint8Array(bytes));
    case Type.Bool:
      return decoder({ kind: 'Boolean' });
    case Type.Int:
      return decoder({ kind: `${type.signed ? '' : 'U'}${WIDTHS[type.bitWidth]}` });
    case Type.Float:
      return decoder({ kind: type.precision === 2 ? 'Double' : 'Float' });
    case Type.Decimal:
      return decimalDecoder(type.precision, type.scale, input);
    case Type.Date:
      return decoder({ kind: 'Date' }, (millis: number) => Math.floor(millis / MILLIS_PER_DAY));
    case Type.Time:
    case Type.Timestamp: {
      const kind = type.typeId === Type.Time ? 'Time' : type.timezone ? 'TimestampTz' : 'Timestamp';
      return decoder({ kind }, (amount: number | bigint) => microsOf(BigInt(amount) * NANOS_PER_UNIT[type.unit]!));
    }
    case Type.List:
    case Type.LargeList:
    case Type.FixedSizeList:
    case Type.Map:
      return listDecoder(type.children[0], type.typeId === Type.Map, input, depth + 1);
    case Type.Struct: {
      const known = input?.kind === 'Struct' ? input.fields : [];
      const fields = type.children.map(({ name, type }) => ({
        name,
        ...decoderFor(type, findColumn(known, name)?.type, depth + 1),
      }));
      if (fields.length === 0 || repeatedName(fields.map(({ name }) => name)))
        throw new FramespecError('A struct needs fields, each with a name of its own. Name them.');
      return decoder(
        { kind: 'Struct', fields: fields.map(({ name, type }) => ({ name, type })) },
        (record: Record<string, unknown>) => fields.map(({ name, decode }) => decode(record[name])),
      );
    }
    default: {
      const name = Object.entries(Type).find(([, id]) => id === type.typeId)?.[0];
      throw new FramespecError(`Framespec has no type for Arrow's ${name}. Convert the column to a number or to text.`);
    }
  }
}

function decimalDecoder(precision: number, scale: number, input: DataType | undefined): Decoder {
  if (precision > MAX_PRECISION || scale < 0)
    throw new FramespecError(
      `It is a decimal of ${precision} digits, ${scale} after the point. Round it to at most ${MAX_PRECISION}.`,
    );
  if (input?.kind === 'HugeInt' && precision === MAX_PRECISION && scale === 0) return decoder(input);
  return decoder({ kind: 'Decimal', precision, scale }, (units: number | bigint) =>
    exactText({ units: BigInt(units), scale }),
  );
}

/** Some versions of Polars turn a map into a list of keys and values. */
function listDecoder(child: ArrowField, isMap: boolean, input: DataType | undefined, depth: number): Decoder {
  const [key, value, extra] = child.type.typeId === arrow().Type.Struct ? child.type.children : [];
  const wasMap = input?.kind === 'Map' ? input : undefined;
  if (key && value && (isMap || (wasMap && key.name === 'key' && value.name === 'value' && !extra))) {
    const [keys, items] = [decoderFor(key.type, wasMap?.key, depth), decoderFor(value.type, wasMap?.value, depth)];
    return decoder({ kind: 'Map', key: keys.type, value: items.type }, (entries: object[]) =>
      entries.map((entry) => Object.values(entry).map((part, i) => (i === 0 ? keys : items).decode(part))),
    );
  }
  const element = decoderFor(child.type, input?.kind === 'Array' ? input.element : undefined, depth);
  return decoder({ kind: 'Array', element: element.type }, (items: ArrayLike<unknown>) =>
    Array.from(items, element.decode),
  );
}

function microsOf(nanos: bigint): bigint {
  if (nanos % 1000n === 0n) return nanos / 1000n;
  throw new FramespecError(
    'It holds a time finer than a microsecond, which would be rounded. Round it in the transform.',
  );
}
