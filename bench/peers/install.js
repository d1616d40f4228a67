import { join } from 'node:path';
import { buildEnvironment } from '../../scripts/python-environment.js';
import { root } from '../support/project.js';

/** Installs a peer from PyPI into an environment of its own, and gives the folder of its programs. */
export function install({ name, packages }) {
  const folder = join(root, `.venv-peer-${name}`);
  buildEnvironment(folder, packages.join('\n'));
  return join(folder, 'bin');
}
