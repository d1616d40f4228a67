import { expect } from 'chai';
import { typeName } from '../../src/table/types.js';
import { refuses, table } from '../support/tables.js';
import { column, distinct, printed } from './generated.js';

describe('RAND', () => {
  it('gives positive numbers whose products fit their type', () => {
    for (const [type, most] of Object.entries({
      Byte: 127,
      Short: 32767,
      Int: 2 ** 31 - 1,
      Long: 2 ** 62,
      Float: 1e6,
    })) {
      const numbers = column(type, 'RAND', 2000).values.map(Number);
      expect(Math.min(...numbers), type).to.be.above(0);
      expect(Math.max(...numbers) ** 2, type).to.be.at.most(most);
    }
    expect(distinct('Decimal(1,1)', 'RAND').sort().join(' ')).to.equal('0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9');
  });

  it('rarely repeats text', () => {
    expect(new Set(column('String', 'RAND', 100_000).values).size).to.equal(100_000);
  });

  it('gives a bare Decimal two decimals at any depth', () => {
    expect(typeName(column('Array<Decimal>', 'RAND').type)).to.equal('Array<Decimal(21,2)>');
  });

  it('keeps a deeply nested value small', () => {
    expect(printed(`Int${'[]'.repeat(32)}`, 'RAND', 1)[0]!.length).to.be.below(2000);
  });
});

describe('RAND with a range', () => {
  const nines = '9'.repeat(37);
  for (const [type, range, ...values] of [
    ['Int', '2-4', '2', '3', '4'],
    ['Byte', '-3--1', '-3', '-2', '-1'],
    ['Int', '-1 .. 1', '-1', '0', '1'],
    ['Int', '7-7', '7'],
    ['Long', '9223372036854775806-9223372036854775807', '9223372036854775806', '9223372036854775807'],
    ['Decimal(38,0)', `${nines}8..${nines}9`, `${nines}8`, `${nines}9`],
    ['Decimal', '0.99-1', '0.99', '1.00'],
    ['Double', '1e-3-1e-3', '0.001'],
    ['String', '9-11', '9', '10', '11'],
    ['String', '2024-12-31..2025-01-01', '2024-12-31', '2025-01-01'],
    ['Date', '2024-02-28-2024-03-01', '2024-02-28', '2024-02-29', '2024-03-01'],
    ['Date(dd-MM-yyyy)', '31-12-2023 - 01-01-2024', '2023-12-31', '2024-01-01'],
    ['Time', '09:59:59-10:00', '09:59:59', '10:00:00'],
    ['Time', '10:00..10:00:00.000001', '10:00:00', '10:00:00.000001'],
    ['TimestampTz', '2024-01-01 10:00-02:00-2024-01-01 12:00:01', '2024-01-01 12:00:00Z', '2024-01-01 12:00:01Z'],
  ] as [string, string, ...string[]][]) {
    it(`covers ${range} as ${type}`, () => void expect(distinct(type, `RAND(${range})`)).to.have.members(values));
  }

  it('is uniform, also where the range is three quarters of all values', () => {
    for (const [type, mode, third] of [
      ['UInt', `RAND(0..${3 * 2 ** 30 - 1})`, 2 ** 30],
      ['ULong', `RAND(0..${3n * 2n ** 62n - 1n})`, 2 ** 62],
      ['Double', 'RAND(-1.5e308..1.5e308)', -0.5e308],
    ] as const) {
      const low = column(type, mode, 9000).values.filter((value) => Number(value) < third);
      expect(low.length, type).to.be.closeTo(3000, 200);
    }
  });

  it('refuses bounds that do not fit', () => {
    refuses(() => column('Int', 'RAND(5-1)'), 'Column "x", mode "RAND(5-1)"', 'RAND(1..5)');
    refuses(() => column('Byte', 'RAND(-200--1)'), '"-200" is outside the range of Byte');
    refuses(() => column('Int', 'RAND(1-2.5)'), '"2.5" is not a whole number');
    refuses(() => column('Date', 'RAND(2023-01-01-2023-02-29)'), '"2023-02-29" is not a day');
    refuses(() => column('Double', 'RAND(0..Infinity)'), 'finite bounds');
    refuses(() => column('Timestamp', 'RAND(2024-01-01..infinity)'), 'finite bounds');
    refuses(() => column('Boolean', 'RAND(0-1)'), 'Boolean has no range');
    for (const range of ['5', '1, 5', '0...5', '1..', 'NULL..5', 'a-z']) {
      refuses(() => column('String', `RAND(${range})`), 'is not a range');
    }
    refuses(() => column('Int', 'RAND(-5)'), 'is not a range');
  });
});

