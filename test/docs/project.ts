import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CHECKOUT } from '../support/cucumber.js';

/** Refuses to overwrite, so that two blocks of a page cannot claim one name. */
export function writeNewFile(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { flag: 'wx' });
}

/** Makes a user's project inside `root`, and gives its path. It has the checkout's packages, and Framespec from source. */
export function createProject(root: string): string {
  const project = join(root, 'project');
  const installed = join(project, 'node_modules/framespec');
  symlinkSync(join(CHECKOUT, 'node_modules'), join(root, 'node_modules'), 'junction');
  writeNewFile(join(project, 'package.json'), JSON.stringify({ type: 'module' }));
  const manifest = JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8'));
  writeNewFile(join(installed, 'package.json'), JSON.stringify(manifest));
  for (const { default: built } of Object.values<{ default?: string }>(manifest.exports)) {
    if (!built) continue;
    const source = join(CHECKOUT, built.replace('./dist/', '').replace(/\.js$/, '.ts'));
    writeNewFile(join(installed, built), `export * from '${pathToFileURL(source).href}';\n`);
  }
  return project;
}
