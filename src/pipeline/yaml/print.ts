import { type Datum, entriesOf, Foreign, sequenceOf, Typed } from '../data/datum.js';
import { readPlainScalar } from './scalar.js';

const SAFE_BARE = /^[\p{L}_][\p{L}\p{N}_ .@/-]*(?<! )$/u;

/** YAML on one line. What YAML cannot hold is printed for a reader, and does not read back as itself. */
export function printFlow(datum: Datum): string {
  const [items, entries] = [sequenceOf(datum), entriesOf(datum)];
  if (items) return `[${items.map(printFlow).join(', ')}]`;
  if (entries) return `{${entries.map(printPair).join(', ')}}`;
  if (typeof datum === 'string') return printText(datum);
  if (typeof datum === 'number') return printFloat(datum);
  if (datum instanceof Uint8Array) return `!!binary "${Buffer.from(datum).toString('base64')}"`;
  return datum instanceof Typed || datum instanceof Foreign
    ? datum.text
    : ((datum as bigint | null)?.toString() ?? 'null');
}

/** The lines of a value in block style: one for each field of a row. */
export function printBlock(datum: Datum): string[] {
  const entries = entriesOf(datum);
  return entries?.length ? entries.map(printPair) : [printFlow(datum)];
}

function printPair([key, value]: readonly [Datum, Datum]): string {
  return `${printFlow(key)}: ${printFlow(value)}`;
}

function printText(text: string): string {
  if (SAFE_BARE.test(text) && readPlainScalar(text) === text) return text;
  // A brace is escaped where Jinja would take it for its own, and so is what YAML takes for a line break or forbids.
  return JSON.stringify(text).replace(
    /\{(?=[{%#])|[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function printFloat(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '.nan' : value > 0 ? '.inf' : '-.inf';
  return (Object.is(value, -0) ? '-0' : String(value)).replace(/^(-?\d+)(?=e|$)/, '$1.0');
}
