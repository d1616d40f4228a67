import type { TableName } from '../../sql/table-name.js';
import type { Spelling } from '../engine.js';
import { identifier, literal, sqlType } from './literal.js';
import { SPARK_TOKENS } from './names.js';

export function qualifiedName(name: TableName): string {
  return name.map(identifier).join('.');
}

/** For an engine that knows tables by the names that the user gave them, and has no collations. */
export const SPARK_SPELLING: Spelling = {
  identifier,
  literal,
  cast: (expression, type) => `cast(${expression} as ${sqlType(type)})`,
  rowPosition: 'monotonically_increasing_id()',
  table: qualifiedName,
  byValue: (expression) => expression,
  tokens: SPARK_TOKENS,
};
