import { isLoose } from './axes.js';
import { Matching, NONE } from './matching.js';
import { RowIndex } from './row-index.js';
import type { Sides } from './sides.js';

/** The largest one-to-one pairing of rows that match. */
export function pairRows(sides: Sides): Matching {
  const seeded = pairEqualRows(sides);
  if (seeded.isFull || !sides.columns.some(isLoose)) return seeded;
  const index = new RowIndex(sides);
  const order = index.sweepOrder();
  seeded.fill(order, index.open);
  if (seeded.isFull) return seeded;
  // Keeping equal rows together gives the clearest diff, but where every row must shift a fresh sweep is far quicker.
  const swept = new Matching(sides.expectedCount, sides.actualCount);
  swept.fill(order, index.open);
  const best = swept.size > seeded.size ? swept : seeded;
  best.maximise(index.open);
  return best;
}

function pairEqualRows(sides: Sides): Matching {
  const { expected, actual, size } = sides.rowLabels;
  const first = new Int32Array(size).fill(NONE);
  const next = new Int32Array(actual.length);
  for (let row = actual.length - 1; row >= 0; row--) {
    next[row] = first[actual[row]!]!;
    first[actual[row]!] = row;
  }
  const matching = new Matching(expected.length, actual.length);
  expected.forEach((label, row) => {
    const partner = first[label]!;
    if (partner === NONE) return;
    matching.pair(row, partner);
    first[label] = next[partner]!;
  });
  return matching;
}

/** The actual rows that match any expected row. */
export function findMatchingRows(sides: Sides): number[] {
  const taken = new Uint8Array(sides.actualCount);
  const supply = new RowIndex(sides).open(taken);
  for (let row = 0; row < sides.expectedCount; row++) while (supply(row) !== NONE) sides.step();
  return [...taken.keys()].filter((row) => taken[row]);
}
