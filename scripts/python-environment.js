import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Builds a virtual environment from the text of a requirements file. One that was built from the same text is kept. */
export function buildEnvironment(folder, requirements) {
  const [wanted, installed] = [join(folder, 'wanted.txt'), join(folder, 'requirements.txt')];
  if (existsSync(installed) && readFileSync(installed, 'utf8') === requirements) return;
  run('python3', '-m', 'venv', folder);
  writeFileSync(wanted, requirements);
  run(join(folder, 'bin/python'), '-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '-r', wanted);
  renameSync(wanted, installed);
}

function run(command, ...args) {
  const { status, error } = spawnSync(command, args, { stdio: 'inherit' });
  if (status === 0) return;
  console.error(
    `"${[command, ...args].join(' ')}" failed. ${error?.message ?? ''}\nThis needs Python 3.11 or later, and Java 17.`,
  );
  process.exit(1);
}
