import type { Sql } from '../sql/compose.js';
import type { Relation } from './relation.js';

export function removeDuplicates(relation: Relation): Sql {
  return [`select distinct * from ${relation.sql}`];
}
