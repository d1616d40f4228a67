import { createHash } from 'node:crypto';

const WORD = 2 ** 32;
const SAFE = 2 ** 53;
const GOLDEN_RATIO = 0x9e3779b9;

/** Random numbers that are a function of the names and the row alone, so rows can be made in any order. */
export class Random {
  private readonly keys: readonly [number, number];
  private counter = 0;
  private salt = 0;

  constructor(...names: string[]) {
    const digest = createHash('sha256').update(JSON.stringify(names)).digest();
    this.keys = [digest.readInt32LE(0), digest.readInt32LE(4)];
  }

  /** Goes to the first of the row's numbers. */
  seek(row: number): this {
    this.counter = scramble(row ^ this.keys[0]);
    this.salt = scramble(this.counter ^ this.keys[1]);
    return this;
  }

  /** At least 0 and less than 1. */
  fraction(): number {
    return ((this.word() >>> 11) * WORD + this.word()) / SAFE;
  }

  /** A whole number from 0 to `size` - 1, each equally likely. The size is at most 2^32. */
  below(size: number): number {
    const fairWords = Math.floor(WORD / size) * size;
    for (;;) {
      const word = this.word();
      if (word < fairWords) return word % size;
    }
  }

  /** As `below`, for any size. */
  bigBelow(size: bigint): bigint {
    if (size <= WORD) return BigInt(this.below(Number(size)));
    for (;;) {
      let [drawn, possible] = [0n, 1n];
      for (; possible < size; possible <<= 32n) drawn = (drawn << 32n) | BigInt(this.word());
      if (drawn < possible - (possible % size)) return drawn % size;
    }
  }

  private word(): number {
    this.counter = (this.counter + GOLDEN_RATIO) | 0;
    return scramble(scramble(this.counter) ^ this.salt) >>> 0;
  }
}

// MurmurHash3's last step: one-to-one, and each bit of the input changes about half of the output.
function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
