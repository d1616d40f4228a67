import { sameName, unknownName } from '../text/names.js';
import { quote } from '../text/wording.js';
import { Table } from './table.js';
import type { Field, Schema } from './types.js';

/** The column of that name, in any letter case; its own spelling comes first. */
export function findColumn<T extends { readonly name: string }>(columns: readonly T[], name: string): T | undefined {
  return columns.find((column) => column.name === name) ?? columns.find((column) => sameName(column.name, name));
}

export function requireColumn<T extends Field>(columns: readonly T[], name: string, tableName: string): T {
  const column = findColumn(columns, name);
  if (column) return column;
  const names = columns.map((field) => field.name);
  throw unknownName('column', name, names, `The table ${quote(tableName)}`);
}

export function emptyTable(schema: Schema): Table {
  return new Table(schema.map(({ name, type }) => ({ name, type, values: [] })));
}

export function takeRows(table: Table, rows: readonly number[]): Table {
  const columns = table.columns.map((column) => ({ ...column, values: rows.map((row) => column.values[row]!) }));
  return new Table(columns, rows.length);
}

/** The rows of `top`, then those of `bottom`, which has the same columns. */
export function stackRows(top: Table, bottom: Table): Table {
  return new Table(
    top.columns.map((column, i) => ({ ...column, values: column.values.concat(bottom.columns[i]!.values) })),
  );
}
