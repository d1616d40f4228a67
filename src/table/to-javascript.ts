import { dateText, isInfinite, timestampText, timeText } from './calendar.js';
import { shortestFloat } from './print-value.js';
import type { DataType, Value } from './types.js';

/** A cell as programs see it. Decimals, dates and times are exact text. */
export type RowValue =
  | null
  | string
  | number
  | bigint
  | boolean
  | Uint8Array
  | RowValue[]
  | Map<RowValue, RowValue>
  | { [field: string]: RowValue };

export type Row = Record<string, RowValue>;

/** A fresh copy of the value, which the caller may change. */
export function toJavaScript(value: Value, type: DataType): RowValue {
  if (value === null) return null;
  const parts = value as readonly Value[];
  switch (type.kind) {
    case 'Float':
      return shortestFloat(value as number);
    case 'Date':
      return dateText(value as number);
    case 'Time':
      return timeText(value as bigint);
    case 'Timestamp':
      return timestampText(value as bigint, 'T');
    case 'TimestampTz':
      return timestampText(value as bigint, 'T') + (isInfinite(value as bigint) ? '' : 'Z');
    case 'Binary':
      return new Uint8Array(value as Uint8Array);
    case 'Array':
      return parts.map((element) => toJavaScript(element, type.element));
    case 'Map': {
      const entries = value as readonly (readonly [Value, Value])[];
      return new Map(entries.map(([key, item]) => [toJavaScript(key, type.key), toJavaScript(item, type.value)]));
    }
    case 'Struct':
      return Object.fromEntries(type.fields.map((field, i) => [field.name, toJavaScript(parts[i]!, field.type)]));
    default:
      return value as string | number | bigint | boolean;
  }
}
