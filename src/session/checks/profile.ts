import { compareToCell } from '../../compare/value-order.js';
import type { Grid } from '../../read/grid.js';
import { readRecords } from '../../read/records.js';
import { unquoteName } from '../../read/sentence-list.js';
import { printValue } from '../../table/print-value.js';
import { at, FramespecError } from '../../text/error.js';
import { alignRows, escapeCell } from '../../text/layout.js';
import { count, list, quote } from '../../text/wording.js';
import { columnOf, type ColumnReference } from '../../transform/relation.js';
import type { Workspace } from '../workspace.js';
import { findOffenders, paragraph } from './evidence.js';
import { repeatedRows } from './quality.js';

const MEASURES = {
  rows: () => 'count(*)',
  nulls: (column: string) => `count(*) - count(${column})`,
  distinct: (column: string) => `count(distinct ${column})`,
  duplicates: (column: string) => `count(${column}) - count(distinct ${column})`,
  min: (column: string) => `min(${column})`,
  max: (column: string) => `max(${column})`,
};
type Measure = keyof typeof MEASURES;

const NAMES = Object.keys(MEASURES) as Measure[];
const MOST_FAULTS = 24;
const LONGEST_CELL = 200;

interface Claim {
  readonly column: ColumnReference;
  readonly measure: Measure;
  readonly cell: string;
}

export async function checkProfile(workspace: Workspace, table: string, grid: Grid): Promise<void> {
  const { engine, tables, zone } = workspace;
  const relation = await tables.find(table);
  const claims = readRecords(grid, ['column'], NAMES).flatMap((record) => {
    const column = columnOf(relation, unquoteName(record.column));
    return NAMES.flatMap((measure) =>
      record[measure] === undefined || record[measure] === '%ANY%' ? [] : [{ column, measure, cell: record[measure] }],
    );
  });
  if (claims.length === 0)
    throw new FramespecError(`The profile checks nothing. Give a value for any of ${list(NAMES)}.`);
  const measured = await engine.query([
    `select ${claims.map(({ column, measure }, i) => `${MEASURES[measure](column.sql)} as m${i}`).join(', ')} from ${relation.sql}`,
  ]);
  const faults = claims.flatMap((claim, i) => {
    const { type, values } = measured.columns[i]!;
    const { equal } = at(
      () => `The ${claim.measure} of ${quote(claim.column.name)}`,
      () => compareToCell(values[0]!, type, checkedCell(claim), zone),
    );
    return equal ? [] : [{ ...claim, actual: printValue(values[0]!, type, { zone }) }];
  });
  if (faults.length === 0) return;
  const rows = faults
    .slice(0, MOST_FAULTS)
    .map(({ column, measure, cell, actual }) =>
      [column.name, measure, cell, actual].map((text) => escapeCell(text.slice(0, LONGEST_CELL))),
    );
  throw new FramespecError(
    `The profile of the table ${quote(table)} differs in ${count(faults.length, 'figure')}.` +
      paragraph(alignRows([['column', 'measure', 'expected', 'actual'], ...rows]).join('\n')) +
      (await showRowsBehind(workspace, faults)),
  );
}

function checkedCell({ measure, cell }: Claim): string {
  if (cell !== '' || measure === 'min' || measure === 'max') return cell;
  throw new FramespecError('The cell is blank. Give a count, or %ANY% to leave it unchecked.');
}

/** The rows behind the first figure that has any. */
async function showRowsBehind(workspace: Workspace, faults: readonly Claim[]): Promise<string> {
  for (const { column, measure } of faults.slice(0, MOST_FAULTS)) {
    if (measure === 'rows') continue;
    const { relation } = column;
    const extreme = `select * from ${relation.sql} where ${column.sql} = (select ${MEASURES[measure](column.sql)} from ${relation.sql})`;
    const repeats = `select * from (${repeatedRows(relation, [column])}) repeats where ${column.sql} is not null`;
    const [words, query] = {
      nulls: ['is NULL', `select * from ${relation.sql} where ${column.sql} is null`],
      distinct: ['repeats', repeats],
      duplicates: ['repeats', repeats],
      min: ['is least', extreme],
      max: ['is greatest', extreme],
    }[measure];
    const offenders = await findOffenders(workspace, [query!]);
    if (offenders) return `\n\nWhere ${quote(column.name)} ${words}:${offenders.shown}`;
  }
  return '';
}
