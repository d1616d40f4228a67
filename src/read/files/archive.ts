import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { FramespecError, messageOf } from '../../text/error.js';
import { zipLibrary } from './libraries.js';
import { checkSize, LARGEST_FILE, LARGEST_IN_MEMORY } from './limits.js';

/** Unpacks a gzipped file, and stops as soon as it passes the limit. */
export async function gunzipFile(path: string, target: string, limit = LARGEST_FILE): Promise<void> {
  const unpacker = createGunzip({ chunkSize: 2 ** 20 });
  async function* limited(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
    let size = 0;
    for await (const chunk of chunks) {
      checkSize((size += chunk.length), limit, 'It unpacks to');
      // No table holds a zero byte in every place, so this need not wait for the limit.
      if (chunk.length > 4096 && chunk.every((byte) => byte === 0))
        throw new FramespecError('It unpacks to binary data, not to text. Check the path, or unpack it yourself.');
      yield chunk;
    }
  }
  await pipeline(createReadStream(path), unpacker, limited, createWriteStream(target)).catch((error: unknown) => {
    throw asDamage(error, 'gzip file');
  });
}

/** The same zip archive with nothing compressed, so that a reader cannot be made to unpack more than the limit. */
export function inflateZip(bytes: Uint8Array, limit = LARGEST_IN_MEMORY): { names: string[]; stored: Uint8Array } {
  const { unzipSync, zipSync } = zipLibrary();
  try {
    let size = 0;
    unzipSync(bytes, { filter: ({ originalSize }) => ((size += originalSize), false) });
    checkSize(size, limit, 'It unpacks to');
    // No entry grows past the size that it states.
    const entries = unzipSync(bytes);
    return { names: Object.keys(entries), stored: zipSync(entries, { level: 0 }) };
  } catch (error) {
    throw asDamage(error, 'workbook');
  }
}

export function asDamage(error: unknown, kind: string): FramespecError {
  if (error instanceof FramespecError) return error;
  return new FramespecError(`It is a damaged ${kind} (${messageOf(error).split('\n')[0]}). Save or copy it again.`);
}
