import { readWindowing } from '../data/windows.js';
import { parseYaml } from '../yaml/parse.js';
import { only, type TransformType } from './transform.js';

export const windowInto: TransformType = {
  keys: ['windowing'],
  inputs: 'one',
  prepare(config, run) {
    // With none in its config, it has one beside that, which is applied as on any transform.
    const entry = config.get('windowing');
    const spec =
      entry && (entry.isMapping ? entry : parseYaml({ text: entry.text(), label: `the windowing (${entry.place})` }));
    const windowing = spec && readWindowing(spec, run.notify);
    return { apply: (input) => only(windowing?.(input) ?? input) };
  },
};
