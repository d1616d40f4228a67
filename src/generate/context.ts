import type { Column } from '../table/types.js';

/** The column that `REF(table.column)` draws from. */
export interface Reference {
  readonly table: string;
  readonly column: string;
}

/** All that generated values may depend on, besides their column. */
export interface GenerationContext {
  readonly seed: string;
  readonly scenario: string;
  readonly table: string;
  readonly zone: string;
  /** The number of rows that the table already has, so that an append continues where it left off. */
  readonly firstRow: number;
  referenced(reference: Reference): Column;
}
