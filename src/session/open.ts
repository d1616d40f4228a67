import { Session } from './session.js';
import { readSettings, type Settings } from './settings.js';
import { Workspace } from './workspace.js';

export interface SessionOptions extends Partial<Settings> {
  /** Stands for the scenario's name, on which generated values depend. */
  readonly name?: string;
  /** Where relative paths are looked for before the working directory. */
  readonly folder?: string;
}

/** A session outside Cucumber. Close it when done, so that the next one can reuse its engine. */
export function openSession({ name = '', folder = '.', ...settings }: SessionOptions = {}): Session {
  const notify = (notice: string): void => void process.stderr.write(`Notice: ${notice}\n`);
  const attach = (text: string): void => void process.stderr.write(`${text}\n`);
  return new Session(
    new Workspace(readSettings(settings, 'the options of openSession'), { name, folder, notify, attach }),
  );
}
