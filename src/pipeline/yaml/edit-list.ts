import type { Edit } from '../../read/editable-file.js';
import type { Datum } from '../data/datum.js';
import type { Entry } from './entry.js';
import { printBlock, printFlow } from './print.js';

export interface ListChange {
  /** Positions of the items that go. Each makes room for one that is added. */
  readonly removed: readonly number[];
  readonly added: readonly Datum[];
}

export interface Layout {
  readonly lineEnd: string;
  /** The lines of one item. */
  readonly print?: (datum: Datum) => string[];
}

const lineStart = (text: string, at: number): number =>
  Math.max(text.lastIndexOf('\n', at - 1), text.lastIndexOf('\r', at - 1)) + 1;
export const lineEndAt = (text: string, at: number): number => at + text.slice(at).search(/[\r\n]|$/);
export const marginAt = (text: string, at: number): string => ' '.repeat(at - lineStart(text, at));

/** Where an entry's own text ends, before any comment or line break. */
export function endOf(entry: Entry): number {
  const { content, source, start, end, isAlias } = entry;
  if (isAlias || content.kind === 'scalar' || (content.isFlow && /[[{]/.test(source.text[start]!)))
    return start + source.text.slice(start, end).trimEnd().length;
  // What a merge key brings in is elsewhere.
  const parts = (content.kind === 'list' ? content.items : [...content.pairs.values()].flat()).filter(
    (part) => part.start >= start && part.end <= end,
  );
  return parts.length > 0 ? Math.max(...parts.map(endOf)) : start + source.text.slice(start, end).trimEnd().length;
}

export function blockItems(items: readonly Datum[], margin: string, { lineEnd, print = printBlock }: Layout): string {
  return items.map((item) => `${lineEnd}${margin}- ${print(item).join(`${lineEnd}${margin}  `)}`).join('');
}

/** Changes the list under a key, and leaves its other items and its comments as they are. */
export function editList(owner: Entry, key: string, change: ListChange, layout: Layout): Edit[] {
  const [name, list] = owner.pair(key)!;
  const { text } = list.source;
  const items = list.isNull ? [] : list.items();
  const isInBlock = owner.content.kind === 'mapping' && !owner.content.isFlow;
  if (items.length === 0 && isInBlock && !list.isAlias) {
    const [colon, end] = [
      text.indexOf(':', name.end) + 1,
      list.isNull && !text.slice(list.start, list.end) ? undefined : endOf(list),
    ];
    const at = lineEndAt(text, end ?? colon);
    const start = end === undefined || text.slice(colon, list.start).trim() ? list.start : colon;
    const cleared = end === undefined ? [] : [{ start, end, text: '' }];
    return [
      ...cleared,
      { start: at, end: at, text: blockItems(change.added, `${marginAt(text, name.start)}  `, layout) },
    ];
  }
  if (list.isAlias || items.length === 0) {
    const kept = items.filter((_, i) => !change.removed.includes(i)).map((item) => item.datum());
    return [{ start: list.start, end: endOf(list), text: printFlow([...kept, ...change.added]) }];
  }
  return list.content.kind === 'list' && list.content.isFlow
    ? editFlow(list, change)
    : editBlock(list, name, change, layout);
}

function editFlow(list: Entry, { removed, added }: ListChange): Edit[] {
  const [{ text }, items] = [list.source, list.items()];
  const deleted = new Set(removed.slice(added.length));
  const lastKept = items.findLastIndex((_, i) => !deleted.has(i));
  const edits = removed.flatMap((index, i): Edit[] => {
    const [{ start }, end] = [items[index]!, endOf(items[index]!)];
    if (i < added.length) return [{ start, end, text: printFlow(added[i]!) }];
    return [{ start, end: end + (/^\s*, */.exec(text.slice(end))?.[0].length ?? 0), text: '' }];
  });
  const end = endOf(items[Math.max(lastKept, 0)]!);
  const more = added
    .slice(removed.length)
    .map((item) => `, ${printFlow(item)}`)
    .join('');
  // YAML allows a comma at the end, but on one line it looks like a slip.
  const spare =
    lastKept >= 0 && lastKept < items.length - 1 && /^ *, *$/.test(text.slice(end, items[lastKept + 1]!.start));
  return [...edits, { start: end, end: spare ? items[lastKept + 1]!.start : end, text: more }];
}

function editBlock(list: Entry, key: Entry, { removed, added }: ListChange, layout: Layout): Edit[] {
  const [{ text }, items] = [list.source, list.items()];
  const margin = marginAt(text, list.start);
  const edits = removed.map((index, i): Edit => {
    const [item, end] = [items[index]!, endOf(items[index]!)];
    const isFlow = text[item.start] === '{';
    if (i < added.length)
      return {
        start: item.start,
        end,
        text: isFlow ? printFlow(added[i]!) : printBlock(added[i]!).join(layout.lineEnd + marginAt(text, item.start)),
      };
    const dash =
      index === 0
        ? list.start
        : endOf(items[index - 1]!) + text.slice(endOf(items[index - 1]!)).search(/(?<=[\r\n] *)-/);
    const start = lineStart(text, dash);
    // A comment on the line outlives its row.
    if (text.slice(end, lineEndAt(text, end)).trim()) return { start: dash, end: text.indexOf('#', end), text: '' };
    return { start: start - (text.slice(start - 2, start) === '\r\n' ? 2 : 1), end: lineEndAt(text, end), text: '' };
  });
  const [colon, end] = [text.indexOf(':', key.end) + 1, lineEndAt(text, endOf(list))];
  if (removed.length === items.length && added.length === 0)
    return [{ start: colon, end: colon, text: ' []' }, ...edits];
  const print = layout.print ?? (text[items.at(-1)!.start] === '{' ? (datum: Datum) => [printFlow(datum)] : printBlock);
  return [...edits, { start: end, end, text: blockItems(added.slice(removed.length), margin, { ...layout, print }) }];
}
