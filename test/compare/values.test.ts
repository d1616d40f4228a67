import { expect } from 'chai';
import { isExact, readExpectation } from '../../src/compare/expectation.js';
import { compareToCell } from '../../src/compare/value-order.js';
import { refuses } from '../support/tables.js';
import { differenceOf, fails, gridOf, passes, tableOf } from './support.js';

const PARIS = { zone: 'Europe/Paris' };

describe('comparing values', () => {
  // The actual type and cell, the rest of the expected header, a cell that matches and one that does not.
  const cases = [
    ['Long', '9007199254740993', ':Long', '9007199254740993', '9007199254740992'],
    ['Long', '5', ':Byte', '5', 'NULL'],
    ['Int', '2', '', '2.0', '1.5'],
    ['Int', '2', '', '2', '99999999999'],
    ['Decimal(3,2)', '0.33', '', '0.330', '0.3333'],
    ['Decimal(3,1)', '1.5', ':Decimal(9,4)', '1.50', '1.5001'],
    ['Decimal(4,0)', '100', ':Decimal', '100.0', '1'],
    ['String', '1', '', '1', '1.0'],
    ['String', 'NULL', '', 'null', '"NULL"'],
    ['Binary', '0x6869', '', '"hi"', '0x68'],
    ['Boolean', 'true', '', 'yes', 'no'],
    ['Date', '2024-04-03', ':Date(dd/MM/yyyy)', '03/04/2024', '04/03/2024'],
    ['Double', '1', '', '1.0000000009', '1.000000002'],
    ['Double', '0.1', ':Float', '0.10000005', '0.100001'],
    ['Float', '0.1', ':Double', '0.10000005', '0.100001'],
    ['Float', '1e-45', '', '1e-45', '3e-45'],
    ['Double', '-0.0', '', '0', '1e-300'],
    ['Double', 'NaN', ' ±1e300', 'NaN', '0'],
    ['Double', 'Infinity', ' ±200%', 'Infinity', '1e308'],
    ['Double', '1', ' ±200%', '%ANY%', 'Infinity'],
    ['Double', '1.1', ' ±0.1', '1.0', '0.9999'],
    ['Double', '1e12', ' ±0.01', '1000000000000.01', '1000000000000.02'],
    ['Double', '0.30000000000000004', ' ±0', '0.30000000000000004', '0.3'],
    ['Float', '100000.1', ' ±0.1', '100000', '99999.9'],
    ['Float', '10000001', ' ±0.5', '10000001.5', '10000000'],
    ['Long', '9007199254740993', ' ±1', '9007199254740992', '9007199254740991'],
    ['Decimal(5,2)', '-110', ' +/- 10%', '-100', '-99.99'],
    ['Int', '90', ' ±10%', '100', '81'],
    ['Timestamp', '2024-01-01 00:00:02', ' ±2s', '2024-01-01 00:00:00', '2024-01-01 00:00:04.000001'],
    ['Date', '2024-01-02', ' ±1d', '2024-01-01', '2024-01-04'],
    ['Time', '10:00:00', ' ±1min', '10:01:00', '10:01:01'],
    ['Array<Double>', '[NaN, -0.0, 0.30000000000000004]', '', '[NaN, 0, 0.3]', '[NaN, 0]'],
    ['Array<String>', '["a,b", c]', '', '["a,b", %ANY%]', '[a, "b,c"]'],
    ['Array<Int>', '[1, 1, 2]', ' any order', '[2, 1, 1]', '[2, 2, 1]'],
    ['Array<Int>', '[1, 2]', ' any order', '[%ANY%, 1]', '[%ANY%, 3]'],
    ['Array<Array<Int>>', '[[1, 2], [3]]', ' any order', '[[3], [2, 1]]', '[[1], [3, 2]]'],
    ['Array<Array<Int>>', '[[1, 5], [2, 1]]', ' any order', '[[%ANY%, 1], [1, 2]]', '[[%ANY%, 5], [1, 5]]'],
    ['Map<String,Int>', '{a -> 1, b -> 2}', '', '{b -> 2, a -> 1}', '{b -> 1, a -> 2}'],
    ['Map<Int,Int>', '{1 -> 10}', ' ±1', '{1 -> 11}', '{2 -> 10}'],
    ['Map<String,Int>', '{a -> 1, b -> 2}', '', '{%ANY% -> 2, a -> %ANY%}', '{%ANY% -> 1, a -> %ANY%}'],
    ['Struct<a:Int,b:Int>', '{1, 2}', ':Struct<B:Long,A:Long>', '{2, 1}', '{1, 2}'],
    ['Struct<a:Int,b:Date>', '{1, 2024-01-01}', ' ±1', '{2, 2024-01-01}', '{1, 2024-01-02}'],
    ['Struct<a:Int>', '{NULL}', '', '{NULL}', 'NULL'],
  ] as const;
  for (const [type, value, header, right, wrong] of cases) {
    it(`takes ${right} and not ${wrong} under x${header} for the ${type} ${value}`, () => {
      passes([`x:${type}`, value], [`x${header}`, right]);
      fails([`x:${type}`, value], [`x${header}`, wrong], '1 changed');
    });
  }

  it('compares Timestamp with TimestampTz in the zone', () => {
    passes(['x:TimestampTz', '2024-06-01T10:00:00Z'], ['x:Timestamp', '2024-06-01 12:00:00'], PARIS);
    passes(['x:Timestamp', '2024-06-01 12:00:00'], ['x:TimestampTz', '2024-06-01T10:00:00Z'], PARIS);
    fails(['x:TimestampTz', '2024-06-01T10:00:00Z'], ['x:Timestamp', '2024-06-01 10:00:00'], '1 changed', PARIS);
  });

  it('tells apart two instants that show the same time', () => {
    const actual = ['x:TimestampTz', '2024-10-27T02:30:00+02:00'];
    fails(actual, ['x:Timestamp', '2024-10-27T02:30:00+01:00'], ['+01:00 → ', '+02:00'], PARIS);
    passes(actual, ['x:Timestamp', '2024-10-27 02:30:00'], PARIS);
  });

  const mistakes = [
    ['Decimal(9,3)', 'x:Decimal(5,2)', '1.005', 'Row 1, column "x": "1.005" has more than 2 decimals'],
    ['Int', 'x', 'abc', 'Row 1, column "x": "abc" is not a number, and the column is Int'],
    ['Int', 'x', '%RAND%', 'belongs in an input'],
    ['Int', 'x any order', '1', 'Column "x": "any order" applies to the elements of arrays'],
    ['String', 'x ±1', 'a', '±1 applies to numbers and times, and the column is String'],
    ['Map<Int,String>', 'x ±1', '{}', 'applies to numbers and times'],
    ['Timestamp', 'x ±2', 'NULL', '±2 needs a unit of time'],
    ['Date', 'x ±2%', 'NULL', 'needs a unit of time'],
    ['Double', 'x ±2s', '1', '±2s is a span of time'],
  ] as const;
  for (const [type, header, cell, says] of mistakes) {
    it(`refuses ${cell} under ${header} against ${type}`, () => {
      refuses(() => differenceOf([`x:${type}`], [header, cell]), says);
    });
  }

  it('knows which columns match by plain equality', () => {
    const actual = tableOf(['a:Int | b:Double | c:Int | d:Array<Int> | e:Array<Int> | f:Map<Int,Int>']);
    const expected = gridOf(['a | b | c ±1 | d | e any order | f', '1 | 1 | 1 | [%ANY%] | [] | {}']);
    const exact = readExpectation(expected, actual.columns, 'UTC').columns.filter(isExact);
    expect(exact.map(({ name }) => name)).to.deep.equal(['a']);
  });
});

