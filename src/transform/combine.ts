import type { Sql } from '../sql/compose.js';
import { findColumn } from '../table/columns.js';
import { FramespecError } from '../text/error.js';
import { didYouMean } from '../text/names.js';
import { quote } from '../text/wording.js';
import { commonTypeOf } from './common-type.js';
import { columnOf, type Relation, typedColumn } from './relation.js';

const CANNOT = 'The tables cannot be combined';

/** Every row of every table, by column name. All must have the same columns, so that a slip cannot fill one with NULLs. */
export function combine(given: readonly Relation[]): Sql {
  // A table from an empty array has no columns, and adds nothing.
  const relations = given.filter(({ schema }) => schema.length > 0);
  const [first] = relations;
  if (!first) throw new FramespecError(`${CANNOT}: none of them has any column.`);
  for (const other of relations) {
    requireColumnsOf(first, other);
    requireColumnsOf(other, first);
  }
  const types = first.schema.map(({ name }) =>
    commonTypeOf(
      relations.map((relation) => columnOf(relation, name)),
      CANNOT,
    ),
  );
  const selects = relations.map((relation) => {
    const columns = first.schema.map(
      ({ name }, i) =>
        `${typedColumn(columnOf(relation, name), 't', types[i]!)} as ${relation.spelling.identifier(name)}`,
    );
    return `select ${columns.join(', ')} from ${relation.sql} t`;
  });
  return [selects.join(' union all ')];
}

function requireColumnsOf(model: Relation, other: Relation): void {
  const absent = model.schema.find(({ name }) => !findColumn(other.schema, name));
  if (!absent) return;
  const spare = other.schema.map(({ name }) => name).filter((name) => !findColumn(model.schema, name));
  throw new FramespecError(
    `${CANNOT}: ${quote(model.name)} has the column ${quote(absent.name)}, and ${quote(other.name)} does not.${didYouMean(absent.name, spare)} ` +
      'Select or add columns until they have the same ones.',
  );
}
