import { expect } from 'chai';
import { useSessions } from '../support/sessions.js';
import { dataTable, rejects } from '../support/tables.js';

const SALES = `
  | id:Long          | price:Decimal(5,2) | x:Float | name:String | day:Date   | none:Int |
  | 9007199254740993 | 0.10               | 0.1     | "Tom "      | 2024-01-02 |          |
  | 9007199254740995 | 0.20               | 0.2     | %ANY        | 2024-01-01 |          |
  | NULL             | 0.20               | NULL    | NULL        | NULL       |          |`;

describe('checks', () => {
  const open = useSessions();
  const checks = async () => (await open({ t: SALES, empty: '| n:Int |' })).check;

  it('count rows and columns', async () => {
    const check = await checks();
    await Promise.all([
      check.rowCount('t', 3),
      check.rowCount('empty', 0),
      check.notEmpty('t'),
      check.columnCount('t', 6),
    ]);
    await rejects(check.rowCount('t', 2), 'The table "t" has 3 rows, not 2.', '9007199254740993');
    await rejects(check.rowCount('t', 0), 'is not empty: it has 3 rows');
    await rejects(check.notEmpty('empty'), 'is empty');
    await rejects(check.columnCount('empty', 2), 'has 1 column, not 2: "n"');
    await rejects(check.rowCount('emtpy', 0), 'Did you mean "empty"?');
  });

  it('hold names, order and exact types', async () => {
    const { check } = await open({ t: '| a:Long | "b, c":Decimal(5,2) |' });
    const schema = (...rows: string[]) => check.schema('t', dataTable(['| Name | type |', ...rows].join('\n')));
    await check.columns('t', 'A, "b, c"');
    await schema('| a | bigint |', '| b, c | Decimal |');
    await rejects(check.columns('t', ['b, c', 'a']), 'The order differs: column 1 is "a", not "b, c"');
    await rejects(check.columns('t', 'a'), '"b, c" is unexpected');
    await rejects(check.columns('t', 'a, bc'), '"bc" is missing. Did you mean "b, c"?');
    await rejects(
      schema('| a | Int |', '| b, c | Decimal(5,3) |'),
      '"a" is Long, not Int.',
      'is Decimal(5,2), not Decimal(5,3)',
    );
    await rejects(schema('| a | Lnog |'), 'Row 1', 'Did you mean Long?');
    await rejects(schema(), 'no rows');
    await rejects(check.schema('t', dataTable('| name | tpye |\n| a | Long |')), 'Did you mean "type"?');
  });

  it('aggregate exactly', async () => {
    const check = await checks();
    await check.aggregate('t', 'sum', 'id', 'is', '18014398509481988');
    await check.aggregate('t', 'average', 'id', 'is', '9007199254740994');
    await check.aggregate('t', 'average', 'price', 'is', '0.16666666667');
    await check.aggregate('t', 'sum', 'x', 'is', '0.3');
    await check.aggregate('t', 'min', 'day', 'is less than', '2024-01-02');
    await check.aggregate('t', 'max', 'price', 'is one of', '0.2, 7');
    await check.aggregate('t', 'max', 'name', 'contains', 'om');
    await check.aggregate('t', 'sum', 'none', 'is null');
    await rejects(
      check.aggregate('t', 'sum', 'id', 'is', '18014398509481989'),
      'is 18014398509481988, but it should be 18014398509481989',
    );
    await rejects(check.aggregate('t', 'average', 'id', 'is', '9007199254740993'), 'is 9007199254740994');
    await rejects(check.aggregate('t', 'average', 'price', 'is', '0.17'), 'is 0.1666');
    await rejects(
      check.aggregate('t', 'sum', 'price', 'is greater than', '0.5'),
      'is 0.50, but it should be greater than 0.5',
    );
    await rejects(check.aggregate('t', 'sum', 'price', 'is not', '0.5'), 'should not be 0.5');
    await rejects(check.aggregate('t', 'sum', 'none', 'is at most', '0'), 'is NULL', 'only NULLs');
    await rejects(check.aggregate('empty', 'sum', 'n', 'is', '0'), 'is NULL');
    await rejects(check.aggregate('t', 'sum', 'name', 'is', '0'), 'is String, which has no sum');
    await rejects(check.aggregate('t', 'sum', 'id', 'is not', 'six'), '"six" is not a number');
  });

  it('look for a value as a cell of its column', async () => {
    const check = await checks();
    await Promise.all([
      check.present('t', 'price', '0.1'),
      check.present('t', 'name', 'null'),
      check.present('t', 'x', '0.2'),
    ]);
    await Promise.all([
      check.absent('t', 'name', '"null"'),
      check.absent('t', 'name', '%ANY%'),
      check.absent('t', 'id', '9007199254740992'),
    ]);
    await rejects(check.present('t', 'name', 'Tom'), 'is not present', 'The nearest is "Tom "');
    await rejects(check.present('empty', 'n', '1'), 'The table is empty');
    await rejects(check.absent('t', 'price', '0.2'), 'is present', 'in 2 rows');
    await rejects(check.absent('t', 'prize', '7'), 'Did you mean "price"?');
    await rejects(check.absent('t', 'price', 'seven'), 'The value for the column "price"', 'not a number');
  });

  it('demand the same type only with strictTypes', async () => {
    const [tables, expected] = [{ t: '| n:Long |\n| 1 |' }, dataTable('| n:Int |\n| 1 |')];
    await (await open(tables)).check.contains('t', expected);
    await rejects((await open(tables, { strictTypes: true })).check.contains('t', expected), 'Long', 'Int');
  });
});

