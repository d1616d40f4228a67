import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const builtSteps = pathToFileURL(join(root, 'dist/steps/index.js')).href;
export const machine = `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`;

/** A folder with these files, removed on exit. */
export function scratchProject(files) {
  const folder = mkdtempSync(join(tmpdir(), 'framespec-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

/** Runs Node to its end, and gives its output and the seconds that it took. A failed run measures nothing. */
export function runNode(folder, args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  if (status !== 0) throw new Error(`The benchmark failed:\n${stdout.slice(-2000)}${stderr.slice(-2000)}`);
  return { seconds: (performance.now() - start) / 1000, stdout };
}

export function runCucumber(folder, feature, steps) {
  const cucumber = join(root, 'node_modules/@cucumber/cucumber/bin/cucumber.js');
  return runNode(folder, [cucumber, feature, '--import', steps, '--format', 'summary']);
}

/** The median seconds of each contender. They take turns, so that a busy moment hits all alike. */
export function race(contenders, rounds = 5) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) times[name].push(run());
  }
  return Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}
