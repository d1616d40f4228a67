import { expect } from 'chai';
import { readInputCell } from '../../src/read/cell.js';
import { compareExact, parseExact } from '../../src/table/decimal.js';
import { printValue } from '../../src/table/print-value.js';
import { type DataType, isNumeric, isTemporal, typeName, type Value } from '../../src/table/types.js';
import { attempt } from '../../src/text/error.js';
import { anyPresentValue, anyScalarType, anyText, anyType, fc } from '../support/arbitraries.js';
import { column } from './generated.js';

/** A value is of its type when it reads back from its cell. */
function expectOfType({ type, values }: { type: DataType; values: readonly Value[] }) {
  const unsigned = (value: Value) => (value === 0 ? 0 : value);
  for (const value of values) {
    expect(unsigned(readInputCell(printValue(value, type), type, 'UTC'))).to.deep.equal(unsigned(value));
  }
}

function order(a: Value, b: Value): number {
  if (typeof a === 'string') return compareExact(parseExact(a)!, parseExact(b as string)!);
  return a! < b! ? -1 : a! > b! ? 1 : 0;
}

describe('generated values', () => {
  it('are of their type, and depend on their row but not on where the table starts', () => {
    fc.assert(
      fc.property(anyType(), anyText, fc.nat(5), (type, seed, firstRow) => {
        const generated = column(typeName(type), 'RAND NULLS(20%)', 6, { seed });
        expect(typeName(generated.type)).to.equal(typeName(type));
        expectOfType(generated);
        const rest = column(typeName(type), 'RAND NULLS(20%)', 6 - firstRow, { seed, firstRow });
        expect(rest.values).to.deep.equal(generated.values.slice(firstRow));
      }),
    );
  });

  it('stay within any bounds', () => {
    const anyRange = anyScalarType
      .filter((type) => isNumeric(type) || isTemporal(type))
      .chain((type) => {
        const bound = anyPresentValue(type).filter((value) => typeof value !== 'number' || Number.isFinite(value));
        return fc.tuple(fc.constant(type), bound, bound, fc.constantFrom('-', ' - ', '..'));
      });
    fc.assert(
      fc.property(anyRange, ([type, a, b, separator]) => {
        const bounds = [a, b].sort(order);
        const range = bounds.map((bound) => printValue(bound, type)).join(separator);
        const generated = column(typeName(type), `RAND(${range})`, 10);
        expectOfType(generated);
        for (const value of generated.values) {
          expect(order(bounds[0]!, value)).to.be.at.most(0);
          expect(order(value, bounds[1]!)).to.be.at.most(0);
        }
      }),
    );
  });

  it('are of their type or refused with our own error, for any text as the mode', () => {
    const piece = fc.oneof(
      fc.constantFrom(...'( ) - .. . , 1 25 -0 1e999 0.5 2024-01-05 10:00 NULL t.x % word.noun'.split(' ')),
      anyText,
    );
    const pieces = fc.array(piece, { maxLength: 4 }).map((parts) => parts.join(''));
    const call = fc
      .tuple(
        fc.constantFrom('RAND', 'seq', 'ONEOF', 'REF', 'FAKE', 'NULLS'),
        pieces,
        fc.oneof(fc.constantFrom('', ' NULLS(5%)'), pieces),
      )
      .map(([name, argument, rest]) => `${name}(${argument})${rest}`);
    fc.assert(
      fc.property(anyType(1), fc.oneof(pieces, call, call), (type, mode) => {
        const generated = attempt(() => column(typeName(type), mode, 2));
        if (generated) expectOfType(generated);
      }),
      { numRuns: Math.max(2000, fc.readConfigureGlobal().numRuns ?? 0) },
    );
  });
});
