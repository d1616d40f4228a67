import { displayWidth } from '../../text/layout.js';
import { inferType } from '../infer.js';
import { cutCell, isRoundLimit } from './cut-short.js';
import { type Frame, secondTable } from './frame.js';
import { type Paste, type Row, trimmed, withLineBreaks } from './paste.js';
import { readTypeRow } from './type-row.js';

/** Spark's show() alone puts no space between a bar and its cell. */
export function isSpark({ sections, rule, typeRow }: Frame): boolean {
  const header = sections[0]![0]!.cells;
  return typeRow !== undefined || (rule.startsWith('+') && header.some((cell) => !/^ .* $/s.test(cell)));
}

export function readSpark(frame: Frame): Paste {
  const [header, ...body] = frame.sections.flat() as [Row, ...Row[]];
  const names = trimmed(header).cells;
  const again = frame.sections.slice(2).find(([row]) => trimmed(row!).cells.join('|') === names.join('|'));
  if (again) throw secondTable({ number: again[0]!.line });
  const leans = (side: RegExp): boolean => [header, ...body].some(({ cells }) => cells.some((cell) => side.test(cell)));
  // Spark aligns to the left only when it is told to cut nothing.
  if (leans(/^ +\S/) || !leans(/\S +$/)) refuseCutCells(body.map(trimmed));
  return {
    names,
    typings: frame.typeRow && readTypeRow(frame.typeRow, names.length),
    rows: withLineBreaks(withoutPadding(header, body, frame)),
    around: frame.around,
  };
}

/** A cut cell ends in three dots, and no cell is longer. The limit is 20, unless it was set. */
export function refuseCutCells(rows: readonly Row[]): void {
  const cells = rows.flatMap(({ cells, line }) => cells.map((cell) => ({ cell, line })));
  const longest = cells.reduce((most, { cell }) => Math.max(most, cell.length), 0);
  const dotted = cells.filter(({ cell }) => cell.endsWith('...') && (cell.length === longest || cell.length === 20));
  const [first] = dotted;
  if (first && (isRoundLimit(first.cell.length) || new Set(dotted.map(({ cell }) => cell)).size > 1))
    throw cutCell('Spark', first.line, first.cell);
}

/** Spark pads on one side, so spaces on the other belong to the text. A table that was edited is simply trimmed. */
function withoutPadding(header: Row, body: readonly Row[], { widths, typeRow }: Frame): Row[] {
  const [padsLeft, padsRight] = [/^ /, / $/].map((side) => header.cells.some((cell) => side.test(cell)));
  if (padsLeft === padsRight || typeRow) return body.map(trimmed);
  const columns = widths.map((width, i) => {
    const printed = body.map(({ cells }) => cells[i]!);
    const bare = printed.map((cell) => cell.trim());
    const kept = printed.map((cell) => (padsLeft ? cell.trimStart() : cell.trimEnd()));
    const fills = (cell: string): boolean => displayWidth(cell) === width;
    const isSpaced = (cell: string, row: number): boolean => cell !== bare[row];
    // Text against the wrong bar is an edit, unless nothing else explains the width of the column.
    const isExplained = width <= 3 || [header.cells[i]!.trim(), ...bare].some(fills);
    const isEdited =
      !printed.every(fills) ||
      kept.some((cell, row) => isSpaced(cell, row) && ((fills(cell) && isExplained) || /^null$/i.test(bare[row]!))) ||
      (!isExplained && !kept.some(fills));
    return isEdited || !kept.some(isSpaced) || inferType(bare).kind !== 'String' ? bare : kept;
  });
  return body.map(({ line }, row) => ({ cells: columns.map((cells) => cells[row]!), line }));
}
