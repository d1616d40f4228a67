import { FramespecError } from '../text/error.js';
import { quote } from '../text/wording.js';

const JSON_ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/** The index after the quote that closes the one at `start`, or -1. */
export function quoteEnd(text: string, start: number): number {
  const mark = text[start];
  for (let i = start + 1; i < text.length; i++) {
    if (text[i] === '\\' || (mark === "'" && text[i] === mark && text[i + 1] === mark)) i++;
    else if (text[i] === mark) return i + 1;
  }
  return -1;
}

/** The text of an item that is one quoted string, with JSON's escapes; otherwise undefined. */
export function unquoteItem(item: string): string | undefined {
  if (!/^["']/.test(item) || quoteEnd(item, 0) !== item.length) return undefined;
  const escapes = item.startsWith("'")
    ? /\\u([\da-fA-F]{4})|\\(["'\\/bfnrt])|''/g
    : /\\u([\da-fA-F]{4})|\\(["'\\/bfnrt])/g;
  return item
    .slice(1, -1)
    .replace(escapes, (_, code?: string, letter: string = "'") =>
      code ? String.fromCharCode(parseInt(code, 16)) : (JSON_ESCAPES[letter] ?? letter),
    );
}

/** The positions of `separator` outside any quotes and brackets, round ones too if asked. */
export function findSeparators(text: string, separator: string, round = false): number[] {
  const found: number[] = [];
  let depth = 0;
  // A quote opens a string only where a value starts, so O'Neil is plain text.
  let atStart = true;
  for (let i = 0; i < text.length && depth >= 0; i++) {
    const character = text[i]!;
    const end = atStart && (character === '"' || character === "'") ? quoteEnd(text, i) : -1;
    if (end > 0) i = end - 1;
    else if (depth === 0 && text.startsWith(separator, i)) found.push(i);
    else if (character === '[' || character === '{' || (round && character === '(')) depth++;
    else if (character === ']' || character === '}' || (round && character === ')')) depth--;
    if (!/\s/.test(character)) atStart = '[{,:=>'.includes(character);
  }
  if (depth === 0) return found;
  throw new FramespecError(
    `The brackets in ${quote(text)} do not pair up. Close them, or put text that holds a bracket in quotes.`,
  );
}

/** The comma-separated items between a value's outer brackets. */
export function splitItems(inside: string): string[] {
  if (inside.trim() === '') return [];
  const ends = [...findSeparators(inside, ','), inside.length];
  return ends.map((end, i) => inside.slice(i === 0 ? 0 : ends[i - 1]! + 1, end).trim());
}

/** Cuts `key -> value` at the first of the separators that it has. */
export function splitEntry(item: string, separators: readonly string[]): [string, string] | undefined {
  const keyEnd = /^["']/.test(item) ? quoteEnd(item, 0) : -1;
  for (const separator of separators) {
    const position = findSeparators(item, separator)[0];
    if (position === undefined || (keyEnd > 0 && item.slice(keyEnd, position).trim() !== '')) continue;
    return [item.slice(0, position).trim(), item.slice(position + separator.length).trim()];
  }
  return undefined;
}