describe('checks on large tables', () => {
  const open = useSessions();
  const withTables = async (a: string, b = a) => {
    const session = await open();
    await session.sql(`create table a as ${a}; create table b as ${b}`);
    return session.check;
  };
  const rows = (columns: string, more = '') => `select ${columns} from range(20000) r(i) ${more}`;

  it('find a few rows', async () => {
    const check = await withTables(rows("i, 'n' || i as s, i / 10 as x, null::int as z"));
    await check.includes('a', dataTable('| i | x | z |\n| 19999 | 1999.9 | |\n| 3 | %ANY% | |'));
    await check.excludes('a', dataTable('| i | s |\n| 19999 | n3 |'));
    await Promise.all([check.present('a', 's', 'n19999'), check.absent('a', 'i', '1.5'), check.rowCount('a', 20000)]);
    await rejects(check.includes('a', dataTable('| i |\n| 19999 |\n| 19999 |')), '1 missing');
    await rejects(check.excludes('a', dataTable('| x |\n| 1999.9 |')), '1999.9');
    await rejects(check.excludes('a', dataTable('| ii |\n| 1 |')), 'ii');
    await rejects(
      check.contains('a', dataTable('| i |\n| 19999 |'), { ignoreOtherColumns: true }),
      '19,999 unexpected',
      '(1 match',
    );
    await rejects(check.contains('a', dataTable('| i | s | x | z |')), '20,000 unexpected');
  });

  it('pass for the same rows in any order', async () => {
    await (
      await withTables(
        rows("i, 'n' || i as s, [i] as xs"),
        rows("[i] as xs, 'n' || i as s, i::int as i", 'order by i desc'),
      )
    ).equalsTable('a', 'b');
    await (
      await withTables(rows('i % 7 as k, i * 0.1::double as x'), rows('(i % 7)::int as K, i / 10 as x'))
    ).equalsTable('a', 'b');
  });

  it('fail for one changed cell, one doubled row or one other column', async () => {
    const changed = await withTables(rows("i, 'n' || i as s"), rows("i, if(i = 17000, 'x', 'n' || i) as s"));
    await rejects(changed.equalsTable('a', 'b'), '1 changed (19,999 match)', 'x → n17000', 'table "b"');
    await rejects((await withTables(rows('i', 'union all select 5'), rows('i'))).equalsTable('a', 'b'), '1 unexpected');
    await rejects((await withTables(rows('i'), rows('i', 'union all select 5'))).equalsTable('a', 'b'), '1 missing');
    await rejects((await withTables(rows('i, 1 as extra'), rows('i'))).equalsTable('a', 'b'), 'extra');
    await rejects(
      (await withTables(rows('i, i / 1 as x'), rows('i, if(i = 9, 9.001, i / 1) as x'))).equalsTable('a', 'b'),
      '1 changed (19,999 match)',
    );
  });

  it('count every row when most of them differ', async () => {
    for (const type of ['int', 'double']) {
      const check = await withTables(
        rows(`i, 1::${type} as x`),
        rows(`i, if(i < 7, 1, 2)::${type} as x`, 'limit 19990'),
      );
      const message = await rejects(check.equalsTable('a', 'b'), '(7 match)', '~ | 7 ', 'Only the first');
      const [changed, missing, unexpected] = message.match(/\d[\d,]*/g)!.map((n) => Number(n.replace(',', '')));
      expect([changed! + missing!, changed! + unexpected!]).to.eql([19_983, 19_993]);
    }
  });

  it('see every row of a large result of small tables', async () => {
    const session = await open({ t: `| n:Int |${'\n| 1 |'.repeat(30)}` });
    await session.sql('select a.n from t a, t b, t c', { into: 'all' });
    await rejects(session.check.contains('all', '| n |\n| 1 |'), '26,999 unexpected');
  });

  it('count the copies of a row', async () => {
    const check = await withTables(rows('1 as x'), rows('if(i < 3, 1, 2) as x', 'limit 19990'));
    await rejects(check.equalsTable('a', 'b'), '19,987 missing, 19,997 unexpected (3 match)');
  });

  it('are not fooled by a collation', async () => {
    const check = await withTables(rows("'a' collate nocase as s"), rows("'A' collate nocase as s"));
    expect((await rejects(check.equalsTable('a', 'b'), 'differs')).split('\n')).to.have.length.below(60);
  });

  it('pair again when cancelling took a row that another needed', async () => {
    const with2 = (low: string, high: string) =>
      rows('i, 0::double as x', `union all select -1, ${low} union all select -1, ${high}`);
    await (await withTables(with2('1', '1.0000000008'), with2('1.0000000008', '1.0000000016'))).equalsTable('a', 'b');
  });
});
