import { isNullCell } from '../cell.js';
import { cellsOf, type Grid } from '../grid.js';

/** The cells of a column that hold a value, without the spaces around them. */
export function filledCells(grid: Grid, column: number): string[] {
  return cellsOf(grid, column)
    .map((cell) => cell.trim())
    .filter((cell) => cell !== '' && !isNullCell(cell) && !/^%.*%$/.test(cell));
}

/** All the answers that the cells give to a question of spelling. One answer settles it. */
export function answersOf<Answer>(cells: readonly string[], ask: (cell: string) => Answer | undefined): Answer[] {
  const answers = new Set(cells.map(ask));
  return [...answers].filter((answer) => answer !== undefined);
}

/** The answers of the columns that hold nothing but cells of one kind, and are not declared as text. */
export function answersOfTable<Answer>(
  grid: Grid,
  isOfKind: (cell: string) => boolean,
  ask: (cell: string) => Answer | undefined,
): Answer[] {
  const columns = grid.headers.flatMap(({ type }, i) => (type?.kind === 'String' ? [] : [filledCells(grid, i)]));
  return answersOf(columns.filter((cells) => cells.every(isOfKind)).flat(), ask);
}
