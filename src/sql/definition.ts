import type { Field } from '../table/types.js';
import type { Span } from './source.js';
import type { TableName } from './table-name.js';

export interface ColumnDefinition extends Field {
  /** The SQL expression after DEFAULT. */
  readonly default?: Span;
  /** The SQL expression of a computed column: `GENERATED ALWAYS AS (price * units)`. */
  readonly computed?: Span;
  /** SERIAL, an identity, or a default that draws on a sequence. */
  readonly counter?: { readonly start: bigint; readonly step: bigint };
}

/** What a CREATE TABLE says, in no engine's spelling. */
export interface TableDefinition {
  readonly name: TableName;
  readonly columns: readonly ColumnDefinition[];
  /** The column names of the primary key and of each unique constraint. */
  readonly keys: readonly (readonly string[])[];
}
