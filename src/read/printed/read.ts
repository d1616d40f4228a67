import { FramespecError } from '../../text/error.js';
import { quote } from '../../text/wording.js';
import { type Grid, gridFromCells } from '../grid.js';

/** Reads a table written as in Gherkin. */
export function gridFromText(text: string): Grid {
  const lines = text.split(/\r\n|\r|\n/).map((line) => line.trim());
  return gridFromCells(lines.filter((line) => line !== '' && !line.startsWith('#')).map(cellsOfLine));
}

function cellsOfLine(line: string): string[] {
  if (!/^\|.*\|$/s.test(line))
    throw new FramespecError(`${quote(line)} is not a row of a table. Write it like | 1 | Ines |.`);
  return [...line.slice(1).matchAll(/((?:\\.|[^\\|])*)\|/gs)].map(([, cell = '']) =>
    cell.trim().replace(/\\([\\|n])/g, (_, escaped: string) => (escaped === 'n' ? '\n' : escaped)),
  );
}
