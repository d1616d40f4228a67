import { expect } from 'chai';
import { readInputCell } from '../../src/read/cell.js';
import { parseHeader } from '../../src/read/header.js';
import { readRows } from '../../src/read/rows.js';
import { parseType } from '../../src/read/type.js';
import { printValue } from '../../src/table/print-value.js';
import { typeName } from '../../src/table/types.js';
import { attempt } from '../../src/text/error.js';
import { anyTable, anyText, anyType, anyTypedValue, fc } from '../support/arbitraries.js';
import { table } from '../support/tables.js';

describe('printing and reading', () => {
  it('gives back any type', () => {
    fc.assert(fc.property(anyType(3), (type) => void expect(parseType(typeName(type))).to.deep.equal(type)));
  });

  it('gives back any value, with or without escapes', () => {
    fc.assert(
      fc.property(anyTypedValue, fc.boolean(), ({ type, value }, ascii) => {
        expect(readInputCell(printValue(value, type, { ascii }), type, 'UTC')).to.deep.equal(value);
      }),
      { numRuns: 3000 },
    );
  });

  it('gives back any table', () => {
    fc.assert(
      fc.property(anyTable(), (given) => void expect(table(given.toString()).columns).to.deep.equal(given.columns)),
    );
  });

  it('gives back any table through JavaScript rows', () => {
    fc.assert(
      fc.property(anyTable({ minRows: 1 }), (given) => {
        expect(readRows(given.rows(), { zone: 'UTC', definition: given.columns }).columns).to.deep.equal(given.columns);
      }),
    );
  });

  it('answers any damaged cell or header with a value or our own error', () => {
    const damaged = fc.tuple(anyTypedValue, anyText, fc.nat(), fc.nat(3));
    fc.assert(
      fc.property(damaged, ([{ type, value }, junk, position, cut]) => {
        const damage = (text: string) => {
          const start = position % (text.length + 1);
          return text.slice(0, start) + junk + text.slice(start + cut);
        };
        // `attempt` lets every other error through.
        const read = attempt(() => readInputCell(damage(printValue(value, type)), type, 'UTC'));
        if (read !== undefined) expect(printValue(read, type)).to.be.a('string');
        attempt(() => parseHeader(damage(`a:${typeName(type)} ±1`)));
      }),
      { numRuns: 2000 },
    );
  });
});
