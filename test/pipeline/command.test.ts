import { existsSync } from 'node:fs';
import { expect } from 'chai';
import { runBeam } from '../beam/suites.js';
import { expectSuccess } from '../cli/folder.js';
import { project, useBuild } from '../cli/project.js';
import { rejects } from '../support/tables.js';
import { usePipelineFolder } from './support.js';

const chain = (...steps: string[]) =>
  `pipeline:\n  type: chain\n  transforms:\n${['{type: Create, config: {elements: [n: 1, n: 2]}}', ...steps].map((step) => `    - ${step}\n`).join('')}`;
const beside = (step: string) => `${chain('{type: LogForTesting}')}  extra_transforms: [${step}]\n`;
const expecting = (elements: string) =>
  `tests:\n  - name: Mine\n    expected_outputs: [{name: Last, elements: ${elements}}]\n`;

describe('framespec beam', () => {
  useBuild();
  const here = usePipelineFolder();
  const KEEP = chain('{type: Filter, name: Last, config: {keep: n > 1}}');

  it('exits as Beam does, and starts no Python for a pipeline that has none', () => {
    const folder = project({ 'right.yaml': KEEP + expecting('[n: 2]'), 'wrong.yaml': KEEP + expecting('[n: 3]') });
    const run = (file: string) =>
      folder.framespec(['beam', `--yaml_pipeline_file=${file}`, '--tests', '--runner', 'X'], {
        FRAMESPEC_PYTHON: './absent',
      });
    expect(expectSuccess(run('right.yaml'))).to.equal('ok: Mine (line 7)\n\nRan 1 test\n\nOK\n');
    const { status, stdout } = run('wrong.yaml');
    expect(status).to.equal(1);
    expect(stdout).to.include('wrong.yaml, line 8: The output of "Last" differs').and.include('FAILED (failures=1)');
  });

  it('takes a pipeline as text', async () =>
    expect((await runBeam('--yaml_pipeline', KEEP + expecting('[n: 2]'), '--test')).code).to.equal(0));

  it('does not guess the code page of a pipeline, or of a file that it includes', async () => {
    const western = Buffer.from(chain('{type: MapToFields, name: Last, config: {fields: {café: n}}}'), 'latin1');
    here.write(western);
    await rejects(here.beam(), 'p.yaml, line 5: A character is not in UTF-8');
    here.write(western, 'part.yaml');
    here.write("{% include 'part.yaml' %}");
    await rejects(here.beam(), 'part.yaml, line 5: A character is not in UTF-8');
  });

  it('refuses flags that it cannot follow', async () => {
    await rejects(runBeam('--yaml_pipeline=x'), 'never the pipeline itself');
    await rejects(runBeam('--tests'), 'Give one of');
    await rejects(runBeam('p.yaml'), '--yaml_pipeline_file=p.yaml');
    await rejects(here.beam('--fix-tests'), 'Did you mean --fix_tests?');
    await rejects(here.beam('--fix_tests', '--create_test'), 'only one');
    await rejects(here.beam('--jinja_variables=[1]'), 'takes JSON');
    await rejects(here.beam(), 'p.yaml');
  });

  const mistakes: [text: string, ...words: string[]][] = [
    [`${KEEP}tests: []`, 'line 6: There are no tests'],
    [`${KEEP}test: []`, 'line 6', 'Did you mean "tests"?'],
    [chain('{type: Filter, confg: {}}'), 'line 5', 'Did you mean "config"?'],
    [chain('{tpye: Filter}'), 'line 5', 'Is "tpye" meant for it?'],
    [chain('{type: Filter, input: Create}'), 'line 5: A step of a chain takes no input'],
    ['pipeline: 3', 'A mapping of keys to values is needed here, not "3"'],
  ];
  for (const [text, ...words] of mistakes)
    it(`says ${words.at(-1)}`, async () => {
      here.write(text);
      await rejects(here.beam(), ...words);
    });

  const errorOf = async (text: string, ...flags: string[]) => (
    here.write(text + expecting('[]')),
    (await here.beam(...flags)).output
  );

  it('names the nearest type, and the provider of one that cannot run', async () => {
    expect(await errorOf(chain('{type: Fliter, name: Last}')))
      .to.include('line 5')
      .and.include('Did you mean "Filter"?');
    const provider = 'providers: [{type: mavenJar, transforms: {Mine: urn}, config: {}}]\n';
    expect(await errorOf(provider + chain('{type: Mine, name: Last}'))).to.include('comes from a mavenJar provider');
  });

  it('runs nothing before it finds a source that is not mocked, even inside a composite', async () => {
    const inner =
      '{type: composite, name: Last, input: LogForTesting, output: Flatten, transforms: [{type: ReadFromText, config: {path: p.yaml}}, {type: Flatten, input: [input, ReadFromText]}]}';
    expect(await errorOf(beside(inner)))
      .to.include('"ReadFromText" is not mocked')
      .and.not.include('logged');
  });

  it('never writes, even from a sink inside what it runs', async () => {
    const inner = `{type: composite, name: Last, input: LogForTesting, output: Reshuffle, transforms: [{type: Reshuffle, input: input}, {type: WriteToCsv, input: input, config: {path: ${here.path('out')}}}]}`;
    expect(await errorOf(beside(inner))).to.include('2 unexpected');
    expect(existsSync(here.path('out'))).to.equal(false);
  });

  it('wants the option for JavaScript, and stops a loop', async () => {
    const loop = chain(
      '{type: Filter, name: Last, config: {language: javascript, keep: {callable: "() => { for (;;); }"}}}',
    );
    expect(await errorOf(loop)).to.include('yaml_experimental_features');
    process.env.FRAMESPEC_TIMEOUT = '0.3';
    const output = await errorOf(loop, '--yaml_experimental_features=javascript').finally(
      () => delete process.env.FRAMESPEC_TIMEOUT,
    );
    expect(output).to.include('timed out');
  });

  it('stops at a provider that uses itself', async () => {
    const provider = 'providers: [{type: yaml, transforms: {Loop: {body: {type: Loop}}}}]\n';
    expect(await errorOf(provider + chain('{type: Loop, name: Last}'))).to.include('Does a provider use itself?');
  });

  it('lets SQL read nothing but its inputs, and warns of what Beam may not take', async () => {
    const sql = (query: string) => errorOf(chain(`{type: Sql, name: Last, config: {query: "${query}"}}`));
    expect(await sql("select * from 'package.json'")).to.include('has no table "package.json"');
    expect(await sql('drop table PCOLLECTION')).to.include('must be one query');
    expect(await sql('select m from PCOLLECTION'))
      .to.match(/line 5: .*"m"/)
      .and.not.include('beam_');
    expect(await sql('select n % 2 as m from PCOLLECTION')).to.include("Beam's SQL does not take %. Write MOD(a, b).");
    expect(await sql('select cast(n * 1e7 as varchar) as m from PCOLLECTION')).to.include('in a way of its own');
  });
});
