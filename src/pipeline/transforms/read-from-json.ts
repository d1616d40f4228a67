import { JsonNumber, JsonObject, type JsonValue, parseJsonValues } from '../../read/files/json-value.js';
import { FramespecError } from '../../text/error.js';
import { collectionOf } from '../data/collection.js';
import { type Datum, Row } from '../data/datum.js';
import { pythonQuote } from '../data/raised.js';
import { printFlow } from '../yaml/print.js';
import { readingFiles, readText } from './local-files.js';
import type { TransformType } from './transform.js';

export const readFromJson: TransformType = {
  keys: ['path', 'lines', 'orient'],
  inputs: 'none',
  prepare(config, run) {
    config.get('orient')?.oneOf(['records']);
    const hasLines = config.get('lines')?.boolean() ?? true;
    return readingFiles(config, run, (path) => {
      const values = parseJsonValues(readText(path));
      const records = hasLines ? values : values.flat();
      if (!records.every((record) => record instanceof JsonObject))
        throw new FramespecError('Each line must be one object. For an array of them, add "lines: false".');
      const names = [...new Set(records.flatMap((record) => [...record.keys()]))];
      const columns = names.map((name) => asPandas(records.map((record) => record.get(name) ?? null)));
      return collectionOf(records.map((_, row) => new Row(names.map((name, i) => [name, columns[i]![row]!]))));
    });
  },
};

/** One float or one gap makes floats of a column of numbers. A column of no one plain type becomes Python's text. */
function asPandas(values: readonly JsonValue[]): Datum[] {
  const present = values.filter((value) => value !== null);
  const isWhole = (value: JsonValue): value is JsonNumber => value instanceof JsonNumber && /^-?\d+$/.test(value.text);
  if (values.every(isWhole)) return values.map(({ text }) => BigInt(text));
  if (values.every((value) => typeof value === 'boolean')) return [...values];
  const isNumeric = present.every((value) => value instanceof JsonNumber);
  return values.map((value) => {
    if (value === null || typeof value === 'string') return value;
    return isNumeric ? Number((value as JsonNumber).text) : pythonText(value);
  });
}

function pythonText(value: JsonValue): string {
  if (value instanceof JsonNumber) return /^-?\d+$/.test(value.text) ? value.text : printFlow(Number(value.text));
  if (value instanceof JsonObject) return `{${[...value].map((pair) => pair.map(pythonText).join(': ')).join(', ')}}`;
  if (Array.isArray(value)) return `[${value.map(pythonText).join(', ')}]`;
  return typeof value === 'string' ? pythonQuote(value) : value === null ? 'None' : value ? 'True' : 'False';
}
