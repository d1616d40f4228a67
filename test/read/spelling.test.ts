import { expect } from 'chai';
import { compareTables } from '../../src/api.js';
import { useSessions } from '../support/sessions.js';
import { refuses, rejects, table } from '../support/tables.js';

const column = (header: string, ...cells: string[]) =>
  table([header, ...cells].map((cell) => `| ${cell} |`).join('\n'))
    .rows()
    .map((row) => Object.values(row)[0]);

describe('values as people type them', () => {
  const open = useSessions();

  it('reads the usual spellings of a number', () => {
    for (const cell of [
      '1,234.50',
      '1.234,50',
      '1 234,5',
      '1\u202F234,5',
      "1'234.5",
      '1_234.5',
      '+1234.5',
      '$1,234.50',
      '1.234,50 €',
    ])
      expect(column('x:Decimal(6,2)', cell), cell).to.eql(['1234.50']);
    expect(column('x:Double', '(2.50)', '2.5-', '−2.5', '-$2.50')).to.eql([-2.5, -2.5, -2.5, -2.5]);
    expect(column('x:Int', '1,234', '12,34,567')).to.eql([1234, 1234567]);
  });

  it('lets the column, the table or the header decide what 1,234 is', () => {
    expect(column('x:Double', '1,234', '2,5')).to.eql([1.234, 2.5]);
    expect(column('x:Double', '1,234', '2.5')).to.eql([1234, 2.5]);
    expect(column('x:Double | y', '1,234 | 0,5')).to.eql([1.234]);
    expect(column('x:Double | y', '1.234 | 1,2')).to.eql([1.234]);
    expect(column('x:Double decimal comma', '1,234', '1.234')).to.eql([1.234, 1234]);
    expect(column('x decimal point', '1,234')).to.eql([1234]);
  });

  it('asks when nothing decides, or the cells disagree', () => {
    refuses(() => column('x:Double', '7', '1,234'), 'Row 2', '"1,234" may mean 1234 or 1.234', '"x decimal comma"');
    refuses(() => column('x:Double', '2.5', '2,5'), 'Row 2', '"2.5" has a decimal point');
    refuses(() => column('x:Double decimal point', '2,5'), 'The header says decimal point');
    for (const cell of ['1,23,4', '12%', '1 2', '--1']) refuses(() => column('x:Double', cell), 'is not a number');
  });

  it('reads the usual spellings of a date', () => {
    for (const cell of [
      '2024/12/25',
      '20241225',
      '25/12/2024',
      '12/25/2024',
      '25.12.2024',
      '25-Dec-2024',
      '25DEC2024',
      'December 25, 2024',
      'Wed, 25th Dec 2024',
    ])
      expect(column('d:Date', cell), cell).to.eql(['2024-12-25']);
    expect(column('d:Timestamp', '12/25/2024 2:30 PM', '3/4/2024 9:05')).to.eql([
      '2024-12-25T14:30:00',
      '2024-03-04T09:05:00',
    ]);
  });

  it('asks which part is the day, unless another cell shows it', () => {
    expect(column('d:Date', '03/04/2024', '13/04/2024')).to.eql(['2024-04-03', '2024-04-13']);
    for (const cells of [['03/04/2024'], ['13/04/2024', '04/13/2024'], ['13/04/24']])
      refuses(() => column('d:Date', ...cells), cells[0]!, 'Date(dd/MM/yyyy)');
  });

  it('leaves them as text in a column with no type, and reads them in an expectation and a sentence', async () => {
    expect(column('x', '1,234.50', '25/12/2024')).to.eql(['1,234.50', '25/12/2024']);
    const actual = '| x:Double | d:Date |\n| 1234.5 | 2024-12-25 |';
    expect(compareTables(actual, '| x | d |\n| 1,234.50 | 25 Dec 2024 |')).to.equal(undefined);
    const session = await open({ t: actual });
    await session.check.aggregate('t', 'sum', 'x', 'is', '1,234.5');
    await rejects(session.check.absent('t', 'x', '1,234'), 'may mean 1234 or 1.234');
  });
});
