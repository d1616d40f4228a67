import { FramespecError } from '../../text/error.js';
import { quote } from '../../text/wording.js';
import { readDelimited } from '../files/delimited.js';
import type { Grid } from '../grid.js';
import { isGappedRule, readConsole, readGappedFrame } from './console.js';
import { checkFooters, isFooter } from './cut-short.js';
import { isDuckDb, readDuckDb } from './duckdb.js';
import { type Frame, isClosedRule, isOpenRule, readClosedFrame, readOpenFrame } from './frame.js';
import { isBlank, isChatter, type Line, lineError, linesOf } from './lines.js';
import { cutPolarsMarkdown, isMarkdownRule, readMarkdown } from './markdown.js';
import { readPandas } from './pandas.js';
import { gridOf, type Paste } from './paste.js';
import { readBorderless, readPipes, startsWithPipe } from './pipes.js';
import { isPolars, readPolars } from './polars.js';
import { isSpark, readSpark, refuseCutCells } from './spark.js';
import { isTypeRow } from './type-row.js';
import { readVertical, startsRecord } from './vertical.js';

/** Reads a table as a person typed it or a program printed it. The format is recognised. */
export function gridFromText(text: string): Grid {
  const lines = linesOf(text);
  return readDrawn(lines) ?? readUndrawn(lines);
}

/** Undefined when the text has neither rules nor rows between pipes. */
export function readDrawn(lines: readonly Line[]): Grid | undefined {
  if (lines.some(startsRecord)) return gridOf(readVertical(lines));
  if (lines.some(isClosedRule)) return gridOf(readFrame(readClosedFrame(lines)));
  const piped = lines.findIndex(startsWithPipe);
  const ruled = lines.findIndex((line, i) => i > 0 && isOpenRule(line) && !isBlank(lines[i - 1]!));
  if (ruled > 0 && (piped < 0 || (piped > ruled && lines[ruled - 1]!.text.includes('|'))))
    return gridOf(readFrame(readOpenFrame(lines)));
  const polars = cutPolarsMarkdown(lines);
  if (polars) return gridOf(readPolars(polars));
  const rule = lines.findIndex(isMarkdownRule);
  if (rule > 0 && (piped < 0 || rule <= piped + 1) && lines[rule - 1]!.text.includes('|')) return readMarkdown(lines);
  if (piped >= 0 && lines.slice(piped).some(isTypeRow)) return gridOf(readSpark(readBorderless(lines)));
  if (piped >= 0) return readBorderlessOrTyped(lines, piped);
  if (!lines.slice(1, 4).some(isGappedRule)) return undefined;
  return gridOf(readConsole(readGappedFrame(lines, (line) => isFooter(line) || isBlank(line))));
}

function readFrame(frame: Frame): Paste {
  if (isPolars(frame)) return readPolars(frame);
  if (isDuckDb(frame)) return readDuckDb(frame);
  return isSpark(frame) ? readSpark(frame) : readConsole(frame);
}

/** Rows of show() that lost their borders may still hold a cut cell. */
function readBorderlessOrTyped(lines: readonly Line[], header: number): Grid {
  const grid = readPipes(lines);
  if (/^\|( *[^ |][^|]*(?<! )\|)+$/.test(lines[header]!.text.trim()))
    refuseCutCells(grid.rows.map((cells, i) => ({ cells, line: grid.lines![i]! })));
  return grid;
}

function readUndrawn(lines: readonly Line[]): Grid {
  const content = lines.filter((line) => !isBlank(line) && !isChatter(line));
  const [first = lines[0]!] = content;
  if (/^(Empty set|\(0 rows\))/.test(first.text))
    throw lineError(
      first.number,
      `${quote(first.text)} names no columns. Write a header, or check that the table "is empty".`,
    );
  if (first.text.startsWith('shape: (') && /^Series/.test(content[1]?.text ?? ''))
    throw lineError(first.number, 'this is a Series, which has no header. Print series.to_frame().');
  const isDelimited = first.text.includes('\t') || (/[,;]/.test(first.text) && !/^ | {2}/.test(first.text));
  if (isDelimited) {
    const text = '\n'.repeat(lines[0]!.number - 1) + lines.map((line) => (isFooter(line) ? '' : line.text)).join('\n');
    const grid = readDelimited(text, { markers: /./, delimiter: first.text.includes('\t') ? '\t' : undefined });
    checkFooters(lines, grid.rows.length);
    return grid;
  }
  const pandas = first.text.includes('|') ? undefined : readPandas(lines);
  if (pandas) return gridOf(pandas);
  throw new FramespecError(
    `The text that starts with ${quote(first.text.trim())} is not a table that Framespec can read. Write each row like | 1 | Ines |, ` +
      'or paste what Spark, psql, mysql, DuckDB, Polars or pandas printed, with its spaces. For a pandas frame of several levels, print df.reset_index().to_markdown().',
  );
}
