/**
 * The lines with their rows replaced. What stood between two rows, such as a comment, stays with the row below it, or
 * with the next that is left. `rowLines` are the old rows' positions, and `fallback` is where rows go if there were none.
 */
export function placeRows<Line>(
  lines: readonly Line[],
  rowLines: readonly number[],
  rows: readonly { readonly from?: number; readonly line: Line }[],
  fallback: number,
): Line[] {
  const [start, end] = rowLines.length > 0 ? [rowLines[0]!, rowLines.at(-1)! + 1] : [fallback, fallback];
  const above = new Map<number | undefined, Line[]>();
  let waiting: Line[] = [];
  rowLines.forEach((at, row) => {
    waiting.push(...lines.slice((rowLines[row - 1] ?? at) + 1, at));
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
