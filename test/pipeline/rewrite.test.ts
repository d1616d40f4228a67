import { chmodSync, readFileSync, statSync } from 'node:fs';
import { expect } from 'chai';
import { printFlow } from '../../src/pipeline/yaml/print.js';
import { openEditable } from '../../src/read/editable-file.js';
import { fc } from '../support/arbitraries.js';
import { refuses, rejects } from '../support/tables.js';
import { anyRow, usePipelineFolder } from './support.js';

const pipeline = (rows = '[{k: a, n: 1}, {k: b, n: 2}]') =>
  `# Top.\npipeline:\n  - {type: Create, config: {elements: ${rows}}}  # Rows.\n`;
const suite = (elements: string, rows?: string) =>
  `${pipeline(rows)}tests:\n- expected_outputs:\n  - name: Create\n    elements:${elements}\n  # After.\n`;

describe('framespec beam --fix_tests', () => {
  const here = usePipelineFolder();

  const cases: [name: string, before: string, after: string, rows?: string][] = [
    ['fills an empty list', ' []  # Soon.', '  # Soon.\n      - k: a\n        n: 1\n      - k: b\n        n: 2'],
    [
      'keeps a right row as it is spelt',
      "\n    - {n: 2.0, k: 'b'}  # Fine.\n    # Next.\n    - k: z\n      n: 9",
      "\n    - {n: 2.0, k: 'b'}  # Fine.\n    # Next.\n    - k: a\n      n: 1",
    ],
    ['adds a row like the last', '\n      - {k: b, n: 2}  # B.', '\n      - {k: b, n: 2}  # B.\n      - {k: a, n: 1}'],
    [
      'drops rows, and keeps their comments',
      '\n      - x: 1\n      - {k: a, n: 1}\n      - x: 2  # Old.\n      - {k: b, n: 2}\n      - x: 3',
      '\n      - {k: a, n: 1}\n      # Old.\n      - {k: b, n: 2}',
    ],
    [
      'changes one value of a row',
      '\n      - k: b  # Key.\n        # Why.\n        n: 3  # Count.\n      - k: a',
      '\n      - k: b  # Key.\n        # Why.\n        n: 2  # Count.\n      - k: a\n        n: 1',
    ],
    [
      'keeps the comments inside a row that goes',
      '\n      - x: 1  # One.\n        y: "#"\n      - {k: b, n: 2}',
      '\n      # One.\n      - k: a\n        n: 1\n      - {k: b, n: 2}',
    ],
    ['empties a list', '  # Some.\n      - x: 1\n      - x: 2', ' []  # Some.', '[]'],
    ['edits a list on one line', ' [x: 1, {k: b, n: 2}, x: 2, x: 3]', ' [{k: a, n: 1}, {k: b, n: 2}]'],
    ['adds to a list on one line', ' [{k: b, n: 2}]', ' [{k: b, n: 2}, {k: a, n: 1}]'],
    [
      'replaces a block of text',
      '\n      - k: |\n          long\n\n      - {k: b, n: 2}',
      '\n      - k: a\n        n: 1\n\n      - {k: b, n: 2}',
    ],
  ];
  for (const [name, before, after, rows] of cases)
    it(name, async () => {
      here.write(suite(before, rows));
      expect((await here.beam()).code).to.equal(1);
      expect(await here.beam('--fix_tests')).to.include({ code: 0 });
      expect(here.read()).to.equal(suite(after, rows));
      expect((await here.beam()).code).to.equal(0);
    });

  it('mends any rows, and then changes nothing', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(anyRow, { maxLength: 3 }),
        fc.array(anyRow, { maxLength: 3 }),
        fc.boolean(),
        async (rows, wrong, isFlow) => {
          const expected = [...wrong, ...rows.slice(0, 1), ...wrong];
          const block = expected.map((row) => `\n      - ${printFlow(row)}`).join('');
          here.write(suite(isFlow || !block ? ` ${printFlow(expected)}` : block, printFlow(rows)));
          const fixing = await here.beam('--fix_tests');
          const fixed = here.read();
          expect([fixing.code, (await here.beam()).code, (await here.beam('--fix_tests')).code], fixing.output).to.eql([
            0, 0, 0,
          ]);
          expect(here.read())
            .to.equal(fixed)
            .and.to.match(/^# Top[^]*\n {2}# After.\n$/);
        },
      ),
      { numRuns: 120 },
    ));

  it('keeps line ends, the encoding and the mode', async () => {
    const [, before, after] = cases[0]!;
    for (const encoding of ['utf8', 'utf16le'] as const) {
      const saved = (text: string) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, encoding);
      here.write(saved(suite(before)));
      chmodSync(here.path(), 0o640);
      await here.beam('--fix_tests');
      expect(readFileSync(here.path())).to.eql(saved(suite(after)));
      expect(statSync(here.path()).mode & 0o777).to.equal(0o640);
    }
  });

  it('mends what it can, and still fails for a test with an error', async () => {
    here.write(`${suite(' []')}- expected_outputs: [{name: Nobody, elements: []}]\n`);
    expect((await here.beam('--fix_tests')).code).to.equal(1);
    expect(here.read()).to.include('- k: a');
  });

  it('leaves the file as it was when an edit would reach a mock through an anchor', async () => {
    const text = `${suite(' &rows [x: 1]')}  mock_inputs: [{name: Create, elements: *rows}]\n`
      .replace('mock_inputs: [{name: Create', 'mock_outputs: [{name: Other')
      .replace('tests:', '  - {type: Create2, name: Other}\ntests:');
    here.write(text);
    await rejects(here.beam('--fix_tests'), 'is left as it was', 'anchor');
    expect(here.read()).to.equal(text);
  });

  it('writes no value that would not read back', async () => {
    const sql = "  - {type: Sql, input: Create, config: {query: 'select 0.1 as d from PCOLLECTION'}}\n";
    const text = `${pipeline()}${sql}tests:\n- expected_outputs: [{name: Sql, elements: []}]\n`;
    here.write(text);
    expect((await here.beam('--fix_tests')).output).to.include('YAML has no value that equals 0.1, in the field "d"');
    expect(here.read()).to.equal(text);
  });

  it('needs a suite file for a template', async () => {
    here.write(suite(' []', '[n: {{ n }}]'));
    await rejects(here.beam('--fix_tests', '--jinja_variables={"n": 1}'), 'uses Jinja', '--test_suite');
    here.write('tests: [{expected_outputs: [{name: Create, elements: []}]}]', 't.yaml');
    await here.beam('--fix_tests', '--jinja_variable_flags=n', '--n', '7', '--test_suite', here.path('t.yaml'));
    expect(here.read('t.yaml')).to.equal('tests: [{expected_outputs: [{name: Create, elements: [{n: 7}]}]}]');
  });

  it('does not overwrite a change made meanwhile', () => {
    here.write('a');
    const file = openEditable(here.path(), 'p.yaml');
    here.write('b');
    refuses(() => file.save('c'), 'changed during the run');
    expect(here.read()).to.equal('b');
  });
});

