import { stripVTControlCharacters } from 'node:util';
import { expect } from 'chai';
import { describeDifference } from '../../src/compare/describe.js';
import { differenceOf, fails } from './support.js';

const range = (length: number) => Array.from({ length }, (_, i) => i);

describe('the message of a difference', () => {
  const header = 'id:Int | name:String | total:Decimal(9,2)';
  const totals = differenceOf(
    [header, '1 | Ada | 1', '2 | Ines | 10.05', '3 | Bo | 3', '5 | "Tom " | NULL'],
    [header, '1 | Ada | 1', '2 | Ines | 10.50', '3 | Bo | 3', '4 | Priya | 7'],
  )!;
  const print = (colour: boolean) => describeDifference(totals, { subject: 'The table "totals"', colour });

  it('gives counts, then changed, missing and unexpected rows', () => {
    expect(print(false).split('\n')).to.deep.equal([
      'The table "totals" differs: 1 changed, 1 missing, 1 unexpected (2 match)',
      '',
      '    | id | name   | total         |',
      '  ~ | 2  | Ines   | 10.50 → 10.05 |',
      '  - | 4  | Priya  | 7.00          |',
      '  + | 5  | "Tom " | NULL          |',
      '',
      '  ~ expected → actual   - missing   + unexpected',
    ]);
  });

  it('says the same in colour', () => {
    expect(print(true)).to.include('\x1b[31m- | 4');
    expect(stripVTControlCharacters(print(true))).to.equal(print(false));
  });

  it('caps the rows and keeps the counts', () => {
    const rows = (text: string) => ['id | x', ...range(2000).map((i) => `${i} | ${text}`)];
    const message = fails(rows('a'), rows('b'), ['2,000 changed', '… and 1,976 more changed rows']);
    expect(message.split('\n').length).to.be.below(40);
  });

  it('shows the columns that differ in a wide table', () => {
    const wide = (cell: string) => [
      range(60)
        .map((i) => `c${i}`)
        .join(' | '),
      range(60)
        .map((i) => (i === 47 ? cell : i))
        .join(' | '),
    ];
    fails(wide('a'), wide('b'), ['| c0 | c1 | c47   |', 'b → a', '… and 57 more columns']);
  });

  it('shows where long cells part', () => {
    const long = (middle: string) => `${'x'.repeat(5000)}${middle}${'y'.repeat(5000)}`;
    expect(fails(['a', long('ONE')], ['a', long('TWO')], ['xTWOy', 'xONEy']).length).to.be.below(500);
    fails(['a', long('ONE'), 'p'], ['a', long('TWO'), 'q'], ['2 missing', 'xTWOy', 'xONEy']);
  });

  it('numbers long cells that would still print alike', () => {
    const long = (middle: string, end: string) => `${'x'.repeat(20)}${middle}${'y'.repeat(90)}${end}`;
    fails(['a', long('1', 'a'), long('2', 'a')], ['a', long('1', 'b'), long('2', 'b')], '(value 2)');
  });

  it('spells out look-alikes and escapes what would break the table', () => {
    fails(['a', 'p\u0430y', 'x'], ['a', 'pay', 'z'], '"p\\\\u0430y"');
    fails(['a', 'x|y\nz'], ['a', 'x → y'], '"x \\\\u2192 y" → "x\\|y\\nz"');
  });

  const hints = [
    ['String', '"a "', 'a', 'only in spaces'],
    ['String', 'Ab', 'aB', 'only in letter case'],
    ['String', '" A"', 'a', 'spaces and letter case'],
    ['String', 'NULL', '', 'NULL and the other is blank'],
    ['String', '"NULL"', 'NULL', 'the other is the text "NULL"'],
    ['String', 'e\u0301', 'é', 'look alike'],
    ['String', 'a\u00A0b', 'a b', 'look alike'],
    ['Double', '0.3333333', '0.33', 'rounding. Round in the transform, or allow for it in the header with ±0.01'],
    ['Double', '5e-17', '0', '±1e-12'],
    ['Decimal(5,2)', '1.01', '1.02', 'rounding'],
    ['Timestamp', '2024-01-01 12:00:00', '2024-01-01 10:00:00', '2 hours later than expected. Check the time zone'],
    ['Array<Int>', '[1, 2]', '[2, 1]', 'add "any order"'],
    ['Struct<s:String>', '{A}', '{a}', 'letter case'],
  ] as const;
  for (const [type, actual, expected, says] of hints) {
    it(`hints "${says}" for the ${type} ${actual} against ${expected}`, () => {
      fails([`x:${type}`, actual], ['x', expected], ['Hint: In "x", ', says]);
    });
  }

  it('hints at a cause that all the unpaired rows share', () => {
    fails(['x', 'A', 'B'], ['x', 'a', 'b'], 'letter case');
  });

  it('hints at duplicates', () => {
    fails(['id', '1', '1'], ['id', '1'], 'repeats another row. A join');
    fails(['id | x', '1 | a', '1 | b'], ['id | x', '1 | a'], 'the same "id" as another row. A join');
    fails(['id', '1'], ['id', '1', '1'], 'fewer times than expected');
  });

  it('gives no hint without a reason', () => {
    const times = (a: string, b: string) => ['id | at', `1 | 2024-01-01 ${a}:00:00`, `2 | 2024-01-01 ${b}:00:00`];
    expect(differenceOf(times('10', '11'), times('11', '15'))?.hints).to.deep.equal([]);
    expect(differenceOf(['x', '1.5'], ['x', '7'])?.hints).to.deep.equal([]);
  });
});
