import { FramespecError } from '../../text/error.js';
import { quote } from '../../text/wording.js';
import { type Grid, gridFromCells } from '../grid.js';

/** Reads a table written as in Gherkin or Markdown. */
export function gridFromText(text: string): Grid {
  const lines = text
    .split(/\r\n|\r|\n/)
    .map((line, i) => ({ text: line.trim(), number: i + 1 }))
    .filter((line) => line.text !== '' && !line.text.startsWith('#'));
  const grid = gridFromCells(lines.map((line) => cellsOfLine(line.text)));
  return { ...grid, lines: lines.slice(lines.length - grid.rows.length).map((line) => line.number) };
}

function cellsOfLine(line: string): string[] {
  if (!/^\|.*\|$/s.test(line))
    throw new FramespecError(`${quote(line)} is not a row of a table. Write it like | 1 | Ines |.`);
  return [...line.slice(1).matchAll(/((?:\\.|[^\\|])*)\|/gs)].map(([, cell = '']) =>
    cell.trim().replace(/\\([\\|n])/g, (_, escaped: string) => (escaped === 'n' ? '\n' : escaped)),
  );
}
