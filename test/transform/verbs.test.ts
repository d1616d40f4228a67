import { expect } from 'chai';
import type { JoinKind } from '../../src/transform/join.js';
import { useSessions, valuesOf } from '../support/sessions.js';
import { rejects } from '../support/tables.js';

const into = 'r';

describe('joins', () => {
  const open = useSessions();
  const tables = {
    a: '| x:String | id:Int |\n| a1 | 1 |\n| a2 | 2 |\n| a0 | NULL |',
    b: '| ID:Long | y:String |\n| 2 | b2 |\n| 2 | b2 |\n| 3 | b3 |\n| NULL | b0 |',
  };
  const [both, onlyLeft, onlyRight] = [
    '| a2 | 2 | b2 |\n| a2 | 2 | b2 |',
    '| a1 | 1 | NULL |\n| a0 | NULL | NULL |',
    '| NULL | 3 | b3 |\n| NULL | NULL | b0 |',
  ];
  const kinds = { inner: [both], left: [both, onlyLeft], right: [both, onlyRight], full: [both, onlyLeft, onlyRight] };
  for (const [kind, rows] of Object.entries(kinds)) {
    it(`keep the rows of a ${kind} join, with one key column`, async () => {
      const session = await open(tables);
      await session.join('a', 'b', { on: 'id', kind: kind as JoinKind, into });
      await session.check.columns('r', 'x, id, y');
      await session.check.contains('r', ['| x | id | y |', ...rows].join('\n'));
    });
  }

  it('keep unmatched and NULL keys in an anti join', async () => {
    const session = await open(tables);
    await session.join('a', 'b', { on: 'id', kind: 'anti', into });
    await session.check.contains('r', '| x | id |\n| a1 | 1 |\n| a0 | NULL |');
  });

  it('take several keys, and keys of two names in either order', async () => {
    const session = await open({ a: '| b id | day |\n| 1 | 1 |\n| 1 | 2 |', b: '| id | day |\n| 1 | 2 |' });
    for (const on of ['b id = id, day', 'id == "b id", day = day', ['day', 'b id=id']]) {
      await session.join('a', 'b', { on, into });
      await session.check.contains('r', '| b id | day | id |\n| 1 | 2 | 1 |');
    }
  });

  it('take an untyped table with no rows', async () => {
    const session = await open({ ...tables, none: '| id | z |' });
    await session.join('a', 'none', { on: 'id', kind: 'full', into });
    await session.check.contains('r', '| id:Int |\n| 1 |\n| 2 |\n| |', { ignoreOtherColumns: true });
  });

  it('refuse a key on one side, keys of two families, and a clash', async () => {
    const session = await open({ ...tables, text: '| id:String |\n| 002 |', same: '| id | x |\n| 1 | z |' });
    await rejects(
      session.join('a', 'b', { on: 'x', into }),
      'join key "x" must be in both tables',
      'The table "b" has no column "x"',
    );
    await rejects(
      session.join('a', 'text', { on: 'id', kind: 'anti', into }),
      '"id" of "a" is Int, and "id" of "text" is String',
    );
    await rejects(session.join('a', 'same', { on: 'id', into }), 'two columns called "x"', 'rename one');
    await rejects(session.join('a', 'b', { on: 'id', kind: 'cross' as JoinKind, into }), 'no "cross" join');
    await rejects(session.join('a', 'bb', { on: 'id', into }), 'Did you mean "b"?');
  });
});

