import { findColumn } from '../table/columns.js';
import { Table } from '../table/table.js';
import type { Column } from '../table/types.js';
import { FramespecError } from '../text/error.js';
import { repeatedName } from '../text/names.js';
import { quote } from '../text/wording.js';
import { readJavaScriptColumn } from './rows.js';

/** A Danfo DataFrame. It is known by its shape, so Danfo need not be loaded, or even installed. */
export interface DanfoFrame {
  readonly $isSeries: boolean;
}

export function isDanfoFrame(value: unknown): value is DanfoFrame {
  return typeof value === 'object' && value !== null && '$isSeries' in value && '$columns' in value;
}

/** `inputs` are the columns that the frame was made from. Columns of their names take their types, where they fit. */
export function readDanfoFrame(frame: DanfoFrame, zone: string, inputs: readonly Column[] = []): Table {
  if (frame.$isSeries) throw new FramespecError('A Danfo Series is one column, not a table. Put it in a DataFrame.');
  // A frame has a property for each column, which hides its own when a column is called "values".
  const property = (name: string): unknown => Reflect.get(Object.getPrototypeOf(frame) as object, name, frame);
  const names = (property('columns') as unknown[]).map(String);
  const rows = (property('values') as unknown[]).map((row) => (Array.isArray(row) ? (row as unknown[]) : [row]));
  const repeated = repeatedName(names);
  if (repeated) throw new FramespecError(`The frame has two columns called ${quote(repeated)}. Rename one.`);
  const ragged = rows.findIndex((row) => row.length !== names.length);
  if (ragged >= 0)
    throw new FramespecError(
      `Row ${ragged + 1} of the frame has ${rows[ragged]!.length} values for ${names.length} columns. Give it one for each.`,
    );
  const columns = names.map((name, i) => {
    // Danfo fills gaps with NaN, as in a left merge. It is a number only in a column that came in with one.
    const keepsNaN = findColumn(inputs, name)?.values.some(Number.isNaN);
    const values = rows.map((row) => (!keepsNaN && Number.isNaN(row[i]) ? null : row[i]));
    return readJavaScriptColumn(name, values, { zone, preferred: inputs });
  });
  return new Table(columns);
}
