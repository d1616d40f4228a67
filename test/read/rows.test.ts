import { expect } from 'chai';
import { readRows, rereadColumn } from '../../src/read/rows.js';
import { parseType } from '../../src/read/type.js';
import { typeName } from '../../src/table/types.js';
import { refuses, table } from '../support/tables.js';

const zone = 'UTC';
const column = (...values: unknown[]) => values.map((a) => ({ a }));

describe('rows from JavaScript', () => {
  const inferred: [unknown[], string][] = [
    [[1, undefined], 'Int'],
    [[1, 2 ** 40], 'Long'],
    [[1, 2n], 'Long'],
    [[1, 0.5], 'Double'],
    [[2 ** 53], 'Double'],
    [['1'], 'String'],
    [[new Date(0)], 'TimestampTz'],
    [[[1], []], 'Array<Int>'],
    [[new Map([['k', true]])], 'Map<String,Boolean>'],
    [[{ x: 1 }, { y: 'b' }], 'Struct<x:Int,y:String>'],
  ];
  for (const [values, type] of inferred) {
    it(`infers ${type}`, () => expect(readRows(column(...values), { zone }).schema[0]!.type).to.equal(type));
  }

  it('prefers a known type only when every value fits it exactly', () => {
    const preferred = table('| A:Decimal(5,2) |').columns;
    expect(readRows(column(1.5, '2.25'), { zone, preferred }).rows()).to.deep.equal(column('1.50', '2.25'));
    expect(readRows(column(1.005), { zone, preferred }).schema[0]!.type).to.equal('Double');
  });

  it('holds rows to a definition', () => {
    const definition = table('| a:Int |').columns;
    expect(readRows(column('5'), { zone, definition }).rows()).to.deep.equal(column(5));
    refuses(() => readRows(column(1, 1.5), { zone, definition }), 'Row 2, column "a"', 'would round');
    refuses(() => readRows(column(true), { zone, definition }), 'the boolean true does not fit Int');
  });

  it('reads a column again in another family, but never text as a whole number', () => {
    const reread = (values: unknown[], type: string) => {
      const again = rereadColumn(readRows(column(...values), { zone }).columns[0]!, parseType(type), zone);
      return again && typeName(again.type);
    };
    expect(reread([1], 'Decimal(5,2)')).to.equal('Decimal(5,2)');
    expect(reread([1.5], 'Int')).to.equal('Double');
    expect(reread(['2024-01-05'], 'Date')).to.equal('Date');
    expect(reread([null], 'Boolean')).to.equal('Boolean');
    expect(reread(['1'], 'Int')).to.equal(undefined);
    expect(reread([1], 'String')).to.equal(undefined);
  });

  it('refuses what a table cannot hold', () => {
    const loop: unknown[] = [];
    loop.push(loop, loop);
    refuses(() => readRows(column(1, 'a'), { zone }), 'Column "a"', 'the number 1', 'the text "a"');
    refuses(() => readRows(column(Promise.resolve(1)), { zone }), 'Await it');
    refuses(() => readRows(column(new Date(NaN)), { zone }), 'an invalid Date');
    refuses(() => readRows(column(loop), { zone }), '32 levels');
    refuses(() => readRows([[1]], { zone }), 'Row 1 is an array');
    refuses(() => readRows([{ id: 1 }, { ID: 2 }], { zone }), 'two letter cases');
  });

  it('hands out copies', () => {
    const given = table('| xs:Array<Int> | __proto__:Int |\n| [1] | 2 |');
    (given.rows()[0]!.xs as number[]).push(2);
    expect(Object.entries(given.rows()[0]!)).to.deep.equal([
      ['xs', [1]],
      ['__proto__', 2],
    ]);
  });
});
