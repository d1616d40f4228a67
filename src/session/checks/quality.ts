import { sql } from '../../sql/compose.js';
import { readExpression } from '../../sql/well-formed.js';
import { typeName } from '../../table/types.js';
import { FramespecError } from '../../text/error.js';
import { count, list, quote } from '../../text/wording.js';
import { commonTypeOf } from '../../transform/common-type.js';
import {
  columnList,
  type ColumnReference,
  columnsOf,
  type Names,
  type Relation,
  typedColumn,
} from '../../transform/relation.js';
import type { Workspace } from '../workspace.js';
import { findOffenders, firstRows, showOffenders } from './evidence.js';

/** Two NULLs are a repeat, as they are when tables are compared. */
export async function checkUnique(workspace: Workspace, table: string, names: Names): Promise<void> {
  const relation = await workspace.tables.find(table);
  const columns = columnsOf(relation, names);
  const offenders = await findOffenders(workspace, [repeatedRows(relation, columns)]);
  if (offenders)
    throw new FramespecError(
      `${subject(columns)} is not unique: ${count(offenders.count, 'row')} share a value with another.${offenders.shown}`,
    );
}

export function repeatedRows(relation: Relation, columns: readonly ColumnReference[]): string {
  const keys = columnList(columns);
  const same = columns.map((column) => `t.${column.sql} is not distinct from r.${column.sql}`).join(' and ');
  const repeated = `select ${keys} from ${relation.sql} group by ${keys} having count(*) > 1`;
  return `select t.* from ${relation.sql} t join (${repeated}) r on ${same} order by ${columns.map((column) => `t.${column.sql}`).join(', ')}`;
}

export async function checkNoNulls(workspace: Workspace, table: string, names: Names): Promise<void> {
  const relation = await workspace.tables.find(table);
  const columns = columnsOf(relation, names);
  const offenders = await findOffenders(
    workspace,
    sql`select * from ${relation.sql} where ${columns.map((column) => `${column.sql} is null`).join(' or ')}`,
  );
  if (offenders)
    throw new FramespecError(
      `${subject(columns)} has nulls: it is NULL in ${count(offenders.count, 'row')}.${offenders.shown}`,
    );
}

/** As with a foreign key, a row with a NULL in any of the columns is passed over. */
export async function checkReferences(
  workspace: Workspace,
  table: string,
  names: Names,
  otherTable: string,
  otherNames: Names,
): Promise<void> {
  const [child, parent] = [await workspace.tables.find(table), await workspace.tables.find(otherTable)];
  const [columns, targets] = [columnsOf(child, names), columnsOf(parent, otherNames)];
  if (columns.length !== targets.length) {
    throw new FramespecError(
      `${count(columns.length, 'column')} cannot be looked up in ${count(targets.length, 'column')}. List as many on each side.`,
    );
  }
  const same = columns.map((column, i) => {
    const type = commonTypeOf([column, targets[i]!], 'The columns cannot be compared');
    return `${typedColumn(column, 'c', type)} = ${typedColumn(targets[i]!, 'p', type)}`;
  });
  const present = columns.map((column) => `c.${column.sql} is not null`).join(' and ');
  const orphans = sql`select * from ${child.sql} c where ${present} and not exists (select 1 from ${parent.sql} p where ${same.join(' and ')})`;
  const offenders = await findOffenders(workspace, orphans);
  if (!offenders) return;
  throw new FramespecError(
    `${subject(columns)} has a value that does not appear in ${list(targets.map(({ name }) => quote(name)))} of the table ${quote(otherTable)}, ` +
      `in ${count(offenders.count, 'row')}.${offenders.shown}`,
  );
}

export async function checkEveryRow(workspace: Workspace, table: string, condition: string): Promise<void> {
  const relation = await workspace.tables.find(table);
  // The brackets keep the name from that of any column which the condition could mean.
  const verdict = relation.spelling.identifier('(condition)');
  const judged = sql`select *, ${readExpression(condition, 'the condition', relation.spelling.tokens)} as ${verdict} from ${relation.sql}`;
  const query = sql`select * from (${judged}) judged where cast(${verdict} as string) is distinct from 'true'`;
  const first = await firstRows(workspace, query);
  const { type, values } = first.columns.at(-1)!;
  // An engine would take any number but zero for true.
  if (type.kind !== 'Boolean')
    throw new FramespecError(
      `The condition ${quote(condition)} gives ${typeName(type)}, not true or false. Compare it with something.`,
    );
  const offenders = await showOffenders(workspace, query, first);
  if (!offenders) return;
  const note = values.includes(null)
    ? '\n\nA condition that is NULL does not satisfy. To allow it, add "or … is null".'
    : '';
  const verb = offenders.count === 1 ? 'does' : 'do';
  throw new FramespecError(
    `${count(offenders.count, 'row')} of the table ${quote(table)} ${verb} not satisfy ${quote(condition)}.${offenders.shown}${note}`,
  );
}

function subject(columns: readonly ColumnReference[]): string {
  return `The field ${quote(columns.map(({ name }) => name).join(', '))} of the table ${quote(columns[0]!.relation.name)}`;
}
