// Runs every benchmark that needs Node alone, one after another so that none slows the next.
import { root, runNode } from './support/measure.js';

for (const args of [
  ['bench/scenarios.js'],
  ['bench/files.js'],
  ['bench/authoring.js'],
  ['--expose-gc', 'bench/memory.js'],
]) {
  console.log(runNode(root, args).stdout);
}
