import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Datum, Row } from '../../src/pipeline/data/datum.js';
import { runBeam } from '../beam/suites.js';
import { fc } from '../support/arbitraries.js';

/** A folder for each test, with a pipeline that `beam` runs. */
export function usePipelineFolder() {
  let folder: string;
  beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'framespec-beam-'))));
  afterEach(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name = 'p.yaml') => join(folder, name);
  return {
    path,
    write: (content: string | Buffer, name?: string) => writeFileSync(path(name), content),
    read: (name?: string) => readFileSync(path(name), 'utf8'),
    beam: (...flags: string[]) => runBeam(`--yaml_pipeline_file=${path()}`, '--tests', ...flags),
  };
}

const HARD_TEXTS = [
  'yes',
  'null',
  '~',
  '1e3',
  '010',
  '12:30',
  '2020-01-01',
  '',
  ' a',
  'a: b',
  '- x',
  '#',
  '{{ x }}',
  '{%',
  '<<',
  '=',
  "it's",
  '\u0085',
  '\t',
];
const anyText = fc.oneof(
  fc.constantFrom(...HARD_TEXTS),
  fc.string({ unit: 'binary', maxLength: 5 }),
  fc.string({ maxLength: 5 }),
);
const anyScalar = fc.oneof(
  anyText,
  fc.bigInt({ min: -(2n ** 70n), max: 2n ** 70n }),
  fc.double({ noNaN: true }),
  fc.boolean(),
  fc.constant(null),
);
const rowOf = (value: fc.Arbitrary<Datum>) =>
  fc.array(fc.tuple(anyText, value), { minLength: 1, maxLength: 3 }).map((pairs) => new Row(pairs));

export const anyRow = rowOf(fc.oneof(anyScalar, fc.array(anyScalar, { maxLength: 2 }), rowOf(anyScalar)));
