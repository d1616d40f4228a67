import { expect } from 'chai';
import { gridFromCells } from '../../src/read/grid.js';
import { parseHeader } from '../../src/read/header.js';
import { readInput } from '../../src/read/input.js';
import { typeName } from '../../src/table/types.js';
import { grid, refuses, table } from '../support/tables.js';

describe('a header', () => {
  const types = {
    'a: int': 'Int',
    'a : VARCHAR(20)': 'String',
    'a:numeric( 10 , 2 )': 'Decimal(10,2)',
    'a:double  precision': 'Double',
    'a:timestamp(3) with time zone': 'TimestampTz',
    'a:int64[][]': 'Array<Array<Long>>',
    'a:struct(x int32, "y z" map(varchar, bool))': 'Struct<x:Int,"y z":Map<String,Boolean>>',
    'a:Struct< first name : str >': 'Struct<"first name":String>',
    'a:StringType': 'String',
  };
  for (const [header, type] of Object.entries(types)) {
    it(`reads ${header}`, () => expect(typeName(parseHeader(header).type!)).to.equal(type));
  }

  it('reads tolerances and any order', () => {
    expect(parseHeader('price +/- 1%')).to.deep.include({
      name: 'price',
      tolerance: { unit: 'percent', amount: { units: 1n, scale: 0 }, text: '±1%' },
    });
    expect(parseHeader('at:Timestamp(dd/MM/yyyy HH:mm) ±2s').tolerance?.amount).to.deep.equal({
      units: 2_000_000n,
      scale: 0,
    });
    for (const header of ['xs any order ±0.1', 'xs ±0.1 any order']) {
      expect(parseHeader(header))
        .to.include({ name: 'xs', anyOrder: true })
        .and.to.have.nested.property('tolerance.text', '±0.1');
    }
    expect(parseHeader('"a:b ±1":Int')).to.include({ name: 'a:b ±1', tolerance: undefined });
    expect(parseHeader('company order')).to.include({ name: 'company order', anyOrder: false });
  });

  const mistakes = {
    'name:Strnig': 'Did you mean String?',
    'a:Decimal(50,2)': 'precision is 1 to 38',
    'a:Array': 'Array<Int>',
    'a:Array<Int': '">"',
    'a:Struct<x:Int,X:Int>': 'two fields',
    'a:Date(dd/mm/yyyy)': 'the month is missing',
    'a:Date(YYYY-MM-DD)': '"YYYY" means nothing',
    'a:Time(hh:mm)': 'AM or PM',
    'a ±-1': 'not a tolerance',
    'a ±2 weeks': 'not a tolerance',
    ':Int': 'no name',
    [`a:${'Array<'.repeat(33)}Int${'>'.repeat(33)}`]: '32 levels',
  };
  for (const [header, says] of Object.entries(mistakes)) {
    it(`refuses ${header.slice(0, 40)}`, () => void refuses(() => gridFromCells([[header]]), 'Header 1', says));
  }

  it('allows 32 levels of nesting', () => {
    const deep = table(`| a:${'Array<'.repeat(32)}Int${'>'.repeat(32)} |\n| ${'['.repeat(32)}7${']'.repeat(32)} |`);
    expect((deep.rows()[0]!.a as unknown[]).flat(Infinity)).to.deep.equal([7]);
  });

  it('refuses a repeated name', () => void refuses(() => grid('| amount | AMOUNT |'), '"amount" twice'));
});

describe('an input table', () => {
  const inferred: [string[], string][] = [
    [['1', '', 'NULL'], 'Int'],
    [['1', '3000000000'], 'Long'],
    [['9223372036854775808'], 'Decimal(19,0)'],
    [['1', '2.5', 'NaN'], 'Double'],
    [['0.12345678901234567890'], 'Decimal(38,20)'],
    [['12345678901.25'], 'Decimal(21,2)'],
    [['1', '007'], 'String'],
    [['+351'], 'String'],
    [['12E3'], 'String'],
    [['"1"'], 'String'],
    [['03/04/2024'], 'String'],
    [['2024-02-30'], 'String'],
    [['TRUE', 'false'], 'Boolean'],
    [['yes', 'no'], 'String'],
    [['2024-01-01'], 'Date'],
    [['2024-01-01', '2024-01-01 10:00:00'], 'Timestamp'],
    [['2024-01-01T10:00:00Z'], 'TimestampTz'],
    [['10:00:00'], 'Time'],
    [['NULL'], 'String'],
  ];
  for (const [cells, type] of inferred) {
    it(`infers ${type} from ${cells.join(', ')}`, () => {
      expect(
        readInput(gridFromCells([['a'], ...cells.map((cell) => [cell])]), { zone: 'UTC' }).schema[0]!.type,
      ).to.equal(type);
    });
  }

  it('takes an untyped column from the definition', () => {
    const definition = table('| CODE:String |').columns;
    expect(readInput(grid('| code |\n| 42 |'), { zone: 'UTC', definition }).rows()).to.deep.equal([{ code: '42' }]);
  });

  it('gives a bare Decimal the scale of its cells, at any depth', () => {
    const read = table('| a:Decimal | b:Map<String,Array<Decimal>> |\n| 1.5 | {k -> [1, 0.25]} |\n| 2.125 | NULL |');
    expect(read.schema.map(({ type }) => type)).to.deep.equal(['Decimal(22,3)', 'Map<String,Array<Decimal(21,2)>>']);
    expect(read.rows()[0]).to.deep.equal({ a: '1.500', b: new Map([['k', ['1.00', '0.25']]]) });
  });

  it('passes over comment columns and a Markdown rule, and nothing else', () => {
    expect(table('| a | # |\n| :-- | --- |\n| --- | why |').rows()).to.deep.equal([{ a: '---' }]);
    expect(table('| a |\n| "---" |').rowCount).to.equal(1);
    expect(table('| a | b |\n| - | - |').rowCount).to.equal(1);
  });

  it('names the row, the column and the cell of a mistake', () => {
    refuses(() => table('| price:Decimal(5,2) |\n| 1 |\n| 1.005 |'), 'Row 2, column "price": "1.005"');
  });

  it('refuses what belongs in an expectation', () =>
    void refuses(() => table('| a ±1 |'), '"±1" belongs in an expected table'));
  it('refuses a ragged row', () => void refuses(() => table('| a |\n| 1 | 2 |'), 'Row 1 has 2 cells'));
});
