import { expect } from 'chai';
import { useSessions, valuesOf } from '../support/sessions.js';
import { dataTable, rejects } from '../support/tables.js';

describe('fixtures', () => {
  const open = useSessions();

  it('are found in any letter case and script, and keep their spelling', async () => {
    const session = await open({ 'Größen Été': '| Select:Int | 名前 |\n| 1 | a |' });
    await session.append('GRÖßEN ÉTÉ', dataTable('| SELECT |\n| 2 |'));
    expect((await session.table('größen été')).rows()).to.deep.equal([
      { Select: 1, 名前: 'a' },
      { Select: 2, 名前: null },
    ]);
    await session.create('GRÖßEN ÉTÉ', [{ n: 1 }]);
    expect(await session.tableNames()).to.deep.equal(['Größen Été']);
  });

  it('are appended in the types of their table, or refused', async () => {
    const session = await open({ t: '| code:String | price:Decimal(5,2) |' });
    await session.append('t', dataTable('| code | price:Int |\n| 42 | 3 |'));
    expect((await session.table('t')).rows()).to.deep.equal([{ code: '42', price: '3.00' }]);
    await rejects(session.append('t', dataTable('| price |\n| 1.005 |')), 'Row 1, column "price"', '1.005');
    await rejects(session.append('t', dataTable('| price:Double |\n| 1.005 |')), 'Row 1, column "price"', '1.005');
    await rejects(
      session.append('t', dataTable('| code:Int |\n| 1 |')),
      '"code" is Int here, and String in the table "t"',
    );
    await rejects(session.append('t', [{ prise: 1 }]), 'no column "prise". Did you mean "price"?');
    await rejects(session.append('u', [{ n: 1 }], { create: false }), 'There is no table "u"');
  });

  it('are not changed by a later change to the rows that made them', async () => {
    const session = await open();
    const rows = [{ xs: [1] }];
    await session.append('t', rows);
    rows[0]!.xs.push(2);
    expect((await session.table('t')).rows()).to.deep.equal([{ xs: [1] }]);
  });

  it('are seen as they stand after a write, through a view too', async () => {
    const session = await open({ t: '| n:Int |\n| 1 |' });
    await session.sql('create view v as from t; select * from t; update t set n = 2', { into: 'before' });
    await session.check.contains('before', [{ n: 1 }]);
    await session.check.contains('t', [{ n: 2 }]);
    await session.check.contains('v', [{ n: 2 }]);
    await session.create('t', [{ n: 3 }]);
    await session.check.contains('v', [{ n: 3 }]);
    await session.sql('delete from t returning n', { into: 'gone' });
    await session.check.contains('gone', [{ n: 3 }]);
    await session.sql('drop table t');
    await rejects(session.check.rowCount('t', 0), 'There is no table "t"');
  });

  it('take the schema of another table or of an example', async () => {
    const session = await open({ t: '| n:Long |\n| 1 |' });
    await session.createEmpty('a', 't');
    await session.createEmpty('b', dataTable('| day | x |\n| 2024-01-01 | 1.5 |'));
    expect([await session.table('a'), await session.table('b')].map(String)).to.deep.equal([
      '| n:Long |',
      '| day:Date | x:Double |',
    ]);
  });

  it('keep every digit when SQL merges two bare Decimals', async () => {
    const session = await open({ a: '| x:Decimal |\n| 1.5 |', b: '| x:Decimal |\n| 1.005 |' });
    expect(await valuesOf(session, 'from a union all from b')).to.deep.equal(['1.500', '1.005']);
  });

  it('say why a defined view is not there', async () => {
    const session = await open();
    await session.define('create table t (n int); create view v as select only_in_postgres(n) from t');
    await rejects(session.sql('from v'), 'There is no table "v"', 'could not be made', 'only_in_postgres');
  });

  it('go on counting generated rows, and print the seed on a failure', async () => {
    const session = await open({}, { seed: 9 });
    await session.generate('t', 60_000, dataTable('| name | type | mode |\n| id | Long | SEQ |'));
    await session.append('t', dataTable('| id |\n| %SEQ% |'));
    await session.generate('u', 50, dataTable('| name | type | mode |\n| id | Long | REF(t.id) |'));
    expect(await valuesOf(session, 'select count(distinct id) = max(id) and max(id) = 60001 from t')).to.deep.equal([
      true,
    ]);
    expect(await valuesOf(session, 'select count(*) from u join t using (id)')).to.deep.equal([50n]);
    await rejects(session.check.rowCount('t', 1), '60,001 rows, not 1', 'FRAMESPEC_SEED=9');
    await rejects(
      session.generate('u', 1, dataTable('| name | type | mode |\n| id | Long | REF(t.idd) |')),
      'Did you mean "id"?',
    );
  });

  it('name the nearest file', async () => {
    await rejects(
      (await open({}, { folder: 'src' })).sqlFile('pakage.json'),
      'There is no file "pakage.json". Did you mean "package.json"?',
      '"src" and "."',
    );
  });

  it('are refused by a closed session', async () => {
    const session = await open();
    await session.close();
    await rejects(session.create('t', [{ n: 1 }]), 'closed');
  });
});
