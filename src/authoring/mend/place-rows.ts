/**
 * The lines with their rows replaced. What stood between two rows, such as a comment, stays with the row below it, or
 * with the next that is left. `rowLines` are the old rows' positions, and `start` is where they begin, with what belongs to the first.
 */
export function placeRows<Line>(
  lines: readonly Line[],
  rowLines: readonly number[],
  rows: readonly { readonly from?: number; readonly line: Line }[],
  start: number,
): Line[] {
  const end = (rowLines.at(-1) ?? start - 1) + 1;
  const above = new Map<number | undefined, Line[]>();
  let waiting: Line[] = [];
  rowLines.forEach((at, row) => {
    waiting.push(...lines.slice((rowLines[row - 1] ?? start - 1) + 1, at));
    if (!rows.some(({ from }) => from === row)) return;
    above.set(row, waiting);
    waiting = [];
  });
  return [
    ...lines.slice(0, start),
    ...rows.flatMap(({ from, line }) => [...(above.get(from) ?? []), line]),
    ...waiting,
    ...lines.slice(end),
  ];
}
