import type { GenerationContext } from '../../src/generate/context.js';
import { generateBatches } from '../../src/generate/rows.js';
import { readGeneratedSchema } from '../../src/generate/schema.js';
import { gridFromCells } from '../../src/read/grid.js';
import { requireColumn } from '../../src/table/columns.js';
import { printValue } from '../../src/table/print-value.js';
import type { Table } from '../../src/table/table.js';
import type { Column } from '../../src/table/types.js';

export type Changes = Partial<GenerationContext> & { from?: Table };

/** A context in which every reference is to the table `from`. */
export function context({ from, ...changes }: Changes = {}): GenerationContext {
  return {
    seed: '1',
    scenario: 'Restocking',
    table: 'shelves',
    zone: 'UTC',
    firstRow: 0,
    referenced: ({ table, column }) => requireColumn(from?.columns ?? [], column, table),
    ...changes,
  };
}

export const schema = (...rows: string[][]) => readGeneratedSchema(gridFromCells([['name', 'type', 'mode'], ...rows]));

export function column(type: string, mode: string, rows = 200, changes?: Changes): Column {
  const batches = [...generateBatches(schema(['x', type, mode]), rows, context(changes))];
  return { ...batches[0]!.columns[0]!, values: batches.flatMap((batch) => batch.columns[0]!.values) };
}

export function printed(type: string, mode: string, rows?: number, changes?: Changes): string[] {
  const generated = column(type, mode, rows, changes);
  return generated.values.map((value) => printValue(value, generated.type, { zone: changes?.zone }));
}

export const distinct = (type: string, mode: string, changes?: Changes) => [
  ...new Set(printed(type, mode, 300, changes)),
];
