import { expect } from 'chai';
import { effectsOf } from '../../src/engine/spark/effects.js';
import { SPARK_TOKENS } from '../../src/engine/spark/names.js';
import { findInterpreter } from '../../src/python/interpreter.js';
import { secretHider } from '../../src/python/secrets.js';
import { readScript } from '../../src/sql/well-formed.js';
import { useSessions } from '../support/sessions.js';
import { rejects } from '../support/tables.js';

// A refusal comes before anything starts, so these need no Spark. The interpreter is absent to prove that.
describe('a statement that would write outside the scratch namespace', () => {
  const open = useSessions();
  const refused = [
    'insert into sales.orders values (1)',
    'INSERT /* a */ OVERWRITE TABLE `sales` . `orders` select 1',
    'with c as (select 1) insert into sales.orders select * from c',
    'from t insert into t select 1 insert into sales.orders select 2',
    'insert with schema evolution into sales.orders select 1',
    "insert overwrite directory 'out' using parquet select 1",
    'insert into parquet.`out` select 1',
    "insert into identifier('sales.orders') select 1",
    'merge into sales.orders o using t on true when matched then delete',
    'update sales.orders set n = 1',
    'delete from sales.orders',
    'truncate table sales.orders',
    'create table sales.copy as select 1',
    'create or replace view sales.v as select 1',
    'replace table sales.orders (n int)',
    "create table x (n int) using parquet location 'out'",
    "create table x using csv options (path 'out') as select 1",
    "create table x (n int) tblproperties ('path' = 'out')",
    'create table x using jdbc',
    'create external table x (n int)',
    'create global temporary view v as select 1',
    "create function sales.f as 'a.B'",
    'alter table sales.orders add column m int',
    'alter table t rename to sales.orders',
    "alter table t set location 'out'",
    'drop table if exists sales.orders',
    'drop database sales cascade',
    "create schema s location 'out'",
    'use sales',
    'set catalog other',
    'set spark.sql.defaultCatalog = other',
    "execute immediate 'drop table sales.orders'",
    "load data inpath 'in' into table t",
    'analyze table sales.orders compute statistics',
  ];
  for (const statement of refused) {
    it(`is refused: ${statement}`, async () => {
      const session = await open({ t: '| n |\n| 1 |' }, { engine: 'spark', python: './absent' });
      await rejects(session.sql(statement), 'scratch namespace', 'Line 1 of the SQL');
    });
  }

  it('is not mistaken for one that only has its words', () => {
    const targetsOf = (text: string) =>
      effectsOf(readScript({ text, label: '' }, SPARK_TOKENS)[0]!).map(({ target }) => target.parts.join('.'));
    expect(targetsOf("select 'it\\'s insert into a.b', location, options from sales.orders")).to.eql([]);
    expect(targetsOf('create table if not exists x (location string, options int) using parquet')).to.eql(['x']);
    expect(targetsOf('create table x as select location from a join b using (id)')).to.eql(['x']);
    expect(targetsOf('merge into x using sales.orders on true when not matched then insert (n) values (1)')).to.eql([
      'x',
    ]);
  });
});

describe('the settings of Python and Spark', () => {
  it('name the interpreter before any environment does', () => {
    expect(findInterpreter('python3.12', { VIRTUAL_ENV: '.' })).to.equal('python3.12');
  });

  it('have their secrets hidden, as written and as decoded', () => {
    const hide = secretHider('sc://host/;use_ssl=true;token=a%2Fb', {
      'fs.s3a.secret.key': 'xyz',
      'spark.master': 'host',
    });
    expect(hide('host true a%2Fb a/b xyz')).to.equal('host true *** *** ***');
  });
});
