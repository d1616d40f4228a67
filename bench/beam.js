// Six tests of a pipeline with Python functions, each time as a whole process.
import { join } from 'node:path';
import '../scripts/test-environments.js';
import { cost, race, times } from './support/measure.js';
import { framespec, project, root } from './support/project.js';

const python = join(root, '.venv-beam/bin/python');
const test = (n) => `
  - mock_outputs: [{name: Read, elements: [line: ebb flow ebb, line: tide ${n}]}]
    expected_inputs:
      - {name: Write, elements: [text: ebb 2, text: flow 1, text: tide 1, text: ${n} 1]}`;
const folder = project({
  'pipeline.yaml': `
pipeline:
  type: chain
  transforms:
    - {type: ReadFromText, name: Read, config: {path: lines.txt}}
    - {type: MapToFields, name: Split, config: {language: python, fields: {word: line.split(), n: 1}}}
    - {type: Explode, config: {fields: word}}
    - {type: Combine, config: {group_by: word, combine: {n: sum}}}
    - {type: MapToFields, name: Print, config: {language: python, fields: {text: "f'{word} {n}'"}}}
    - {type: WriteToText, name: Write, config: {path: counts.txt}}
tests:${[1, 2, 3, 4, 5, 6].map(test).join('')}
`,
});

// Beam's default runner is a download. This one is in its own process.
const flags = ['--yaml_pipeline_file=pipeline.yaml', '--tests', '--runner=FnApiRunner'];
const common = { folder, env: { FRAMESPEC_PYTHON: python }, says: /Ran 6 tests/ };
const { beam, ours } = await race({
  beam: { ...common, program: python, args: ['-m', 'apache_beam.yaml.main', ...flags] },
  ours: { ...common, ...framespec(folder, 'beam', ...flags) },
});
console.log('Six Beam YAML tests');
console.log(`  Beam ${cost(beam)}; Framespec ${cost(ours)}: ${times(beam.seconds, ours.seconds)} faster (at least 5x)`);
