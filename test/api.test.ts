import { AssertionError, expect, use } from 'chai';
import chaiTables from '../src/chai.js';
import * as api from '../src/index.js';
import { refuses } from './support/tables.js';

use(chaiTables);

const text = '| id:Long | total:Decimal(5,2) |\n| 1 | 10.50 |\n| 2 | 7.00 |';

describe('the API', () => {
  it('exports little', () =>
    expect(Object.keys(api)).to.have.members(['FramespecError', 'compareTables', 'openSession', 'readTable']));

  it('reads a table from text or rows', () => {
    expect(api.readTable(text).rows()[0]).to.deep.equal({ id: 1n, total: '10.50' });
    expect(api.readTable([{ n: 1 }]).schema).to.deep.equal([{ name: 'n', type: 'Int' }]);
    expect(
      api.readTable('| at:TimestampTz |\n| 2024-06-01 12:00:00 |', { timeZone: 'Europe/Paris' }).rows(),
    ).to.deep.equal([{ at: '2024-06-01T10:00:00Z' }]);
    refuses(() => api.readTable(Promise.resolve([]) as never), 'Await it');
  });

  it('gives a difference as counts and a message', () => {
    const difference = api.compareTables(text, [
      { id: 1, total: 10.05 },
      { id: 2, total: 7 },
    ]);
    expect(difference?.counts).to.deep.equal({ matching: 1, changed: 1, missing: 0, unexpected: 0 });
    expect(difference?.message).to.include('10.05 → 10.50');
  });
});

describe('equalTable', () => {
  const table = api.readTable(text);
  const fails = (assertion: () => unknown, says: string) => expect(assertion).to.throw(AssertionError, says);

  it('passes for the same rows in any form and order', () => {
    expect(table).to.equalTable([
      { total: '7', id: 2 },
      { total: '10.5', id: 1 },
    ]);
    expect(table.rows()).to.equalTable('| id | total ±0.5 |\n| 2 | 7.5 |\n| %ANY% | 10 |');
    expect([]).to.equalTable('| id |');
  });

  it('fails with the diff', () => {
    fails(
      () => expect(table, 'totals').to.equalTable('| id | total |\n| 1 | 10.05 |\n| 2 | 7 |'),
      'totals: The table differs: 1 changed',
    );
    fails(() => expect([{ s: '#{this}' }]).to.equalTable([{ s: 'a' }]), '#{this}');
    fails(
      () => expect(table).to.equalTable('| id |\n| 2 |\n| 1 |', { inOrder: true, ignoreOtherColumns: true }),
      'order',
    );
    fails(() => expect([]).to.equalTable(table), '2 missing');
  });

  it('can be negated, which a bad expectation does not satisfy', () => {
    expect(table).not.to.equalTable('| id | total |');
    fails(() => expect(table).not.to.equalTable(text), 'should differ');
    refuses(() => expect(table).not.to.equalTable('| id:Lnog |'), 'Long');
  });

  it('can demand the exact schema', () => {
    const exactSchema = true;
    expect(table).to.equalTable(text, { exactSchema });
    expect(table).to.equalTable(text.replace('Long', 'Int'));
    fails(() => expect(table).to.equalTable(text.replace('Long', 'Int'), { exactSchema }), '"id" is Long, not Int');
    fails(() => expect([{ a: 1, b: 2 }]).to.equalTable([{ b: 2, a: 1 }], { exactSchema }), 'The order differs');
    fails(() => expect([{ a: 1 }]).to.equalTable('| a:Double |\n| 1 |', { exactSchema }), 'is Int, not Double');
  });
});