describe('comparing a value with one in a sentence', () => {
  const against = (type: string, value: string, cell: string) => {
    const [column] = tableOf([`x:${type}`, value]).columns;
    return compareToCell(column!.values[0]!, column!.type, cell, 'UTC');
  };
  const cases = [
    ['Int', '6', '6.0', true, 0],
    ['Int', '6', '6.5', false, -1],
    ['Long', '9007199254740993', '9007199254740992', false, 1],
    ['Decimal(3,2)', '0.33', '0.3333', false, -1],
    ['Double', '0.30000000000000004', '0.3', true, 0],
    ['Float', '0.1', '0.1', true, 0],
    ['Double', 'Infinity', '1e308', false, 1],
    ['Double', 'NaN', 'NaN', true, undefined],
    ['Int', 'NULL', 'null', true, undefined],
    ['Int', 'NULL', '0', false, undefined],
    ['String', '😀', '\uFFFD', false, 1],
    ['String', 'a', '%ANY%', false, 1],
    ['Date', '2024-01-02', '2024-01-10', false, -1],
    ['Boolean', 'true', 'false', false, 1],
    ['Binary', '0x01', '0x02', false, -1],
    ['Array<Int>', '[1]', '[1]', true, undefined],
  ] as const;
  for (const [type, value, cell, equal, order] of cases) {
    it(`places the ${type} ${value} against ${cell}`, () => {
      expect(against(type, value, cell)).to.deep.equal({ equal, order });
    });
  }

  it('refuses a cell of another family', () => {
    refuses(() => against('Int', '1', 'one'), '"one" is not a number, and the column is Int');
  });
});
