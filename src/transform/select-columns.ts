import { splitList, unquoteName } from '../read/sentence-list.js';
import type { Sql } from '../sql/compose.js';
import { findColumn } from '../table/columns.js';
import { columnOf, type Names, refuseClash, type Relation } from './relation.js';

/** `a, b as c`. */
export function selectColumns(relation: Relation, columns: Names): Sql {
  const isOneName = typeof columns === 'string' && findColumn(relation.schema, columns);
  const chosen = (isOneName ? [columns] : splitList(typeof columns === 'string' ? columns : columns.join(','))).map(
    (item) => {
      const [, source = item, alias] = findColumn(relation.schema, item)
        ? []
        : (/^(.+)\s+as\s+([^"`]+|".+"|`.+`)$/is.exec(item) ?? []);
      const column = columnOf(relation, unquoteName(source.trim()));
      return { column, name: alias === undefined ? column.name : unquoteName(alias) };
    },
  );
  refuseClash(
    chosen.map(({ name }) => name),
    (name) => `Rename one, as in "${name} as other_${name}".`,
  );
  return [
    `select ${chosen.map(({ column, name }) => `${column.sql} as ${relation.spelling.identifier(name)}`).join(', ')} from ${relation.sql}`,
  ];
}
