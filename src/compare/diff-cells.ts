import { printValue } from '../table/print-value.js';
import type { DataType, Pattern } from '../table/types.js';
import { appearance } from './look-alike.js';

export const ARROW = '→';

/** In `text`, an arrow is all that parts an expected value from an actual one, so no value may be printed with one. */
export type Medium = 'text' | 'page';

const LONGEST_CELL = 48;
const [HEAD, BEFORE_DIFFERENCE] = [10, 12];

/**
 * The cells of one column of a message, each one value or an expected and an actual one. They are short, and
 * different values never look the same.
 */
export function printCells(
  cells: readonly (readonly Pattern[])[],
  type: DataType,
  zone: string,
  medium: Medium,
): string[][] {
  const plain = cells.map((cell) => cell.map((value) => printValue(value, type, { zone })));
  const looks = new Map([...new Set(plain.flat())].map((text) => [text, appearance(text)]));
  const isConfusing = (text: string): boolean =>
    (medium === 'text' && text.includes(ARROW)) ||
    [...looks].some(([other, look]) => other !== text && look === looks.get(text));
  const whole = plain.map((cell, i) =>
    cell.map((text, side) => (isConfusing(text) ? printValue(cells[i]![side]!, type, { zone, ascii: true }) : text)),
  );
  const all = whole.flat();
  const owners = new Map<string, string[]>();
  return whole.map((cell) =>
    cell.map((text) => {
      const short = shorten(text, cell.length > 1 ? cell : all);
      const sharing = [...new Set([...(owners.get(short) ?? []), text])];
      owners.set(short, sharing);
      const rank = sharing.indexOf(text);
      return rank === 0 ? short : `${short} (value ${rank + 1})`;
    }),
  );
}

/** Keeps the start of a long text, and the place where it parts from the most similar of `others`. */
export function shorten(text: string, others: readonly string[] = []): string {
  if (text.length <= LONGEST_CELL) return text;
  const parting = Math.max(0, ...others.map((other) => (other === text ? 0 : commonPrefix(text, other))));
  const upTo = (start: number, end: number): string => cut(text, start, end) + (end < text.length ? '…' : '');
  if (parting < LONGEST_CELL - BEFORE_DIFFERENCE) return upTo(0, LONGEST_CELL);
  const start = parting - BEFORE_DIFFERENCE;
  return upTo(0, HEAD) + upTo(start, start + LONGEST_CELL - HEAD);
}

function cut(text: string, start: number, end: number): string {
  return text.slice(start, end).replace(/\p{Surrogate}/gu, '');
}

function commonPrefix(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
