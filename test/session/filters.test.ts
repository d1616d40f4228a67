import { expect } from 'chai';
import type { Comparison } from '../../src/transform/comparison.js';
import { useSessions, valuesOf } from '../support/sessions.js';
import { rejects } from '../support/tables.js';

const PEOPLE = `
  | id:Int | age:Int | name:String | tags:Array<Int> | x:Float |
  | 1      | 9       | a, b        | [1]             | 0.1     |
  | 2      | 10      | 100%        | [2]             | 0.2     |
  | 3      | 11      | "null"      | []              | 0.3     |
  | 4      | NULL    | NULL        | NULL            | NULL    |`;

describe('a filter', () => {
  const open = useSessions();
  const cases: [string, Comparison, string | undefined, number[]][] = [
    ['age', 'is greater than', '10', [3]],
    ['age', 'is greater than', '9.5', [2, 3]],
    ['age', 'is greater than', '-1', [1, 2, 3]],
    ['age', 'is at least', '10', [2, 3]],
    ['age', 'is less than', '10', [1]],
    ['age', 'is less than', '99999999999', [1, 2, 3]],
    ['age', 'is at most', '10', [1, 2]],
    ['age', 'is', '9.5', []],
    ['AGE', 'is not', '10', [1, 3, 4]],
    ['age', 'is one of', '9, 11, NULL', [1, 3, 4]],
    ['age', 'is null', undefined, [4]],
    ['age', 'is not null', undefined, [1, 2, 3]],
    ['name', 'is', 'null', [4]],
    ['name', 'is', '"null"', [3]],
    ['name', 'is', "' or true --", []],
    ['name', 'is one of', '"a, b", 100%', [1, 2]],
    ['name', 'contains', '%', [2]],
    ['tags', 'contains', '2', [2]],
    ['tags', 'is one of', '[1], []', [1, 3]],
    ['x', 'is', '0.1', [1]],
  ];
  for (const [column, comparison, value, ids] of cases) {
    it(`keeps the rows where ${column} ${comparison} ${value ?? ''}`, async () => {
      const session = await open({ t: PEOPLE });
      await session.filter('t', { column, comparison, value }, { into: 'r' });
      expect(await valuesOf(session, 'select id from r')).to.deep.equal(ids);
    });
  }

  it('takes a SQL condition', async () => {
    const session = await open({ t: PEOPLE });
    await session.setParameter('least', '11');
    await session.filter('t', 'age >= :least or t.id = 1 -- the youngest too', { into: 'r' });
    expect(await valuesOf(session, 'select id from r')).to.deep.equal([1, 3]);
  });

  it('explains a mistake', async () => {
    const session = await open({ t: PEOPLE });
    const filter = (column: string, comparison: string, value?: string) =>
      session.filter('t', { column, comparison: comparison as Comparison, value }, { into: 'r' });
    await rejects(filter('aeg', 'is', '1'), 'Did you mean "age"?');
    await rejects(filter('age', 'is', 'ten'), 'column "age"', '"ten" is not a number');
    await rejects(filter('age', 'is at least', 'NULL'), 'is null');
    await rejects(filter('age', 'contains', '1'), 'is Int');
    await rejects(filter('age', 'is one of', '1,,2'), 'empty item');
    await rejects(filter('age', 'is at lest', '1'), 'Did you mean "is at least"?');
    await rejects(filter('age', 'is'), 'needs a value');
    await rejects(session.filter('t', 'agee > 1', { into: 'r' }), 'Did you mean "age"?', 'Line 1 of the condition');
    await rejects(session.filter('t', 'age >', { into: 'r' }), 'ends before it is complete');
  });
});
