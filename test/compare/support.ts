import { expect } from 'chai';
import { compare, type CompareOptions } from '../../src/compare/compare.js';
import { describeDifference } from '../../src/compare/describe.js';
import { type Grid, gridFromCells } from '../../src/read/grid.js';
import { readInput } from '../../src/read/input.js';
import { Table } from '../../src/table/table.js';

/** A table, or its lines with ` | ` between the cells. */
type Given = Table | readonly string[];
type Options = Partial<CompareOptions>;

export const gridOf = (lines: readonly string[]): Grid => gridFromCells(lines.map((line) => line.split(' | ')));
export const tableOf = (given: Given, zone = 'UTC') =>
  given instanceof Table ? given : readInput(gridOf(given), { zone });

export function differenceOf(actual: Given, expected: Given, options: Options = {}) {
  const wanted = expected instanceof Table ? expected : gridOf(expected);
  return compare(tableOf(actual, options.zone), wanted, { zone: 'UTC', ...options });
}

export function messageOf(actual: Given, expected: Given, options: Options = {}) {
  const difference = differenceOf(actual, expected, options);
  return difference && describeDifference(difference, { subject: 'The table "t"', colour: false });
}

export function passes(actual: Given, expected: Given, options: Options = {}): void {
  expect(messageOf(actual, expected, options)).to.equal(undefined);
}

export function fails(actual: Given, expected: Given, says: string | string[], options: Options = {}): string {
  const message = messageOf(actual, expected, options) ?? expect.fail('It passed, but must fail.');
  for (const text of [says].flat()) expect(message).to.include(text);
  return message;
}
