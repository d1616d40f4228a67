import { FramespecError } from '../../text/error.js';

const MEGABYTE = 1000 ** 2;

export const LARGEST_FILE = 2000 * MEGABYTE;
/** For a file that the engine cannot read itself, and whose cells must all be held as JavaScript text. */
export const LARGEST_IN_MEMORY = 200 * MEGABYTE;

export function checkSize(bytes: number, limit: number, subject = 'It has'): void {
  if (bytes <= limit) return;
  const size = limit >= LARGEST_FILE ? `${limit / 1000 / MEGABYTE} GB` : `${limit / MEGABYTE} MB`;
  const remedy =
    limit === LARGEST_FILE ? 'Use a smaller file.' : 'Use a smaller file, or Parquet, or plain CSV in UTF-8.';
  throw new FramespecError(`${subject} more than ${size}, which is the limit. ${remedy}`);
}

export function emptyFile(): FramespecError {
  return new FramespecError('It is empty. Give it at least a header, such as id,name.');
}