describe('SEQ', () => {
  it('counts in the terms of each type', () => {
    const types = ['Long', 'Float', 'Decimal(4,2)', 'Decimal', 'String', 'Date', 'Timestamp', 'Time'];
    expect(types.map((type) => printed(type, 'SEQ', 42).at(-1))).to.deep.equal([
      '42',
      '42.0',
      '42.00',
      '42',
      'forty-two',
      '2024-02-11',
      '2024-02-11 00:00:00',
      '00:00:41',
    ]);
  });

  it('goes day by day where the clocks skip midnight', () => {
    expect(printed('TimestampTz', 'SEQ', 3, { zone: 'America/Santiago', firstRow: 250 })).to.deep.equal([
      '2024-09-07 00:00:00-04:00',
      '2024-09-08 01:00:00-03:00',
      '2024-09-09 00:00:00-03:00',
    ]);
  });

  it('fills a type, and goes no further', () => {
    for (const [type, room, last] of [
      ['Byte', 127, '127'],
      ['Decimal(3,1)', 99, '99.0'],
      ['Float', 2 ** 24, '16777216.0'],
      ['Time', 86_400, '23:59:59'],
      ['Date', 2_913_174, '9999-12-31'],
    ] as const) {
      expect(printed(type, 'SEQ', 1, { firstRow: room - 1 })).to.deep.equal([last]);
      refuses(() => column(type, 'SEQ NULLS(100%)', 1, { firstRow: room }), `${type} has room for`, 'wider type');
    }
    refuses(() => column('Boolean', 'SEQ', 0), 'Boolean has no sequence');
  });
});

describe('ONEOF', () => {
  it("reads its items as cells of the column's type", () => {
    expect(new Set(column('String', 'ONEOF(a b, "c, d", NULL, "NULL", "")').values)).to.have.keys([
      'a b',
      'c, d',
      null,
      'NULL',
      '',
    ]);
    expect(distinct('Decimal', 'ONEOF(1, 2.50)')).to.have.members(['1.00', '2.50']);
    expect(distinct('Array<Int>', 'ONEOF([1, 2], [])')).to.have.members(['[1, 2]', '[]']);
    refuses(() => column('Int', 'ONEOF(1, 1.5)', 0), '"1.5" is not a whole number');
    refuses(() => column('String', 'ONEOF(a, %RAND%)'), 'cannot be an item');
  });
});

describe('REF', () => {
  const from = table('| id:Long | code | none:Int |\n| 300 | 007 | |\n| NULL | 1 | |\n| 2 | 1 | |\n| 2 | 1 | |');

  it('draws the values that are not NULL, in any type that holds them', () => {
    for (const type of ['Long', 'Int', 'String', 'Decimal']) {
      expect(distinct(type, 'REF(t.ID)', { from }), type).to.have.members(['2', '300']);
    }
  });

  it('does not depend on the order of the rows', () => {
    const reordered = table('| id:Long |\n| 2 |\n| 300 |');
    expect(column('Long', 'REF(t.id)', 50, { from })).to.deep.equal(
      column('Long', 'REF(t.id)', 50, { from: reordered }),
    );
  });

  it('refuses values that would change, and a column with none', () => {
    refuses(() => column('Byte', 'REF(t.id)', 0, { from }), '"300" is outside the range of Byte');
    refuses(() => column('Int', 'REF(t.code)', 1, { from }), '"007" does not fit Int');
    refuses(() => column('Int', 'REF(t.none)', 1, { from }), 'no values to draw from');
    const fine = table('| n:Decimal |\n| 0.12345678901234567891 |');
    refuses(() => column('Double', 'REF(t.n)', 1, { from: fine }), 'does not fit Double');
  });
});

describe('NULLS', () => {
  it('blanks about that share of the values, and leaves the others as they were', () => {
    const [whole, gapped] = [column('Int', 'RAND', 5000).values, column('Int', 'RAND NULLS(10%)', 5000).values];
    expect(gapped.filter((value) => value === null).length).to.be.closeTo(500, 80);
    expect(gapped.map((value, row) => value ?? whole[row])).to.deep.equal(whole);
    expect(distinct('Int', 'SEQ NULLS(100%)')).to.deep.equal(['NULL']);
    expect(distinct('Int', 'SEQ NULLS(0%)')).not.to.include('NULL');
  });
});
