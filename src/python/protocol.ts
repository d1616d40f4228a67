/** As framespec_worker/channel.py has it: a length, JSON, and the byte strings whose sizes the JSON lists. */
export interface Message<Body> {
  readonly body: Body;
  readonly blobs: readonly Uint8Array[];
}

// Whatever a wrapper script or a sitecustomize prints comes before this.
const GREETING = '\0framespec\0';

export function encodeMessage(body: object, blobs: readonly Uint8Array[]): Buffer {
  const text = Buffer.from(JSON.stringify({ ...body, sizes: blobs.map((blob) => blob.length) }));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(text.length);
  return Buffer.concat([length, text, ...blobs]);
}

/** Gathers the worker's output into messages. */
export class MessageReader {
  private chunks: Buffer[] = [];
  private size = 0;
  private needed = 0;
  isGreeted = false;

  /** A message, once it is whole. The worker sends one for each request, so there is never a second. */
  add(chunk: Buffer): Message<unknown> | undefined {
    this.chunks.push(chunk);
    if ((this.size += chunk.length) < this.needed) return undefined;
    let bytes = Buffer.concat(this.chunks);
    if (!this.isGreeted) {
      if (!bytes.includes(GREETING)) return undefined;
      bytes = bytes.subarray(bytes.indexOf(GREETING) + GREETING.length);
      this.isGreeted = true;
    }
    [this.chunks, this.size] = [[bytes], bytes.length];
    let end = (this.needed = 4 + (bytes.length < 4 ? 0 : bytes.readUInt32LE()));
    if (bytes.length < end) return undefined;
    const body = JSON.parse(bytes.toString('utf8', 4, end)) as { sizes: number[] };
    if (bytes.length < (this.needed = body.sizes.reduce((sum, size) => sum + size, end))) return undefined;
    [this.chunks, this.size, this.needed] = [[], 0, 0];
    // Arrow's buffers must be aligned, so each blob gets memory of its own.
    return { body, blobs: body.sizes.map((size) => new Uint8Array(bytes.subarray(end, (end += size)))) };
  }
}
