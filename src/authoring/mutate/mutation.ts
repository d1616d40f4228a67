import type { Edit } from '../../text/edit.js';

/** Each kind, with the example that would tell it from the original. */
export const KINDS = {
  boundary: 'a row that is exactly on the boundary',
  comparison: 'a row that meets this comparison, and one that does not, with a check of which is kept',
  connective: 'a row that meets one side and not the other',
  condition: 'a row that fails this condition alone',
  join: 'a row with no partner in the other table',
  aggregate: 'a group of several rows with different values, one of them NULL',
  distinct: 'two rows that are the same',
  union: 'a row that both sides have',
  direction: 'two rows that differ in this key, and a check that depends on their order',
  partition: 'rows with different values of this key',
  coalesce: 'a row in which the first value is NULL',
  branch: 'a row that takes this branch',
  arithmetic: 'a row in which neither side is 0 or 1, and a check of the result',
  constant: 'a row at this value or just past it, or one whose result shows it',
} as const;

export type Kind = keyof typeof KINDS;

/** One change to a text. */
export interface Mutation extends Edit {
  readonly kind: Kind;
}
