import { expect } from 'chai';
import { readTable } from '../../../src/api.js';
import { attempt } from '../../../src/text/error.js';
import { displayWidth } from '../../../src/text/layout.js';
import { anyTable, fc } from '../../support/arbitraries.js';
import { PASTES } from './pastes.js';

const word = fc
  .string({ unit: fc.constantFrom(...'abé東|-+#,:'), minLength: 1, maxLength: 4 })
  .map((text) => `x${text}y`);
const anyRows = fc.array(
  fc.tuple(
    fc.integer(),
    fc.array(word, { minLength: 1, maxLength: 2 }).map((words) => words.join(' ')),
    word,
  ),
  { minLength: 1, maxLength: 5 },
);
const NAMES = ['id', 'home city', 'w'];

type Pad = (cell: string, width: number) => string;
const left: Pad = (cell, width) => cell + ' '.repeat(width - displayWidth(cell));
const right: Pad = (cell, width) => ' '.repeat(width - displayWidth(cell)) + cell;

function layOut(rows: string[][], pad: Pad) {
  const widths = NAMES.map((_, i) => Math.max(3, ...rows.map((row) => displayWidth(row[i]!))));
  const lines = (start: string, between: string, end: string) =>
    rows.map((row) => start + row.map((cell, i) => pad(cell, widths[i]!)).join(between) + end);
  const rule = ([start, dash, joint, end = '']: string[], extra: number) =>
    start + widths.map((width) => dash!.repeat(width + extra)).join(joint) + end;
  return { lines, rule };
}

const framed = (pad: Pad, space: string) => (rows: string[][]) => {
  const { lines, rule } = layOut([NAMES, ...rows], pad);
  const [[header, ...body], border] = [
    lines(`|${space}`, `${space}|${space}`, `${space}|`),
    rule([...'+-++'], 2 * space.length),
  ];
  return [border, header, border, ...body, border];
};

/** Imitations of the programs. programs.test.ts holds the real ones to a few tables, and these try many. */
const PRINTERS: Record<string, (rows: string[][]) => (string | undefined)[]> = {
  Spark: framed(right, ''),
  'Spark, untruncated': framed(left, ''),
  mysql: framed(left, ' '),
  psql: (rows) => {
    const { lines, rule } = layOut([NAMES, ...rows], left);
    return lines(' ', ' | ', '')
      .toSpliced(1, 0, rule(['', '-', '+'], 2))
      .concat(`(${rows.length} rows)`);
  },
  DuckDB: (rows) => {
    const { lines, rule } = layOut([NAMES, ['int32', 'varchar', 'varchar'], ...rows], left);
    return [
      rule([...'┌─┬┐'], 2),
      ...lines('│ ', ' │ ', ' │').toSpliced(2, 0, rule([...'├─┼┤'], 2)),
      rule([...'└─┴┘'], 2),
    ];
  },
  Polars: (rows) => {
    const { lines, rule } = layOut([NAMES, ['---', '---', '---'], ['i32', 'str', 'str'], ...rows], left);
    return [
      rule([...'┌─┬┐'], 2),
      ...lines('│ ', ' ┆ ', ' │').toSpliced(3, 0, rule([...'╞═╪╡'], 2)),
      rule([...'└─┴┘'], 2),
    ];
  },
  pandas: (rows) =>
    layOut([NAMES, ...rows], right)
      .lines('  ', '  ', '')
      .map((line, i) => (i ? i - 1 : ' ') + line),
  Markdown: (rows) =>
    [NAMES, ['--:', '---', '---'], ...rows].map((row) => row.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')),
  'Spark, vertical': (rows) =>
    rows.flatMap((row, n) => [`-RECORD ${n}---`, ...row.map((cell, i) => ` ${NAMES[i]!.padEnd(9)} | ${cell} `)]),
};

describe('printed tables, for any input', () => {
  for (const [name, print] of Object.entries(PRINTERS)) {
    it(`read back as they were printed by ${name}`, () => {
      fc.assert(
        fc.property(anyRows, (rows) => {
          const table = readTable(print(rows.map((row) => row.map(String))).join('\n'));
          expect(table.schema.map((column) => column.name)).to.eql(NAMES);
          expect(table.rows().map(Object.values)).to.eql(rows);
        }),
      );
    });
  }

  it('read back as Framespec printed them, whatever their types', () => {
    fc.assert(
      fc.property(anyTable(), (table) => void expect(String(readTable(String(table)))).to.equal(String(table))),
    );
  });

  it('give a table or our own error when they are damaged', () => {
    const edit = fc.tuple(
      fc.nat(),
      fc.nat(40),
      fc.constantFrom('', '', '\n', '|', '│', '+', ' ', '[', '"', '-', '…', '\t', '\n\n'),
    );
    fc.assert(
      fc.property(
        fc.constantFrom(...PASTES),
        fc.array(edit, { minLength: 1, maxLength: 3 }),
        fc.nat(40),
        fc.nat(4),
        ({ text }, edits, keep, drop) => {
          let damaged = text
            .split('\n')
            .slice(drop === 4 ? 2 : drop === 3 ? 1 : 0, keep + 1)
            .join('\n');
          for (const [at, length, insert] of edits) {
            const start = at % (damaged.length + 1);
            damaged = damaged.slice(0, start) + insert + damaged.slice(start + (insert ? 0 : length));
          }
          for (const { values } of attempt(() => readTable(damaged))?.columns ?? [])
            expect(values).not.to.include(undefined);
        },
      ),
      { numRuns: Number(process.env.RUNS ?? 3000) },
    );
  });
});
