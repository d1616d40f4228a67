import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beam } from '../../src/cli/beam/beam.js';
import { readPipeline } from '../../src/pipeline/model/pipeline.js';
import { CHECKOUT } from '../support/cucumber.js';

export const SUITES = join(CHECKOUT, 'test/beam/suites');
export const BEAM_PYTHON = join(CHECKOUT, '.venv-beam/bin/python');

/** Each suite's file, with the names of its tests. */
export const NAMES = new Map(
  readdirSync(SUITES)
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => {
      const { document } = readPipeline({ text: readFileSync(join(SUITES, file), 'utf8'), label: file }, SUITES, {});
      return [
        file,
        document
          .require('tests')
          .items()
          .map((test) => test.require('name').text()),
      ];
    }),
);

/** Runs `framespec beam` in this process. `reports` has what it printed of each test. */
export async function runBeam(...args: string[]) {
  const printed: string[] = [];
  const code = await beam(args, (text) => printed.push(text));
  return {
    code,
    output: printed.join('\n'),
    reports: printed.filter((text) => /^(ok|FAIL|ERROR|TO FIX): /.test(text)),
  };
}
