import { alignRows, escapeCell } from '../text/layout.js';
import { count } from '../text/wording.js';
import { type PrintOptions, printValue } from './print-value.js';
import { type Column, type Field, typeName } from './types.js';

const EXCERPT = { rows: 20, columns: 16, cellLength: 60 };

function printHeader({ name, type }: Field): string {
  const plain = /^[^\s"`#]([^]*\S)?$/.test(name) && !name.includes(':');
  return `${plain ? name : `"${name.replaceAll('"', '""')}"`}:${typeName(type)}`;
}

/** Every row, in Gherkin that reads back as the same table. */
export function printTable(columns: readonly Column[], options: PrintOptions = {}): string {
  return alignRows(printCells(columns, Infinity, options).map((row) => row.map(escapeCell))).join('\n');
}

/** The start of a table of `rowCount` rows, for a message: it says what it leaves out. */
export function printExcerpt(columns: readonly Column[], rowCount: number, options: PrintOptions = {}): string {
  const cells = printCells(columns.slice(0, EXCERPT.columns), EXCERPT.rows, options);
  const lines = alignRows(cells.map((row) => row.map((cell) => escapeCell(shorten(cell)))));
  const hiddenRows = rowCount - (cells.length - 1);
  if (hiddenRows > 0) lines.push(`… and ${count(hiddenRows, 'more row')}`);
  if (columns.length > EXCERPT.columns) lines.push(`… and ${count(columns.length - EXCERPT.columns, 'more column')}`);
  return lines.join('\n');
}

export function printCells(columns: readonly Column[], rowLimit: number, options: PrintOptions): string[][] {
  const length = Math.min(rowLimit, columns[0]?.values.length ?? 0);
  const rows = Array.from({ length }, (_, row) =>
    columns.map(({ type, values }) => printValue(values[row]!, type, options)),
  );
  return [columns.map(printHeader), ...rows];
}

function shorten(cell: string): string {
  return cell.length > EXCERPT.cellLength
    ? `${cell.slice(0, EXCERPT.cellLength).replace(/[\uD800-\uDBFF]$/, '')}…`
    : cell;
}
