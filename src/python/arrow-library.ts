import { createRequire } from 'node:module';
import type * as Flechette from '@uwdata/flechette';

/** The Arrow library, loaded on first use. */
export function arrow(): typeof Flechette {
  return createRequire(import.meta.url)('@uwdata/flechette') as typeof Flechette;
}

/** With these, no value passes through a JavaScript number that cannot hold it. */
export const EXACT = { useBigInt: true, useBigIntTimestamp: true, useDecimalInt: true };
export const MILLIS_PER_DAY = 86_400_000;
