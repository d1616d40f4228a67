import { expect } from 'chai';
import { parseMode } from '../../src/generate/mode.js';
import { readGeneratedSchema, referencesOf } from '../../src/generate/schema.js';
import { INT, LONG } from '../../src/table/types.js';
import { grid, refuses } from '../support/tables.js';
import { schema } from './generated.js';

describe('a schema of generated columns', () => {
  it('has its headers in any case and order, and RAND for a blank mode', () => {
    const columns = readGeneratedSchema(grid('| MODE | Name | type |\n| seq | id | int |\n| | "a b" | long |'));
    expect(columns.map(({ name, type, mode }) => [name, type, mode.kind])).to.deep.equal([
      ['id', INT, 'sequence'],
      ['a b', LONG, 'random'],
    ]);
  });

  it('takes the types that it leaves out from the definition', () => {
    const definition = [{ name: 'ID', type: LONG }];
    expect(readGeneratedSchema(grid('| name |\n| id |'), definition)[0]!.type).to.equal(LONG);
    refuses(() => readGeneratedSchema(grid('| name |\n| idd |'), definition), 'Row 1', 'Did you mean "ID"?');
  });

  it('lists each reference once', () => {
    const columns = schema(
      ['a', 'Int', 'REF(shop.order lines.id)'],
      ['b', 'Int', 'ref( shop.order lines.id ) NULLS(5%)'],
      ['c', 'Int', 'REF(t."p.q")'],
    );
    expect(referencesOf(columns)).to.deep.equal([
      { table: 'shop.order lines', column: 'id' },
      { table: 't', column: 'p.q' },
    ]);
  });

  it('refuses mistakes, with their row', () => {
    refuses(() => readGeneratedSchema(grid('| name | tpye |\n| a | Int |')), 'Did you mean "type"?');
    refuses(() => readGeneratedSchema(grid('| type |\n| Int |')), 'lacks the header "name"');
    refuses(() => schema(), 'lists no columns');
    refuses(() => schema(['', 'Int', '']), 'Row 1', 'no name');
    refuses(() => schema(['a\0', 'Int', '']), 'NUL');
    refuses(() => schema(['a', '', '']), 'Row 1', 'no type');
    refuses(() => schema(['a', 'Int', ''], ['A', 'Int', '']), 'Row 2', 'Row 1 has this name too');
    refuses(() => schema(['a', 'Int', ''], ['b', 'Strng', '']), 'Row 2 of the schema, "b"', 'Did you mean String?');
    refuses(() => schema(['a', 'Int', 'RANDOM']), 'Row 1', 'Did you mean "RAND"?');
  });
});

describe('a mode', () => {
  it('may hold parentheses, commas and NULLS in its items', () => {
    expect(parseMode(`oneof(f(x), ":)", 'a, b', O'Neil, "NULLS(5%)")nulls( 2.5 % )`)).to.deep.include({
      cells: ['f(x)', '":)"', '"a, b"', "O'Neil", '"NULLS(5%)"'],
      nulls: 0.025,
    });
    expect(parseMode('NULLS(50%)')).to.include({ kind: 'random', nulls: 0.5 });
  });

  for (const [mode, says] of [
    ['1-5', 'There is no mode'],
    ['SEQ(10)', 'takes nothing'],
    ['RAND(1-5', 'not closed'],
    ['ONEOF()', 'needs values'],
    ['ONEOF(a, b,)', 'blank item'],
    ['ONEOF(a) NULL(10%)', 'follows the mode'],
    ['REF(id)', 'needs a table and a column'],
    ['REF(a.b.)', 'needs a table and a column'],
    ['FAKE', 'needs a method'],
    ['RAND NULLS(101%)', '0% to 100%'],
    ['RAND NULLS(0.1)', 'Write NULLS(10%)'],
  ] as const) {
    it(`is not ${mode}`, () => void refuses(() => parseMode(mode), says));
  }
});
