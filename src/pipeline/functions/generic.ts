import { didYouMean } from '../../text/names.js';
import { list, quote } from '../../text/wording.js';
import type { Fields } from '../data/collection.js';
import type { Datum, Row } from '../data/datum.js';
import { equalityKey } from '../data/identity.js';
import { order } from '../data/operations.js';
import type { Run } from '../run.js';
import type { Entry } from '../yaml/entry.js';

type Evaluate = (row: Row) => Datum;

const TESTS: Readonly<Record<string, (a: Datum, b: Datum) => boolean>> = {
  '<': (a, b) => order(a, b, '<') < 0,
  '>': (a, b) => order(a, b, '>') > 0,
  '<=': (a, b) => order(a, b, '<=') <= 0,
  '>=': (a, b) => order(a, b, '>=') >= 0,
  '==': (a, b) => equalityKey(a) === equalityKey(b),
  '!=': (a, b) => equalityKey(a) !== equalityKey(b),
};

/** A field, or a literal, which needs no interpreter. */
export function termFunction(text: string, fields: Fields, takesLiteral = true): Evaluate | undefined {
  if (fields.has(text)) return (row) => row.get(text);
  if (!takesLiteral) return undefined;
  if (/^-?(0|[1-9]\d*)$/.test(text) && Math.abs(Number(text)) < 2 ** 31) return () => BigInt(text);
  if (/^-?\d+\.\d*$/.test(text)) return () => Number(text);
  return /^"[^\\"\n]*"$/.test(text) ? () => text.slice(1, -1) : undefined;
}

export function genericFunction(text: string, entry: Entry, fields: Fields, mayCompare: boolean, run: Run): Evaluate {
  const term = (part: string): Evaluate => {
    const names = [...fields.keys()];
    const problem = /^[\p{L}_][\p{L}\d_]*$/u.test(part)
      ? `The input has no field ${quote(part)}.${didYouMean(part, names)} Its fields are ${list(names.map(quote))}.`
      : `${quote(text)} needs a language, such as "language: python" in the config. With none, an expression is a field, a number or text in double quotes${mayCompare ? ', or two of them compared' : ''}.`;
    return termFunction(part, fields) ?? entry.fail(problem);
  };
  const [, left, symbol, right] =
    (mayCompare && !termFunction(text, fields) && /^("[^"]*" *|[^<>=!]*)([<>]=?|[=!]=)(.*)$/.exec(text)) || [];
  if (!symbol) return term(text);
  const [first, second] = [term(left!.trim()), term(right!.trim())];
  if (symbol.length > 1)
    run.beamRejects(entry, `With no language, Beam takes < and >, but not ${symbol}. Add "language: python".`);
  return (row) => TESTS[symbol]!(first(row), second(row));
}
