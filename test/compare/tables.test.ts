import { expect } from 'chai';
import { readRows } from '../../src/read/rows.js';
import { Table } from '../../src/table/table.js';
import { refuses } from '../support/tables.js';
import { differenceOf, fails, passes } from './support.js';

const returned = (...rows: object[]) => readRows(rows, { zone: 'UTC' });

describe('comparing columns', () => {
  it('matches them by name, in any case and order', () => {
    passes(['A | b', '1 | x'], ['B | a', 'x | 1']);
  });

  it('names a missing column, its nearest match and what exists, in every check', () => {
    const says = 'It has no column "prise". Did you mean "price"?\n  Its columns are "id" and "price".';
    for (const rows of ['exactly', 'inOrder', 'includes', 'excludes'] as const)
      fails(['id | price', '1 | 2'], ['id | prise', '7 | 2'], says, { rows });
  });

  it('minds other columns unless told not to, and still compares the rows', () => {
    fails(['a | b', '1 | 2'], ['a', '1'], ['an unexpected column, "b"', 'its rows match']);
    fails(['a | b', '1 | 2'], ['a', '3'], ['"b"', '3 → 1']);
    passes(['a | b', '1 | 2'], ['a', '1'], { ignoreOtherColumns: true });
  });

  it('demands the family, even with no rows', () => {
    fails(['a:Decimal(5,2)'], ['a:Double'], ['"a" is Decimal(5,2), but Double is expected', 'Cast it']);
    fails(['a:Array<Int>'], ['a:Array<String>'], 'Array<String> is expected');
    fails(['a:Struct<x:Int,y:Int>'], ['a:Struct<x:Int>'], 'Struct<x:Int> is expected');
    fails(['a:String', '1'], ['a:Int', '2'], 'Int is expected', { rows: 'excludes' });
  });

  it('demands the very type with strictTypes', () => {
    fails(['a:Long', '1'], ['a:Int', '1'], 'is Long, but Int is expected, and strictTypes', { strictTypes: true });
    fails(['a:TimestampTz'], ['a:Timestamp'], 'strictTypes', { strictTypes: true });
    passes(['a:Decimal(5,2) | b:Float', '1 | 1'], ['a:Decimal | b', '1 | 1'], { strictTypes: true });
  });

  it("compares an engine's own type as text, or refuses it", () => {
    const other = (comparable: boolean) =>
      new Table([{ name: 'a', type: { kind: 'Other', name: 'UNION', comparable }, values: ['x'] }]);
    passes(other(true), ['a:String', 'x']);
    fails(other(true), ['a', 'y'], 'y → x');
    refuses(() => differenceOf(other(false), ['a', 'x']), 'Column "a"', 'UNION cannot be compared', 'Cast it in SQL');
  });

  it('reads a JavaScript column as the expected type, by value', () => {
    const rows = returned({ n: 1, day: '2024-01-05', none: null });
    passes(rows, ['n:Decimal(5,2) | day:Date | none:Int', '1 | 2024-01-05 | NULL'], { strictTypes: true });
    passes(['n:Double | day:Date | none:Int', '1 | 2024-01-05 | NULL'], rows, { strictTypes: true });
    passes(returned({ at: '2024-01-05T10:00:01' }), ['at ±1s', '2024-01-05 10:00:00']);
    passes(returned({ n: null }), ['n ±1', 'NULL']);
    fails(returned({ n: 1e10 + 0.5 }), ['n:Long', '10000000000'], '10000000000 → 10000000000.5');
    fails(returned({ n: NaN }), ['n:Decimal ±1', '1'], '1 → NaN');
    fails(returned({ n: '1' }), ['n:Int', '1'], 'is String, but Int');
  });

  it('takes [] for an empty table of any columns', () => {
    passes(returned(), ['a:Int | b ±1']);
    passes(['a:Int'], returned());
    fails(returned(), ['a', '1'], '1 missing');
    fails(['a', '1'], returned(), '1 unexpected');
  });
});

describe('comparing rows', () => {
  it('counts duplicates', () => {
    passes(['a', 'x', 'y', 'x'], ['a', 'y', 'x', 'x']);
    fails(['a', 'x', 'x'], ['a', 'x'], '1 unexpected (1 match)');
  });

  it('does not confuse the edges of cells', () => {
    fails(['a:String | b:String', 'x, | y'], ['a | b', 'x | ,y'], 'differs');
  });

  it('moves a pair when another row needs it', () => {
    passes(['a | b', '1 | 1', '1 | 2', '2 | 2'], ['a | b', '%ANY% | 2', '1 | %ANY%', '1 | 1']);
    passes(['a', '2', '1', '3'], ['a ±1', '2', '3', '4']);
  });

  it('shows where the order first goes wrong', () => {
    const says = ['their order is not', 'at row 2. The row expected there is row 3', 'c → b'];
    fails(['x', 'a', 'b', 'c'], ['x', 'a', 'c', 'b'], says, { rows: 'inOrder' });
    fails(['x', 'a', 'b'], ['x', 'a'], '1 unexpected', { rows: 'inOrder' });
    passes(['x', 'a', 'b'], ['x', 'a', '%ANY%'], { rows: 'inOrder' });
  });

  it('includes rows, counted, on the named columns', () => {
    const actual = ['a | b', '1 | x', '2 | y', '3 | z'];
    passes(actual, ['a', '2'], { rows: 'includes' });
    expect(fails(actual, ['a', '2', '2'], '1 missing', { rows: 'includes' })).not.to.include('unexpected');
  });

  it('shows every row that an exclusion finds', () => {
    const actual = ['a', '1', '5', '2', '1'];
    passes(actual, ['a', '3', '1.5'], { rows: 'excludes' });
    fails(actual, ['a', '1'], ['2 rows that it must not include', '! | 1 |'], { rows: 'excludes' });
    expect(differenceOf(actual, ['a ±1', '1'], { rows: 'excludes' })?.forbidden).to.deep.equal([0, 2, 3]);
  });

  it('refuses a partial check with no rows', () => {
    for (const rows of ['includes', 'excludes'] as const)
      refuses(() => differenceOf(['a', '1'], ['a'], { rows }), 'checks nothing');
  });

  it('adds the rows that it did not see', () => {
    const same = ['a', '1'];
    passes(same, same, { unseen: { matching: 5 } });
    fails(same, same, '2 missing, 1,000 unexpected (6 match)', {
      unseen: { matching: 5, missing: 2, unexpected: 1000 },
    });
    passes(same, same, { rows: 'includes', unseen: { unexpected: 1 } });
    fails(same, ['a', '2'], '3 rows that it must not', { rows: 'excludes', unseen: { matching: 3 } });
  });

  it('pairs leftovers by a key, or by half their columns', () => {
    const byKey = differenceOf(['a | b | id', 'p | q | 2', 'r | s | 1'], ['a | b | id', 'w | x | 1', 'y | z | 3']);
    expect(byKey).to.deep.include({ missing: [1], unexpected: [0] });
    expect(byKey?.changed).to.deep.equal([{ expectedRow: 0, actualRow: 1, columns: [0, 1] }]);
    fails(['a | b', '1 | x'], ['a | b', '2 | x'], '1 changed');
    fails(['a | b', '1 | x'], ['a | b', '2 | y'], '1 missing, 1 unexpected');
  });

  it('stops when the time is up', () => {
    const checkTime = () => expect.fail('Out of time.');
    expect(() => differenceOf(['a', '1'], ['a', '2'], { checkTime })).to.throw('Out of time.');
  });
});
