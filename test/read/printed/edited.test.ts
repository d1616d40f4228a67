import { expect } from 'chai';
import { compareTables, readTable } from '../../../src/api.js';
import { refuses } from '../../support/tables.js';

const text = (...lines: string[]) => lines.join('\n');
const valuesOf = (paste: string) => readTable(paste).rows().map(Object.values);
const typesOf = (paste: string) => readTable(paste).schema.map(({ type }) => type);

describe('pastes that a person wrote or edited', () => {
  const same: Record<string, string> = {
    'annotated show()': text(
      '+--+---+',
      '|id|who|',
      '[int|string]',
      '+--+---+',
      '# first',
      '| 1|Ann| a note',
      '| 2| Bo| # a | b',
      '+--+---+',
    ),
    'annotated with no borders': text('|id|who|', '[int|string|', '|1|Ann| a note', '', '# second', '|2|Bo|'),
    'only a rule under the header': text('|id|who|', '+--+---+', '|1|Ann|', '|2|Bo|'),
    'a frame whose borders were left as they were': text('+--+', '|id|who|', '+--+', '|1|Ann|', '|2   | Bo |', '+--+'),
    'a cell against the wrong bar': text('+---+---+', '| id|who|', '+---+---+', '|1  |Ann|', '|  2|Bo |', '+---+---+'),
    'Markdown with no outer pipes': text('id | who', '--- | :-:', '1 | `Ann`', '| 2 | **Bo** |'),
    'Markdown under a heading': text('## People', '', '|id|who|', '|-|-|', '|1|Ann|', '|2|Bo|'),
    'psql between prompts': text(
      'db=# select id, a || b as who from t;',
      'id | who',
      '----+-----',
      '  1 | Ann',
      '  2 | Bo',
      '(2 rows)',
      '',
      'db=#',
    ),
    'mysql between prompts': text(
      'mysql> table t;',
      '+----+-----+',
      '| id | who |',
      '+----+-----+',
      '|  1 | Ann |',
      '|  2 | Bo  |',
      '+----+-----+',
      '2 rows in set (0.00 sec)',
      '',
      'mysql>',
    ),
    'pandas in a notebook': text('In [3]: df', 'Out[3]:', '   id  who', '0   1  Ann', '1   2   Bo'),
    'pandas, typed': text('  id who', '0 1 Ann', '1 2 Bo'),
    'cells copied from a sheet': text('id\twho', '1\tAnn', '2\tBo'),
    CSV: text('id,who', '1,Ann', '2,Bo'),
    'colour codes': text('| \u001b[1mid\u001b[0m | who |', '| 1 | Ann |', '| 2 | Bo |'),
    'a comment column': text('+--+---+-+', '|id|who|#|', '+--+---+-+', '| 1|Ann|x|', '| 2| Bo| |', '+--+---+-+'),
  };
  for (const [name, paste] of Object.entries(same))
    it(`reads ${name}`, () =>
      expect(readTable(paste).rows()).to.eql([
        { id: 1, who: 'Ann' },
        { id: 2, who: 'Bo' },
      ]));

  it('takes types from a type row or a typed header', () => {
    expect(typesOf(text('|a|b|c|', '[bigint|decimal(5,2)|array<int>]', '|1|2|[3]|'))).to.eql([
      'Long',
      'Decimal(5,2)',
      'Array<Int>',
    ]);
    expect(typesOf(text('+------+', '|a:Long|', '+------+', '|     1|', '+------+'))).to.eql(['Long']);
  });

  it('keeps the spaces that Spark did not pad with', () => {
    expect(valuesOf(text('+-----+', '|  who|', '+-----+', '| Tom |', '|Priya|', '+-----+'))).to.eql([
      ['Tom '],
      ['Priya'],
    ]);
    expect(valuesOf(text('+----+', '|who |', '+----+', '| Tom|', '|Bo  |', '+----+'))).to.eql([[' Tom'], ['Bo']]);
  });

  it('keeps a row of hyphens as data', () => {
    expect(valuesOf(text('a b', 'p q', '- -'))).to.eql([
      ['p', 'q'],
      ['-', '-'],
    ]);
  });

  it('keeps a path that seems to hold an escape', () => {
    expect(valuesOf(text('+------+', '|  path|', '+------+', '|C:\\new|', '+------+'))).to.eql([['C:\\new']]);
  });

  it('reads nested values as Spark printed them before 3.1', () => {
    const actual =
      '| a:Array<Int> | m:Map<String,Int> | s:Struct<n:Int,t:String> |\n| [1, NULL, 3] | {k -> 1, j -> NULL} | {1, NULL} |';
    for (const row of ['|[1,, 3]|[k -> 1, j ->]|[1,]|', '|WrappedArray(1, null, 3)|Map(k -> 1, j -> null)|[1,null]|'])
      expect(compareTables(actual, text('+-+-+-+', '|a|m|s|', '+-+-+-+', row))).to.equal(undefined);
    expect(
      compareTables(actual, text('+-+-+-+', '|a|m|s|', '+-+-+-+', '|[1,, 3]|[k -> 1, j ->]|[1, ]|'))?.counts.matching,
    ).to.equal(0);
  });

  it('takes %ANY% and a tolerance in an expected paste', () => {
    const paste = text('+-----+------+', '|   id|x ±0.1|', '+-----+------+', '|%ANY%|  0.33|', '+-----+------+');
    expect(compareTables([{ id: 9, x: 1 / 3 }], paste)).to.equal(undefined);
  });

  const frame = (...rows: string[]) => text('+---+---+', '|  a|  b|', '+---+---+', ...rows, '+---+---+');
  const mistakes: [string, string, ...string[]][] = [
    ['a short row', frame('|  1|  2|', '|  3|'), 'Line 5', 'has 1 cell, and the header has 2'],
    ['a long row', frame('|  1|  2|  3|'), 'Line 4', 'has 3 cells'],
    ['a row that lost its first bar', frame('|  1|  2|', '  3|  4|'), 'Line 5', 'is not a row'],
    ['a last row that lost its first bar', text('|a|b|', '|1|2|', '3|4|'), 'Line 3', 'is not a row'],
    ['a long row in psql', text(' a | b', '---+---', ' 1 | 2 | 3'), 'Line 3', 'has 3 cells'],
    ['a short row in Markdown', text('|a|b|', '|--|--|', '|1|'), 'Line 3', 'has 1 cell'],
    ['two tables', `${frame('|  1|  2|')}\n${frame('|  3|  4|')}`, 'second table'],
    ['a footer with another count', text(' a', '---', ' 1', '(3 rows)'), '"(3 rows)"', 'the table has 1 row'],
    ['a cut with no borders', text('|a|', '|1|', 'only showing top 1 row'), 'cut short'],
    ['too few types', text('|a|b|', '[int]', '|1|2|'), 'Line 2', '1 type for 2 columns'],
    ['a misspelt type', text('|a|', '[strng]', '|1|'), 'Line 2', 'Did you mean String?'],
    [
      'a misspelt type in a header',
      frame().replace('  a', 'a:Dubble').replace('Dubble', 'Doubel'),
      'Did you mean Double?',
    ],
    ['a bad cell', text('|a|', '[int]', '# one', '|x|'), 'Row 1 (line 4), column "a"'],
    [
      'wrapped text from Polars',
      text('shape: (1, 1)', '┌─────┐', '│ a   │', '│ --- │', '│ str │', '╞═════╡', '│ big │', '│ sea │', '└─────┘'),
      'wrapped',
      'pl.Config',
    ],
    ['prose', 'These are the rows\nthat we expect', 'is not a table'],
  ];
  for (const [name, paste, ...says] of mistakes)
    it(`refuses ${name}`, () => void refuses(() => readTable(paste), ...says));
});
