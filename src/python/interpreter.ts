import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const IS_WINDOWS = process.platform === 'win32';

/** The setting, else the active virtual environment, else one in the working directory, else the system's. */
export function findInterpreter(setting: string | undefined, environment: NodeJS.ProcessEnv = process.env): string {
  if (setting !== undefined) return /[\\/]/.test(setting) ? (inside(setting) ?? resolve(setting)) : setting;
  const folders = [environment.VIRTUAL_ENV, '.venv', 'venv'];
  return folders.map((folder) => folder && inside(folder)).find(Boolean) ?? (IS_WINDOWS ? 'python' : 'python3');
}

function inside(folder: string): string | undefined {
  const path = resolve(join(folder, IS_WINDOWS ? 'Scripts/python.exe' : 'bin/python'));
  return existsSync(path) ? path : undefined;
}
