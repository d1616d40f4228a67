import { expect } from 'chai';
import { parseMode } from '../../src/generate/mode.js';
import { generateBatches } from '../../src/generate/rows.js';
import { refuses } from '../support/tables.js';
import { column, context, printed, schema } from './generated.js';

describe('generated rows', () => {
  const columns = schema(['id', 'Int', 'SEQ'], ['x', 'Date(dd/MM/yyyy)', 'RAND']);

  it('come in batches of the same types, with the schema even when there are none', () => {
    const batches = [0, 50_000, 50_001].map((rows) => [...generateBatches(columns, rows, context())]);
    expect(batches.map((all) => all.map((batch) => batch.rowCount))).to.deep.equal([[0], [50_000], [50_000, 1]]);
    for (const batch of batches.flat()) {
      expect(batch.columns.map(({ type }) => type)).to.deep.equal([{ kind: 'Int' }, { kind: 'Date' }]);
    }
    expect(batches[2]![1]!.columns.map(({ values }) => values[0])).to.deep.equal([
      50_001,
      column('Date', 'RAND', 1, { firstRow: 50_000 }).values[0],
    ]);
  });

  it('are refused before the first batch is asked for', () => {
    refuses(() => generateBatches(columns, 10_000_001, context()), '10,000,001 rows', '10 million');
    for (const rows of [-1, 1.5, NaN]) refuses(() => generateBatches(columns, rows, context()), 'whole number');
    refuses(() => generateBatches(schema(['n', 'Short', 'SEQ']), 60_000, context()), '32,767', '60,000');
    const opaque = { name: 'n', type: { kind: 'Other', name: 'UUID', comparable: true }, mode: parseMode('') } as const;
    refuses(() => generateBatches([opaque], 1, context()), 'values of UUID', 'FAKE(string.uuid)');
  });

  it("change with the seed, the scenario, the table and the column, but not with a name's letter case", () => {
    const usual = printed('String', 'RAND', 3);
    for (const changes of [{ seed: '2' }, { scenario: 'Other' }, { table: 'other' }, { firstRow: 3 }]) {
      expect(printed('String', 'RAND', 3, changes)).not.to.include.members([usual[0]]);
    }
    const [batch] = generateBatches(schema(['y', 'String', ''], ['X', 'String', '']), 3, context({ table: 'SHELVES' }));
    expect(batch!.columns[0]!.values).not.to.deep.equal(usual);
    expect(batch!.columns[1]!.values).to.deep.equal(usual);
  });

  it('have no link between columns or between neighbouring rows', () => {
    const [batch] = generateBatches(schema(['a', 'Boolean', ''], ['b', 'Boolean', '']), 10_000, context());
    const [a, b] = batch!.columns.map(({ values }) => values);
    expect(a!.filter((value, row) => value === b![row]).length).to.be.closeTo(5000, 200);
    expect(a!.filter((value, row) => value === a![row + 1]).length).to.be.closeTo(5000, 200);
  });
});