describe('framespec beam --create_test', () => {
  const here = usePipelineFolder();
  const CHAIN = `pipeline:
  type: chain
  transforms:
    - {type: ReadFromCsv, config: {path: rows.csv}}
    - {type: Filter, config: {keep: n > 30}}
    - {type: WriteToCsv, name: Out, config: {path: out.csv}}  # The end.`;
  beforeEach(() => here.write(['n', ...Array(100).keys()].join('\n'), 'rows.csv'));

  for (const tail of [
    '',
    '\n',
    '\n# Last.\n',
    '\ntests: []\n',
    '\ntests:\n',
    '\ntests:\n- expected_inputs: [{name: Out, elements: []}]\n  mock_inputs: [{name: Filter, elements: [n: 1]}]\noptions: {}\n',
  ])
    it(`adds a test that passes, after ${JSON.stringify(tail.slice(0, 14))}`, async () => {
      here.write(CHAIN + tail);
      expect((await here.beam('--create_test')).code).to.equal(0);
      expect(here.read().slice(0, CHAIN.length)).to.equal(CHAIN);
      expect(
        here
          .read()
          .split('name: Out')
          .at(-1)!
          .match(/- n: 3\d/g),
      ).to.have.length.at.least(3);
      expect((await here.beam()).code).to.equal(0);
      here.write(here.read().replace('n > 30', 'n > -1'));
      expect((await here.beam()).code).to.equal(1);
    });

  it('makes a suite file, the same each time', async () => {
    here.write(CHAIN);
    for (const name of ['a.yaml', 'b.yaml']) await here.beam('--create_test', `--test_suite=${here.path(name)}`);
    expect(here.read('a.yaml'))
      .to.equal(here.read('b.yaml'))
      .and.to.match(/^tests:\n {2}- name: Sample\n {4}mock_outputs:\n {6}- name: ReadFromCsv\n/);
    expect([here.read(), (await here.beam(`--test_suite=${here.path('a.yaml')}`)).code]).to.eql([CHAIN, 0]);
  });

  it('reads no remote source, and needs a sink', async () => {
    here.write(CHAIN.replace('rows.csv', 'gs://bucket/rows.csv'));
    await rejects(here.beam('--create_test'), 'line 4: Only local files are read');
    here.write(CHAIN.replace('WriteToCsv', 'Reshuffle'));
    await rejects(here.beam('--create_test'), 'no sink');
  });
});
