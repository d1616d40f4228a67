import { expect } from 'chai';
import { readExpectedCell, readInputCell, readSentenceValue } from '../../src/read/cell.js';
import { parseType } from '../../src/read/type.js';
import { toJavaScript } from '../../src/table/to-javascript.js';
import { ANY } from '../../src/table/types.js';
import { refuses } from '../support/tables.js';

const read = (type: string, cell: string, zone = 'UTC') =>
  toJavaScript(readInputCell(cell, parseType(type), zone), parseType(type));

describe('a cell', () => {
  const values: [string, string, unknown][] = [
    ['String', 'NULL', null],
    ['String', 'Null', 'Null'],
    ['String', '', ''],
    ['Int', '', null],
    ['String', '"null"', 'null'],
    ['String', '" a\\u00A0"', ' a\u00A0'],
    ['String', 'C:\\u0041', 'C:\\u0041'],
    ['String', '"', '"'],
    ['Boolean', 'YES', true],
    ['Boolean', 'f', false],
    ['Int', '1.0', 1],
    ['Long', '-9223372036854775808', -9223372036854775808n],
    ['Decimal(5,2)', '1.5', '1.50'],
    ['Decimal(5,2)', '-0.000', '0.00'],
    ['Decimal(2,2)', '.25', '0.25'],
    ['Double', '1.0E10', 1e10],
    ['Double', '-Infinity', -Infinity],
    ['Float', '0.1', 0.1],
    ['Date', '0001-01-01', '0001-01-01'],
    ['Date', '2024-02-29 00:00:00', '2024-02-29'],
    ['Date(dd/MM/yyyy)', '3/04/2024', '2024-04-03'],
    ['Date(d MMM yy)', '3 Sept 24', '2024-09-03'],
    ['Date(yyyyMMdd)', '20240403', '2024-04-03'],
    ['Time(h:mm a)', '12:05 am', '00:05:00'],
    ['Timestamp', '1969-12-31 23:59:59.999999', '1969-12-31T23:59:59.999999'],
    ['Timestamp', '2024-06-01T12:00:00+02:00', '2024-06-01T10:00:00'],
    ["TimestampTz(dd.MM.yyyy 'um' HH:mm XXX)", '01.06.2024 um 12:00 -01:30', '2024-06-01T13:30:00Z'],
    ['Binary', '[68 69]', Uint8Array.of(0x68, 0x69)],
    ['Binary', '"hi"', Uint8Array.of(0x68, 0x69)],
    ['Array<Int>', '[1, NULL]', [1, null]],
    ['Array<String>', "[O'Neil, \"a, b\", 'c''d', \"null\"]", ["O'Neil", 'a, b', "c'd", 'null']],
    ['Map<String,Int>', '{a -> 1}', new Map([['a', 1]])],
    ['Map<String,String>', '{"a=b":"c -> d"}', new Map([['a=b', 'c -> d']])],
    ['Map<Int,Time>', '{1=10:00:00}', new Map([[1, '10:00:00']])],
    ['Struct<n:Int,s:String>', '{1, x}', { n: 1, s: 'x' }],
    ['Struct<n:Int,at:Time>', '{1, 10:00:00}', { n: 1, at: '10:00:00' }],
    ['Struct<n:Long,s:String>', '{"s": "x", "n": 9007199254740993}', { n: 9007199254740993n, s: 'x' }],
    ['Struct<n:Int,s:String>', "{'n': 1}", { n: 1, s: null }],
  ];
  for (const [type, cell, value] of values) {
    it(`reads ${cell || 'a blank'} as ${type}`, () => expect(read(type, cell)).to.deep.equal(value));
  }

  const mistakes: [string, string, string][] = [
    ['Int', '1.5', 'would round'],
    ['Int', '2147483648', 'Use Long'],
    ['Int', 'Null', 'Write NULL or null'],
    ['Int', '0x10', 'not a number'],
    ['Decimal(5,2)', '1.005', 'more than 2 decimals'],
    ['Decimal(5,2)', '1000', 'more than 3 digits'],
    ['Float', '16777217', 'does not fit Float'],
    ['Double', '9007199254740993', 'does not fit Double'],
    ['Double', '1e400', 'does not fit Double'],
    ['Double', '1e-400', 'does not fit Double'],
    ['Boolean', '2', 'true or false'],
    ['Date', '2023-02-29', 'not a day'],
    ['Date', '0000-01-01', 'not a day'],
    ['Date', '2024-01-01 10:00:00', 'would cut'],
    ['Date', '03/04/2024', 'Date(dd/MM/yyyy)'],
    ['Date(dd/MM/yyyy)', '2024-01-01', 'format'],
    ['Timestamp', '2024-01-01 24:00:00', 'not a time of day'],
    ['Timestamp', '2024-01-01 00:00:00.0000001', 'microsecond'],
    ['Timestamp', '2024-01-01 00:00:00+25:00', 'offset'],
    ['Binary', 'hi', '0x6869'],
    ['String', '"\\uD83D"', 'surrogate'],
    ['String', '%ANY%', 'expected table'],
    ['Array<String>', '[%RAND%]', 'whole cell'],
    ['Array<Int>', '1, 2', '[1, 2]'],
    ['Array<Int>', '[1,]', 'not a number'],
    ['Array<Int>', '[1], [2]', 'do not pair up'],
    ['Map<String,Int>', '{a -> 1, a -> 2}', 'twice'],
    ['Map<String,Int>', '{NULL -> 1}', 'cannot be NULL'],
    ['Struct<n:Int,s:String>', '{1, x, y}', '3 values'],
    ['Struct<name:String>', '{"nmae": "x"}', 'Did you mean "name"?'],
  ];
  for (const [type, cell, says] of mistakes) {
    it(`refuses ${cell} as ${type}`, () => void refuses(() => read(type, cell), says));
  }

  it('reads times in the given zone, and refuses one that a clock change makes unclear', () => {
    expect(read('TimestampTz', '2024-06-01 12:00:00', 'Europe/Paris')).to.equal('2024-06-01T10:00:00Z');
    expect(read('Timestamp', '2024-01-01T12:00:00Z', 'America/New_York')).to.equal('2024-01-01T07:00:00');
    refuses(
      () => read('TimestampTz', '2024-10-27 02:30:00', 'Europe/Paris'),
      'twice',
      '02:30:00+02:00',
      '02:30:00+01:00',
    );
    refuses(() => read('TimestampTz', '2024-03-31 02:30:00', 'Europe/Paris'), 'does not exist');
  });

  it('treats wildcards and generators by where they stand', () => {
    expect(readExpectedCell('[1, %ANY%]', parseType('Array<Int>'), 'UTC')).to.deep.equal([1, ANY]);
    expect(readSentenceValue('%ANY%', parseType('String'), 'UTC')).to.equal('%ANY%');
    refuses(() => readExpectedCell('%RAND%', parseType('String'), 'UTC'), 'belongs in an input');
  });
});