describe('verbs on one table', () => {
  const open = useSessions();
  const t = `
    | id | who | day        | known as |
    | 1  | a   | 2024-01-02 | x        |
    | 2  | a   | NULL       | y        |
    | 3  | b   | 2024-01-01 | x        |
    | 4  | a   | 2024-01-01 | x        |`;

  it('select and rename columns', async () => {
    const session = await open({ t });
    await session.select('t', 'known as, ID as "n, o", known as AS select', { into });
    expect((await session.table('r')).rows()[0]).to.deep.equal({ 'known as': 'x', 'n, o': 1, select: 'x' });
    await rejects(session.select('t', 'id, who as id', { into }), 'two columns called "id"');
    await rejects(session.select('t', 'woh as w', { into }), 'Did you mean "who"?');
    await rejects(session.select('t', 'id', undefined as never), 'needs a name');
  });

  it('add a column', async () => {
    const session = await open({ t });
    await session.addColumn('t', 'a"; drop table t', 'id * 2', { into });
    expect(await valuesOf(session, 'select #5 from r')).to.deep.equal([2, 4, 6, 8]);
    await rejects(session.addColumn('t', 'WHO', '1', { into }), 'two columns called "WHO"');
    await rejects(session.addColumn('t', '', '1', { into }), 'needs a name');
    await rejects(
      session.addColumn('t', 'n', 'idd * 2', { into }),
      'Did you mean "id"?',
      'Line 1 of the expression for "n"',
    );
  });

  it('group, by keys or as a whole', async () => {
    const session = await open({ t });
    await session.group('t', 'who, known as', '| name | expression |\n| n | count(*) |\n| top | max(id) |', { into });
    await session.check.contains(
      'r',
      '| who | known as | n | top |\n| a | x | 2 | 4 |\n| a | y | 1 | 2 |\n| b | x | 1 | 3 |',
    );
    await session.group('t', '', { total: 'sum(id)' }, { into });
    await session.check.contains('r', [{ total: 10 }]);
    await rejects(session.group('t', 'who', { who: 'count(*)' }, { into }), 'two columns called "who"');
    await rejects(
      session.group('t', 'who', { ok: 'count(*)', n: 'id' }, { into }),
      'GROUP BY',
      'the expression for "n"',
    );
    await rejects(session.group('t', 'who', '| name | expresion |\n| n | 1 |', { into }), 'Did you mean "expression"?');
  });

  it('keep the latest or earliest row, never a NULL time before a known one', async () => {
    const session = await open({ t });
    await session.append('t', '| id | who | day | known as |\n| 3 | b | 2024-01-01 | x |');
    await session.keepLatest('t', { each: 'who', by: 'day', into });
    expect(await valuesOf(session, 'select id from r order by id')).to.deep.equal([1, 3]);
    await session.keepEarliest('t', { each: 'who', by: 'day', into });
    expect(await valuesOf(session, 'select id from r order by id')).to.deep.equal([3, 4]);
  });

  it('refuse a tie and show it, until a column breaks it', async () => {
    const session = await open({ t });
    const message = await rejects(
      session.keepEarliest('t', { each: 'known as', by: 'day', into }),
      'tie for the earliest row',
      '| 3 ',
      '| 4 ',
    );
    expect(message).not.to.include('| 1 ');
    await session.keepEarliest('t', { each: 'known as', by: 'day, id', into });
    expect(await valuesOf(session, 'select id from r order by id')).to.deep.equal([2, 3]);
  });

  it('sort with NULLs last and ties in their order, which later verbs keep', async () => {
    const session = await open({ t });
    for (const [by, ids] of Object.entries({
      day: [3, 4, 1, 2],
      'day DESC': [1, 3, 4, 2],
      'day desc nulls first, id desc': [2, 1, 4, 3],
    })) {
      await session.sort('t', by, { into });
      await session.addColumn('r', 'one', '1', { into });
      await session.select('r', 'id', { into });
      await session.check.contains(
        'r',
        ids.map((id) => ({ id })),
        { inOrder: true },
      );
    }
    await rejects(session.sort('t', 'day dsec', { into }), 'Did you mean "day"?');
  });

  it('keep the order of a large table', async () => {
    const session = await open();
    await session.sql('select i, i % 2 as k from range(300000) r(i)', { into: 't' });
    await session.sort('t', 'k desc', { into });
    expect(
      await valuesOf(
        session,
        'select count(*) from r where i <> if(rowid < 150000, 2 * rowid + 1, 2 * (rowid - 150000))',
      ),
    ).to.deep.equal([0n]);
  });

  it('remove duplicates, NULLs among them', async () => {
    const session = await open({ t: '| n:Int |\n| 1 |\n| |\n| 1 |\n| |' });
    await session.removeDuplicates('t', { into });
    await session.check.contains('r', [{ n: 1 }, { n: null }]);
  });
});

describe('combining', () => {
  const open = useSessions();

  it('goes by name, keeps duplicates and loses no digit', async () => {
    const session = await open({
      a: '| k | x:Decimal(38,0) | note |\n| 1 | 1 | NULL |',
      b: '| X:Decimal(38,20) | note | k:Long |\n| 0.00000000000000000001 | 7 | 9007199254740993 |',
    });
    await session.create('none', []);
    await session.combine('a, b, none, a', { into });
    await session.check.contains(
      'r',
      '| k:Long | x:Decimal | note:Int |\n| 1 | 1 | |\n| 9007199254740993 | 0.00000000000000000001 | 7 |\n| 1 | 1 | |',
    );
  });

  it('refuses other columns, and types that would be cast', async () => {
    const session = await open({
      a: '| total:Long |\n| 1 |',
      typo: '| totl:Long |',
      more: '| total:Long | n:Int |',
      text: '| total:String |\n| 1 |',
      float: '| total:Double |',
    });
    await rejects(
      session.combine('a, typo', { into }),
      'cannot be combined',
      '"a" has the column "total", and "typo" does not. Did you mean "totl"?',
    );
    await rejects(session.combine('a, more', { into }), '"more" has the column "n"');
    await rejects(session.combine('a, text', { into }), 'is Long', 'is String');
    await rejects(session.combine('a, float', { into }), 'is Long', 'is Double');
  });
});
