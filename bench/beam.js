// Needs `npm run python`. Six tests of a pipeline with Python functions, each time as a whole process.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { machine, race, root, scratchProject } from './support/measure.js';

const python = join(root, '.venv-beam/bin/python');
const test = (n) => `
  - mock_outputs: [{name: Read, elements: [line: ebb flow ebb, line: tide ${n}]}]
    expected_inputs:
      - {name: Write, elements: [text: ebb 2, text: flow 1, text: tide 1, text: ${n} 1]}`;
const folder = scratchProject({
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

const timeOf =
  (command, ...args) =>
  () => {
    const [start, env] = [performance.now(), { ...process.env, FRAMESPEC_PYTHON: python }];
    // Beam's default runner is a download. This one is in its own process.
    const flags = ['--yaml_pipeline_file=pipeline.yaml', '--tests', '--runner=FnApiRunner'];
    const { status, stdout, stderr } = spawnSync(command, [...args, ...flags], { cwd: folder, env, encoding: 'utf8' });
    if (status !== 0 || !(stdout + stderr).includes('Ran 6 tests'))
      throw new Error(`The benchmark failed:\n${stdout}${stderr}`);
    return (performance.now() - start) / 1000;
  };
const { beam, framespec } = race({
  beam: timeOf(python, '-m', 'apache_beam.yaml.main'),
  framespec: timeOf(process.execPath, join(root, 'dist/src/cli/main.js'), 'beam'),
});
console.log(`Six Beam YAML tests (${machine})`);
console.log(
  `  Beam ${beam.toFixed(2)} s, Framespec ${framespec.toFixed(2)} s: ${(beam / framespec).toFixed(1)}x faster`,
);
