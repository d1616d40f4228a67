import { findColumn } from '../table/columns.js';
import { FramespecError } from '../text/error.js';
import { didYouMean } from '../text/names.js';
import { list, quote } from '../text/wording.js';
import type { Grid } from './grid.js';

/** The rows of a table that describes something, such as a schema, by their fixed headers. */
export function readRecords<Needed extends string, Optional extends string = never>(
  grid: Grid,
  needed: readonly Needed[],
  optional: readonly Optional[] = [],
): (Record<Needed, string> & Partial<Record<Optional, string>>)[] {
  const allowed = [...needed, ...optional].map((name) => ({ name }));
  const expected = `This table takes the headers ${list(needed)}${optional.length ? `, and any of ${list(optional)}` : ''}.`;
  const keys = grid.headers.map(({ name, type, tolerance, anyOrder }) => {
    const key = findColumn(allowed, name)?.name;
    if (!key)
      throw new FramespecError(
        `The header ${quote(name)} means nothing here.${didYouMean(name, [...needed, ...optional])} ${expected}`,
      );
    if (type || tolerance || anyOrder)
      throw new FramespecError(`The header ${quote(name)} takes no type or tolerance. ${expected}`);
    return key;
  });
  const absent = needed.find((name) => !keys.includes(name));
  if (absent) throw new FramespecError(`The header ${quote(absent)} is missing. ${expected}`);
  if (grid.rows.length === 0)
    throw new FramespecError('The table has a header and no rows, so it says nothing. Add a row.');
  return grid.rows.map(
    (row) => Object.fromEntries(keys.map((key, i) => [key, row[i]!])) as Record<Needed | Optional, string>,
  );
}
