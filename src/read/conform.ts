import { requireColumn } from '../table/columns.js';
import { Table } from '../table/table.js';
import { toJavaScript } from '../table/to-javascript.js';
import {
  type Column,
  type DataType,
  type Field,
  isNumeric,
  isTemporal,
  sameType,
  type Schema,
  typeName,
} from '../table/types.js';
import { FramespecError } from '../text/error.js';
import { quote } from '../text/wording.js';
import { readJavaScriptColumn } from './rows.js';

/** Gives each column the spelling and the type that it has in the table `owner`. A value that would change is an error. */
export function conform(table: Table, schema: Schema, owner: string, zone: string): Table {
  const columns = table.columns.map((column) =>
    conformColumn(column, requireColumn(schema, column.name, owner), owner, zone),
  );
  return new Table(columns, table.rowCount);
}

function conformColumn(column: Column, { name, type }: Field, owner: string, zone: string): Column {
  if (sameType(column.type, type)) return { name, type, values: column.values };
  if (!convertible(column.type, type) && !column.fromJavaScript && column.values.some((value) => value !== null)) {
    throw new FramespecError(
      `The column ${quote(name)} is ${typeName(column.type)} here, and ${typeName(type)} in the table ${quote(owner)}. ` +
        'Give it that type, or none.',
    );
  }
  const values = column.values.map((value) => toJavaScript(value, column.type));
  return readJavaScriptColumn(name, values, { zone, definition: [{ name, type }] });
}

function convertible(from: DataType, to: DataType): boolean {
  if (from.kind === 'Array' && to.kind === 'Array') return convertible(from.element, to.element);
  if (from.kind === 'String' && to.kind === 'Other') return true;
  return from.kind === to.kind || (isNumeric(from) && isNumeric(to)) || (isTemporal(from) && isTemporal(to));
}
