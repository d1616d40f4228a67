import { expect } from 'chai';
import { existsSync } from 'node:fs';
import { PythonProcess } from '../../src/python/process.js';
import { PYTHON, until } from './support.js';

describe('a Python process that has died', () => {
  it('still has its last words once its folder is gone', async () => {
    const python = new PythonProcess(PYTHON, false);
    const folder = python.child.spawnargs.at(-2)!;
    python.child.stdout.resume();
    // A message without its sizes is more than the worker can bear.
    python.child.stdin.write(Buffer.from([2, 0, 0, 0, ...Buffer.from('{}')]));
    await until(() => python.lastWords().includes('KeyError'));
    python.child.kill('SIGKILL');
    await until(() => !existsSync(folder));
    expect(python.lastWords()).to.contain("KeyError: 'sizes'");
    python.kill();
  });
});
