import { expect } from 'chai';
import { cellGenerator, cellReferences } from '../../src/generate/cells.js';
import { readInput } from '../../src/read/input.js';
import { grid, refuses, table } from '../support/tables.js';
import { type Changes, column, context } from './generated.js';

const from = table('| n:Short | big:Long | price:Decimal(5,2) | tags:Array<Int> |\n| 3 | 4 | 1.5 | [1] |');
const read = (text: string, changes?: Changes) =>
  readInput(grid(text), { zone: 'UTC', generator: cellGenerator(context({ from, ...changes })) });

describe('generated cells', () => {
  for (const [cell, type] of Object.entries({
    '%RAND%': 'String',
    '%SEQ%': 'Int',
    '%RAND(2-4)%': 'Int',
    '%RAND(1-5000000000) NULLS(50%)%': 'Long',
    '%RAND(0-0.5)%': 'Double',
    '%RAND(2024-01-01-2024-12-31)%': 'Date',
    '%RAND(09:00-17:00)%': 'Time',
    '%ONEOF(1, x)%': 'String',
    '%ONEOF(true, NULL)%': 'Boolean',
    '%FAKE(location.zipCode)%': 'String',
    '%FAKE(number.int)%': 'Long',
    '%FAKE(date.past)%': 'Timestamp',
    '%REF(t.n)%': 'Int',
    '%REF(t.big)%': 'Long',
    '%REF(t.price)%': 'Decimal(21,2)',
  })) {
    it(`make an untyped column of ${cell} ${type}`, () => {
      expect(read(`| x |\n| ${cell} |`).schema[0]!.type).to.equal(type);
    });
  }

  it('take the type of the cells around them', () => {
    expect(read('| x |\n| %RAND% |\n| 2024-05-05 |').schema[0]!.type).to.equal('Date');
    expect(read('| x:Decimal |\n| %SEQ% |\n| 0.125 |').columns[0]!.values).to.deep.equal(['1.000', '0.125']);
  });

  it('go by their row in the whole table', () => {
    const { columns } = read('| id | x |\n| 7 | %RAND% |\n| %SEQ% | %RAND% |', { firstRow: 10 });
    expect(columns[0]!.values).to.deep.equal([7, 12]);
    expect(columns[1]!.values).to.deep.equal(column('String', 'RAND', 12).values.slice(10));
  });

  it('name what they refer to', () => {
    expect(cellReferences(grid('| a | b |\n| %REF(t.n)% | "%REF(u.n)%" |\n| %REF(t.n)% | %SEQ% |'))).to.deep.equal([
      { table: 't', column: 'n' },
    ]);
  });

  it('refuse mistakes, with their place', () => {
    refuses(() => cellReferences(grid('| a |\n| 1 |\n| %REF(t)% |')), 'Row 2, column "a"', 'REF needs');
    refuses(() => read('| a:Int |\n| %RAND(4-2)% |'), 'Row 1, column "a"', 'backwards');
    refuses(() => read('| a:Byte |\n| %SEQ% |', { firstRow: 127 }), 'Row 1, column "a"', 'room for 127');
    refuses(() => read('| a |\n| %REF(t.tags)% |'), 'Column "a"', ':Array<Int>');
  });
});
