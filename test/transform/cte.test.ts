import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { isolateCte } from '../../src/sql/cte.js';
import { attempt } from '../../src/text/error.js';
import { fc } from '../support/arbitraries.js';
import { useSessions, valuesOf } from '../support/sessions.js';
import { rejects } from '../support/tables.js';

const SCRIPT = `
  drop table absent;
  insert into report
  with recursive n as (select * from absent where x > :unset),
    -- with fake as (select 1)
    "Big Orders"(n) as materialized (select n from orders where n > 1 and 'with x as (' <> ''),
    doubled as (select 0 as zero, n * 2 as n from "big orders"),
    paired as (select d.n + b.n, d.n from doubled d, "Big Orders" b),
    countdown(i) as (select max(n) from "Big Orders" union all select i - 1 from countdown where i > 1),
    outside as (with inside as (select n + 1, null::timestamp with time zone from doubled) select * from inside),
    broken as (select nope from orders)
  select * from n;
  create view v as (with orders as (select n * 10 from orders) select * from orders);
  with twice as (select 1) from twice; with twice as (select 2) from twice`;

describe('one CTE', () => {
  const open = useSessions();
  let folder: string;
  before(() => {
    folder = mkdtempSync(join(tmpdir(), 'framespec-test-'));
    writeFileSync(join(folder, 'q.sql'), SCRIPT);
    writeFileSync(join(folder, 'plain.sql'), 'select 1');
  });
  after(() => rmSync(folder, { recursive: true }));

  const run = async (name: string, file = 'q.sql') => {
    const session = await open({ orders: '| n |\n| 1 |\n| 2 |' }, { folder });
    await session.cte(file, name, { into: 'r' });
    return valuesOf(session, 'from r order by 1');
  };

  for (const [name, values] of Object.entries({
    'big orders': [2],
    DOUBLED: [0],
    paired: [6],
    countdown: [1, 2],
    inside: [5],
    outside: [5],
    orders: [10, 20],
  })) {
    it(`runs ${name} with only what it needs`, async () => expect(await run(name)).to.deep.equal(values));
  }

  it('explains a mistake', async () => {
    await rejects(run('dubled'), 'q.sql has no CTE "dubled". Did you mean "doubled"?');
    await rejects(run('fake'), 'no CTE "fake"');
    await rejects(run('twice'), 'two CTEs called "twice"');
    await rejects(run('broken'), 'nope', 'Line 11 of q.sql');
    await rejects(run('a', 'plain.sql'), 'no WITH clause');
  });

  it('is found in damaged SQL, or refused with our own error', () => {
    fc.assert(
      fc.property(fc.nat(SCRIPT.length), fc.nat(40), (start, cut) => {
        const query = attempt(() =>
          isolateCte({ text: SCRIPT.slice(0, start) + SCRIPT.slice(start + cut), label: 'q' }, 'outside'),
        );
        if (query) expect(query[0]).to.match(/^with /);
      }),
      { numRuns: 500 },
    );
  });
});
