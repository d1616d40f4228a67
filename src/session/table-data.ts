import { type Grid, gridFromCells } from '../read/grid.js';
import { describeValue } from '../read/javascript-value.js';
import { Table } from '../table/table.js';
import { FramespecError } from '../text/error.js';

/** Cucumber's DataTable, or anything else that gives a header row and rows of cells. */
export interface CellTable {
  raw(): readonly (readonly string[])[];
}

/** A table in any of the forms that a session takes. */
export type TableData = Table | CellTable | readonly object[];

export function toGrid(data: CellTable): Grid {
  if (typeof (data as Partial<CellTable> | undefined)?.raw === 'function') return gridFromCells(data.raw());
  throw new FramespecError(
    `A table is needed here, and this is ${describeValue(data)}. Give a Gherkin data table, a Table or an array of rows.`,
  );
}

/** Sorts the forms: cells still to be typed, a Table, or row objects. */
export function openData(data: TableData): Grid | Table | unknown[] {
  return data instanceof Table || Array.isArray(data) ? data : toGrid(data as CellTable);
}
