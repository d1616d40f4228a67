import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { TRANSFORMS } from '../../src/pipeline/transforms/registry.js';
import { readPage } from '../docs/pages.js';
import { BEAM_PYTHON, NAMES, runBeam, SUITES } from './suites.js';

async function askBeam(files: string[]): Promise<Record<string, string[]>> {
  const { stdout } = await promisify(execFile)(BEAM_PYTHON, ['-B', '../verdicts.py', ...files], { cwd: SUITES });
  return JSON.parse(stdout.trim().split('\n').at(-1)!);
}

describe('framespec beam, beside real Beam', () => {
  const [real, own]: Record<string, string[]>[] = [{}, {}];

  before(async () => {
    process.env.FRAMESPEC_PYTHON = BEAM_PYTHON;
    const groups = [['sql.yaml'], [...NAMES.keys()].filter((file) => file !== 'sql.yaml')];
    Object.assign(real!, ...(await Promise.all(groups.map(askBeam))));
    for (const file of NAMES.keys())
      own![file] = (await runBeam('--tests', `--yaml_pipeline_file=${join(SUITES, file)}`)).reports;
  });
  after(() => delete process.env.FRAMESPEC_PYTHON);

  for (const [file, names] of NAMES)
    names.forEach((name, i) =>
      it(`${file}: ${name}`, () => {
        const [verdict, words] = [/^\w+/.exec(name)![0], name.slice('fail '.length)];
        const [heading, ...message] = own![file]![i]!.split('\n');
        expect(real![file]![i], 'Beam').to.match(verdict === 'pass' ? /^pass$/ : /^fail/);
        expect(heading, message.join('\n')).to.match(verdict === 'fail' ? /^(FAIL|ERROR)/ : /^ok/);
        if (verdict === 'fail') expect(message.join('\n')).to.include(words);
      }),
    );

  it('has each transform in a suite, and in the manual', () => {
    const suites = [...NAMES.keys()].map((file) => readPage(`test/beam/suites/${file}`)).join();
    const isCovered = (type: string) =>
      new RegExp(`type: ${type}\\b`).test(suites) && readPage('docs/beam.md').includes(`\`${type}\``);
    expect([...TRANSFORMS.keys()].filter((type) => !isCovered(type))).to.eql([]);
  });
});
