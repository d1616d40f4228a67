import { FramespecError } from '../text/error.js';
import { quote } from '../text/wording.js';

// An item is quoted text, or runs to the next comma outside brackets.
const QUOTED = /\s*("(?:[^"]|"(?!\s*(?:,|$)))*"|`[^`]*`)\s*(?=,|$)/y;

/** The items of `a, b, "c, d"`. Quotes are kept, so that each item is still a cell. */
export function splitList(text: string): string[] {
  const items: string[] = [];
  for (let start = 0; start <= text.length;) {
    QUOTED.lastIndex = start;
    const end = QUOTED.test(text) ? QUOTED.lastIndex : itemEnd(text, start);
    items.push(text.slice(start, end).trim());
    start = end + 1;
  }
  if (!items.includes('')) return items;
  throw new FramespecError(`The list ${quote(text)} has an empty item. Write it like "a, b", with "" for empty text.`);
}

/** The names in `id, "first, last"`. A program may give an array in place of the text. */
export function splitNames(names: string | readonly string[]): string[] {
  if (typeof names === 'string') return splitList(names).map(unquoteName);
  if (names.length > 0) return [...names];
  throw new FramespecError('The list of names is empty. Give at least one.');
}

export function unquoteName(name: string): string {
  return /^(".+"|`.+`)$/s.test(name) ? name.slice(1, -1).replaceAll('""', '"') : name;
}

function itemEnd(text: string, start: number): number {
  let depth = 0;
  for (let i = start; i < text.length; i++) {
    const closingQuote = '"`'.includes(text[i]!) && text[i - 1] === ' ' ? text.indexOf(text[i]!, i + 1) : -1;
    if (closingQuote > 0) i = closingQuote;
    else if ('([{'.includes(text[i]!)) depth++;
    else if (')]}'.includes(text[i]!)) depth = Math.max(0, depth - 1);
    else if (text[i] === ',' && depth === 0) return i;
  }
  // A bracket that is never closed is just a character.
  const comma = depth > 0 ? text.indexOf(',', start) : -1;
  return comma < 0 ? text.length : comma;
}
