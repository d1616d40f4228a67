import type { Span } from './source.js';

/** SQL in pieces: text that we wrote, and spans that a user wrote. An error can then point into the user's own text. */
export type Sql = readonly (string | Span)[];

type Part = string | number | Span | Sql;

/** Joins pieces. A string is taken as SQL, so names and values must already be quoted by the engine's `Spelling`. */
export function sql(text: TemplateStringsArray, ...parts: readonly Part[]): Sql {
  return text.flatMap((piece, i) => (i < parts.length ? [piece, ...piecesOf(parts[i]!)] : [piece]));
}

export function joinSql(parts: readonly Part[], separator: string): Sql {
  return parts.flatMap((part, i) => (i === 0 ? piecesOf(part) : [separator, ...piecesOf(part)]));
}

function piecesOf(part: Part): Sql {
  if (typeof part === 'object') return 'source' in part ? [part] : part;
  return [String(part)];
}
