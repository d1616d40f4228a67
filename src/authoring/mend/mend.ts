import type { Grid } from '../../read/grid.js';
import { parseHeader } from '../../read/header.js';
import type { Workspace } from '../../session/workspace.js';

/** A table in terms of the one that is written. Text that is undefined stays as it is there. */
export interface TableMend {
  readonly kind: 'table';
  readonly columns: readonly { readonly from?: number; readonly header?: string }[];
  readonly rows: readonly { readonly from?: number; readonly cells: readonly (string | undefined)[] }[];
  readonly isOrdered: boolean;
}

/** What would make a failing expectation pass: its table, its doc string, or the count or last value of its sentence. */
export type Mend =
  | TableMend
  | { readonly kind: 'paste'; readonly text: string; readonly isOrdered: boolean }
  | { readonly kind: 'count'; readonly count: number }
  | { readonly kind: 'value'; readonly text: string };

/** Throws the reason, if the expectation cannot be mended. */
export type Mender = (workspace: Workspace) => Promise<Mend>;

export function applyMend(grid: Grid, { columns, rows }: TableMend): Grid {
  const headers = columns.map(({ from, header }) =>
    header === undefined ? grid.headers[from!]! : parseHeader(header),
  );
  const cellsOf = (row: TableMend['rows'][number]): string[] =>
    row.cells.map((cell, i) => cell ?? grid.rows[row.from!]![columns[i]!.from!]!);
  return { ...grid, headers, rows: rows.map(cellsOf), lines: undefined };
}

/** The same for two mends that make the same expectation. */
export function signatureOf(mend: Mend | undefined): string {
  if (mend?.kind !== 'table' && mend?.kind !== 'paste') return JSON.stringify(mend ?? null);
  const lines =
    mend.kind === 'paste' ? mend.text.split('\n') : [mend.columns, ...mend.rows].map((part) => JSON.stringify(part));
  return (mend.isOrdered ? lines : lines.sort()).join('\n');
}
