import type { Spelling } from '../engine/engine.js';
import { requireColumn } from '../table/columns.js';
import type { Field, Schema } from '../table/types.js';

/** A named table, as far as building SQL over it needs to know. */
export interface Relation {
  /** As the user wrote it, for messages. */
  readonly name: string;
  readonly sql: string;
  readonly schema: Schema;
  readonly spelling: Spelling;
}

export interface ColumnReference extends Field {
  readonly sql: string;
}

export function columnOf(relation: Relation, name: string): ColumnReference {
  const column = requireColumn(relation.schema, name, relation.name);
  return { name: column.name, type: column.type, sql: relation.spelling.identifier(column.name) };
}
