import type { CsvError, Options } from 'csv-parse/sync';
import { FramespecError } from '../../text/error.js';
import type { SavedRow } from './layout.js';
import { csvLibrary } from './libraries.js';

export interface CsvRecord extends SavedRow {
  /** Which cells stood in quotes. Absent when the text has no quotes. */
  readonly quoted?: readonly boolean[];
}

const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_RECORDS = 100;

/** The delimiter that gives the most rows the same number of cells. */
export function findDelimiter(text: string, usual = ','): string {
  const sample = text.slice(0, 2 ** 18);
  const scores = DELIMITERS.map((delimiter) => {
    const options = { delimiter, to: SAMPLE_RECORDS, relax_quotes: true, skip_records_with_error: true };
    const lengths = (sample.includes(delimiter) ? parse(sample, options) : []).flatMap(({ cells }) =>
      cells.some(Boolean) ? [cells.length] : [],
    );
    const shares = lengths.map((length) => (length > 1 ? lengths.filter((other) => other === length).length : 0));
    const best = Math.max(0, ...shares);
    const fitsHeader = best > 0 && shares[0] === best;
    // A header that parts is enough, so that a ragged row is reported and not taken for one cell.
    return best * 2 < lengths.length && (lengths[0] ?? 1) === 1
      ? 0
      : (best + Number(fitsHeader)) / (lengths.length + 1);
  });
  const best = Math.max(...scores);
  return best === 0 ? usual : DELIMITERS[scores.indexOf(best)]!;
}

/** Quotes as RFC 4180 has them; failing that after a space, then as Spark escapes them, then stray ones as text. */
export function parseRecords(text: string, delimiter: string): CsvRecord[] {
  const styles: Options[] = [
    {},
    ...(delimiter !== '\t' && /[,;|] +"|" +[,;|\n]/.test(text) ? [{ trim: true }] : []),
    ...(text.includes('\\"') ? [{ escape: '\\' }] : []),
    { relax_quotes: true },
  ];
  let line = 1;
  for (const style of styles) {
    try {
      return parse(text, { ...style, delimiter }, (next) => (line = next));
    } catch (error) {
      if (!String((error as CsvError).code).match(/^(CSV_|INVALID_)/)) throw error;
    }
  }
  throw new FramespecError(`A quote opens in the row on line ${line}, and never closes. Close it, or write it as "".`);
}

function parse(text: string, options: Options, onLine?: (line: number) => void): CsvRecord[] {
  const records: CsvRecord[] = [];
  let [line, quoted]: [number, boolean[] | undefined] = [1, undefined];
  onLine?.(line);
  csvLibrary().parse(text, {
    ...options,
    record_delimiter: '\n',
    relax_column_count: true,
    ...(onLine && text.includes('"') && { cast: (cell, { quoting }) => ((quoted ??= []).push(quoting), cell) }),
    on_record: (cells, { lines }) => {
      records.push(
        line === 1 || records.length < 20 ? withWholeTypes({ cells, quoted, line }, options) : { cells, quoted, line },
      );
      [line, quoted] = [lines + 1, undefined];
      onLine?.(line);
      return null;
    },
  });
  return records;
}

/** People write `price:Decimal(8,2)` in a header without quotes. */
function withWholeTypes(record: CsvRecord, { delimiter }: Options): CsvRecord {
  const isOpen = (cell: string): boolean =>
    /:\s*(decimal|numeric|map|struct|array|date|time\w*)\s*[(<]/i.test(cell) &&
    cell.split(/[(<]/).length > cell.split(/[)>]/).length;
  if (delimiter !== ',' || !record.cells.some(isOpen)) return record;
  const cells: string[] = [];
  for (const cell of record.cells) cells.push(isOpen(cells.at(-1) ?? '') ? `${cells.pop()},${cell}` : cell);
  return cells.some(isOpen) ? record : { cells, line: record.line };
}
