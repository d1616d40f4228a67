import { closeSync, mkdtempSync, openSync, readdirSync, readSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FramespecError, messageOf } from '../../text/error.js';
import { gunzipFile } from './archive.js';
import { checkSize, emptyFile, LARGEST_FILE } from './limits.js';

export interface TableFile {
  /** From the first bytes, since a name may be wrong. */
  readonly kind: 'text' | 'workbook' | 'parquet';
  /** One file, or the parts of a Parquet folder. */
  readonly paths: readonly [string, ...string[]];
  readonly size: number;
  /** In lower case, without any `.gz`. */
  readonly extension: string;
}

const PARQUET = '50415231';
const REFUSALS: readonly (readonly [RegExp, string])[] = [
  [/^d0cf11e0/, 'It is an old xls workbook, or one with a password. Save it as xlsx with no password, or as CSV.'],
  [
    /^(28b52ffd|425a683.3141|fd377a58|377abcaf|1f8b)/,
    'It is compressed in a way that Framespec does not read. Unpack it, or use gzip once.',
  ],
];

/** Hands `use` the file, unpacked if it was gzipped. */
export async function withTableFile<T>(path: string, use: (file: TableFile) => Promise<T>): Promise<T> {
  const extension = /\.(\w+)$/.exec(path.replace(/\.gz(ip)?$/i, ''))?.[1]?.toLowerCase() ?? '';
  if (statSync(path).isDirectory()) return use(parquetFolder(path));
  if (!firstBytes(path).startsWith('1f8b')) return use(describe(path, extension));
  const folder = mkdtempSync(join(tmpdir(), 'framespec-'));
  try {
    await gunzipFile(path, join(folder, 'unpacked'));
    return await use(describe(join(folder, 'unpacked'), extension));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function describe(path: string, extension: string): TableFile {
  const [start, { size }] = [firstBytes(path), statSync(path)];
  if (size === 0) throw emptyFile();
  const refusal = REFUSALS.find(([signature]) => signature.test(start));
  if (refusal) throw new FramespecError(refusal[1]);
  const isParquet = start.startsWith(PARQUET) && !['csv', 'tsv', 'txt'].includes(extension);
  const kind = isParquet ? 'parquet' : /^504b0[35]0[46]/.test(start) ? 'workbook' : 'text';
  if (kind === 'text' && ['parquet', 'xlsx', 'xlsm'].includes(extension))
    throw new FramespecError(`It is damaged, or not the ${extension} file that its name says. Save or copy it again.`);
  return { kind, paths: [path], size, extension };
}

/** Spark writes a table as a folder of parts. */
function parquetFolder(path: string): TableFile {
  const names = readdirSync(path).filter((name) => !/^[._]/.test(name));
  const [first, ...rest] = names.sort().map((name) => join(path, name));
  if (!first || !names.every((name) => name.endsWith('.parquet')) || readdirSync(path).includes('_delta_log'))
    throw new FramespecError(
      'It is a folder that holds more than Parquet files, such as partitions. Save the table without partitions, or read it in SQL with read_parquet.',
    );
  const size = [first, ...rest].reduce((sum, part) => sum + describe(part, 'parquet').size, 0);
  checkSize(size, LARGEST_FILE);
  return { kind: 'parquet', paths: [first, ...rest], size, extension: 'parquet' };
}

function firstBytes(path: string): string {
  const stats = statSync(path);
  if (!stats.isFile()) throw new FramespecError('It is not an ordinary file. Name one.');
  checkSize(stats.size, LARGEST_FILE);
  return readPart(path, 0, 8).toString('hex');
}

export function readPart(path: string, position: number, length: number): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
  } catch (error) {
    throw new FramespecError(`${messageOf(error)}. Check that you may read it and that no program has locked it.`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
