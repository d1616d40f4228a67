export { type CompareOptions, compareTables, type Difference, type ReadOptions, readTable } from './api.js';
export { openSession, type SessionOptions } from './session/open.js';
export type { Session } from './session/session.js';
export type { Settings } from './session/settings.js';
export type { TableData } from './session/table-data.js';
export type { Table } from './table/table.js';
export type { Row, RowValue } from './table/to-javascript.js';
export { FramespecError } from './text/error.js';
