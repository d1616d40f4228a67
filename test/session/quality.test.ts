import { expect } from 'chai';
import { useSessions } from '../support/sessions.js';
import { rejects } from '../support/tables.js';

const loans = `
  | id | member:Int | title   | fee:Decimal(5,2) |
  | 1  | 1          | Atlas   | 0.10             |
  | 2  | 1          | Almanac | 0.20             |
  | 3  | NULL       | Primer  | NULL             |
  | 4  | 9          | Gazette | NULL             |`;

describe('quality checks', () => {
  const open = useSessions();
  const checks = async () =>
    (await open({ loans, members: '| id:Long | code:String |\n| 1 | 1 |\n| NULL | 9 |' })).check;

  it('find repeats, two NULLs among them', async () => {
    const check = await checks();
    await check.unique('loans', 'member, fee');
    expect(await rejects(check.unique('loans', 'member'), 'is not unique: 2 rows', 'Atlas', 'Almanac')).not.to.include(
      'Primer',
    );
    await rejects(check.unique('loans', 'fee'), 'Primer', 'Gazette');
    await rejects(check.unique('loans', 'id, titel'), 'Did you mean "title"?');
  });

  it('find NULLs', async () => {
    const check = await checks();
    await check.noNulls('loans', 'id, title');
    await rejects(check.noNulls('loans', 'id, member'), 'NULL in 1 row', 'Primer');
  });

  it('find values that the other table lacks, even when it holds a NULL', async () => {
    const check = await checks();
    await check.references('members', 'id', 'loans', 'member');
    expect(await rejects(check.references('loans', 'member', 'members', 'id'), 'in 1 row', 'Gazette')).not.to.include(
      'Primer',
    );
    await rejects(check.references('loans', 'member', 'members', 'code'), 'is Int', 'is String');
    await rejects(check.references('loans', 'member', 'members', 'loans'), 'no column "loans"');
    await rejects(check.references('loans', 'id, member', 'members', 'id'), 'as many');
  });

  it('hold every row to a condition', async () => {
    const check = await checks();
    await check.everyRow('loans', 'fee > 0 or fee is null');
    await rejects(check.everyRow('loans', 'id < 4'), '1 row of the table "loans" does not satisfy "id < 4"', 'Gazette');
    await rejects(check.everyRow('loans', 'fee > 0'), '2 rows', 'Primer', 'NULL does not satisfy');
    await rejects(check.everyRow('loans', 'id'), 'gives Int, not true or false');
    await rejects(check.everyRow('loans', 'true) or (true'), 'bracket');
    await rejects(check.everyRow('loans', 'fees > 0'), 'Did you mean "fee"?');
  });

  it('hold a profile, figure by figure', async () => {
    const check = await checks();
    const right = { rows: '4', nulls: '1', distinct: '2', duplicates: '1', min: '1', max: '9' };
    const profile = (figures: object) =>
      check.profile(
        'loans',
        `| column | ${Object.keys(figures).join(' | ')} |\n| member | ${Object.values(figures).join(' | ')} |`,
      );
    await profile(right);
    await profile({ ...right, rows: '%ANY%' });
    for (const [measure, actual] of Object.entries(right)) {
      expect(await rejects(profile({ ...right, [measure]: '7' }), 'differs in 1 figure')).to.match(
        new RegExp(`member +\\| ${measure} +\\| 7 +\\| ${actual} `),
      );
    }
    await rejects(profile({ duplicates: '0' }), 'Where "member" repeats', 'Almanac');
    await rejects(profile({ nulls: '0' }), 'Primer');
    await rejects(profile({ max: '5' }), 'Gazette');
    await rejects(profile({ nulls: '' }), 'blank');
    await rejects(profile({ nulls: '%ANY%' }), 'checks nothing');
    await rejects(profile({ null: '1' }), 'Did you mean "nulls"?');
  });

  it('count every offender of a large table, and show a few', async () => {
    const session = await open();
    await session.sql('select i // 2 as k from range(100000) r(i)', { into: 't' });
    expect(
      (await rejects(session.check.unique('t', 'k'), '100,000 rows', '99,980 more rows')).split('\n'),
    ).to.have.length.below(30);
  });
});

describe('SQL that is expected to fail', () => {
  const open = useSessions();

  it('passes on its own error', async () => {
    const { check } = await open({ loans });
    await check.sqlFails(
      "select error('fee missing for ' || title) from loans where fee is null",
      'fee missing for Primer',
    );
    await check.sqlFails('select title::int from loans', 'Could not convert');
    await check.sqlFails('select sum(title) from loans', 'sum(VARCHAR)');
  });

  it('fails when it succeeds, or fails otherwise', async () => {
    const { check } = await open({ loans });
    await rejects(check.sqlFails('select 1', 'x'), 'did not fail');
    await rejects(check.sqlFails("select error('a') -- the till is closed", 'till is closed'), 'failed, but not with');
  });

  it('never counts a slip in the scenario', async () => {
    const { check } = await open({ loans });
    const slips = [
      'from nope',
      'select nope from loans',
      'select l.nope from loans l',
      'select nope.id from loans',
      'select nope(1)',
      'select :nope',
      'nope 1',
      "from 'nope.csv'",
      'update loans set nope = 1',
      'insert into loans (nope) values (1)',
      'from loans join loans b using (nope)',
      'select * exclude (nope) from loans',
      'from nope.loans',
    ];
    for (const slip of slips) await rejects(check.sqlFails(slip, 'nope'), 'does not count');
    await rejects(check.sqlFileFails('nope.sql', 'nope'), 'does not count');
  });
});
