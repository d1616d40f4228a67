// Builds the virtual environments that the Python tests use. One whose requirements are unchanged is kept.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const ENVIRONMENTS = {
  '.venv': 'test/python/requirements.txt',
  '.venv-beam': 'test/beam/requirements.txt',
  '.venv-spark35': 'test/python/requirements-spark35.txt',
};

function run(command, ...args) {
  const { status, error } = spawnSync(command, args, { stdio: 'inherit' });
  if (status === 0) return;
  console.error(
    `"${[command, ...args].join(' ')}" failed. ${error?.message ?? ''}\nThese tests need Python 3.11 or later, and Java 17.`,
  );
  process.exit(1);
}

for (const [folder, requirements] of Object.entries(ENVIRONMENTS)) {
  const [stamp, wanted] = [join(folder, 'requirements.txt'), readFileSync(requirements, 'utf8')];
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) continue;
  run('python3', '-m', 'venv', folder);
  run(join(folder, 'bin/python'), '-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '-r', requirements);
  writeFileSync(stamp, wanted);
}
