import { type DanfoFrame, isDanfoFrame, readDanfoFrame } from '../read/danfo-frame.js';
import { type Grid, gridFromCells } from '../read/grid.js';
import { describeValue } from '../read/javascript-value.js';
import { gridFromText } from '../read/printed/read.js';
import { readRows } from '../read/rows.js';
import { Table } from '../table/table.js';
import { FramespecError } from '../text/error.js';

/** A table whose cells are text: a printed table, or Cucumber's DataTable. */
export type CellTable = string | { raw(): readonly (readonly string[])[] };

/** A table in any of the forms that Framespec takes. */
export type TableData = Table | CellTable | readonly object[] | DanfoFrame;

export function toGrid(data: CellTable): Grid {
  if (typeof data === 'string') return gridFromText(data);
  if (typeof (data as Partial<typeof data> | undefined)?.raw === 'function') return gridFromCells(data.raw());
  const remedy =
    data instanceof Promise
      ? 'Await it first.'
      : 'Give a Table, an array of rows, a Danfo frame, a Gherkin data table or printed text.';
  throw new FramespecError(`A table is needed here, and this is ${describeValue(data)}. ${remedy}`);
}

/** Sorts the forms: cells still to be typed, a Table, or row objects. */
export function openData(data: TableData, zone: string): Grid | Table | unknown[] {
  if (isDanfoFrame(data)) return readDanfoFrame(data, zone);
  return data instanceof Table || Array.isArray(data) ? data : toGrid(data as CellTable);
}

export function openExpectation(data: TableData, zone: string): Grid | Table {
  const opened = openData(data, zone);
  return Array.isArray(opened) ? readRows(opened, { zone }) : opened;
}
