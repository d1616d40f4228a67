import { BOOLEAN } from '../../table/types.js';
import { displayWidth } from '../../text/layout.js';
import { type Frame, secondTable } from './frame.js';
import { type Line, lineError } from './lines.js';
import { withoutPandasIndex } from './pandas-values.js';
import { type Paste, type Row, trimmed, type Typing } from './paste.js';
import { BY_DISPLAY, positionsOf } from './widths.js';

/** The padded tables of psql and mysql, and those that imitate them. */
export function readConsole({ sections, widths, around }: Frame): Paste {
  if (sections.length > 1 && sections[0]!.length > 1)
    throw lineError(sections[0]![1]!.line, 'the header has a second line. Put each name on one line.');
  const [header, ...body] = sections.flat() as [Row, ...Row[]];
  const names = trimmed(header).cells;
  const again = sections.slice(2).find(([row]) => row && trimmed(row).cells.join('|') === names.join('|'));
  if (again) throw secondTable({ number: again[0]!.line });
  const rows = joinContinued(body, widths);
  return withoutPandasIndex({ names, typings: psqlTypings(rows, names.length), rows, around });
}

/** `-- ----- ---` under the header, and no bars: psql without borders, and others. */
export function isGappedRule({ text }: Line): boolean {
  return /^-+( +-+)+$/.test(text.trimEnd()) && text.includes('---');
}

export function readGappedFrame(lines: readonly Line[], isEnd: (line: Line) => boolean): Frame {
  const at = lines.findIndex((line, i) => i > 0 && isGappedRule(line));
  const rule = lines[at]!.text.trimEnd();
  const starts = [...rule.matchAll(/-+/g)].map(({ index }) => index);
  const end = lines.findIndex((line, i) => i > at && isEnd(line)) >>> 0;
  const cut = ({ text, number }: Line): Row => {
    const positions = positionsOf(text, BY_DISPLAY);
    if (starts.some((start) => start > 0 && !/^[ +.]$/.test(positions[start - 1] ?? ' ')))
      throw lineError(number, 'a cell runs into the next column. Line the cells up under the dashes.');
    return { cells: starts.map((start, i) => ` ${positions.slice(start, starts[i + 1]).join('')}`), line: number };
  };
  return {
    sections: [[cut(lines[at - 1]!)], lines.slice(at + 1, end).map(cut)],
    widths: starts.map((start, i) => (starts[i + 1] ?? rule.length + 1) - start + 1),
    around: [...lines.slice(0, at - 1), ...lines.slice(end)],
    rule,
  };
}

/** psql prints booleans as t and f. A column with no t may as well hold letters. */
export function psqlTypings(rows: readonly Row[], columns: number): Typing[] {
  return Array.from({ length: columns }, (_, i) => {
    const cells = rows.map((row) => row.cells[i]!);
    return cells.includes('t') && cells.every((cell) => /^(t|f|NULL|null|)$/.test(cell)) ? { hint: BOOLEAN } : {};
  });
}

/** psql marks a value that goes on in the margin: + for a line break, and a dot on both lines for a wrap. */
export function joinContinued(lines: readonly Row[], widths: readonly number[]): Row[] {
  const rows: Row[] = [];
  for (let i = 0; i < lines.length; i++) {
    const { line, cells: first } = lines[i]!;
    const cells = first.map(() => '');
    for (let isFirst = true; ; i++, isFirst = false) {
      const marks = marksOf(lines[i]!, lines[i + 1], widths);
      lines[i]!.cells.forEach((cell, column) => {
        const mark = marks[column];
        const text = cell.slice(isFirst && !cell.startsWith(' ') ? 0 : 1, mark ? -1 : undefined);
        cells[column] += mark === 'wrap' ? text : `${text.trimEnd()}${mark ? '\n' : ''}`;
      });
      if (!marks.some(Boolean)) break;
    }
    rows.push({ cells: cells.map((cell) => cell.replace(/^ +| +$/g, '')), line });
  }
  return rows;
}

function marksOf({ cells }: Row, below: Row | undefined, widths: readonly number[]): ('break' | 'wrap' | undefined)[] {
  const marks = cells.map((cell, i) => {
    if (!below || !/[+↵.…]$/.test(cell) || displayWidth(cell) !== widths[i]) return undefined;
    if (/[+↵]$/.test(cell)) return 'break';
    return below.cells[i]!.startsWith(cell.at(-1)!) ? 'wrap' : undefined;
  });
  return marks.every((mark, i) => mark ?? below?.cells[i]!.trim() === '') ? marks : [];
}
