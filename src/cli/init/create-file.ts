import { randomUUID } from 'node:crypto';
import { linkSync, lstatSync, mkdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { replaceFile } from '../../read/editable-file.js';
import { FramespecError, messageOf } from '../../text/error.js';
import { quote } from '../../text/wording.js';

/** Creates a file whole or not at all. False when something is already there, which stays as it is. */
export function createFile(path: string, content: string): boolean {
  try {
    if (lstatSync(path, { throwIfNoEntry: false })) return false;
    mkdirSync(dirname(path), { recursive: true });
    return publish(path, content);
  } catch (error) {
    throw new FramespecError(
      `Could not write ${quote(path)} (${messageOf(error)}). Check that ${quote(dirname(path))} is a folder that you can write to.`,
    );
  }
}

function publish(path: string, content: string): boolean {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    writeFileSync(draft, content, { flag: 'wx' });
    try {
      // Unlike a rename, a link fails when the name is taken.
      linkSync(draft, path);
    } catch {
      // Some file systems have no links. This fails too if the name is taken.
      writeFileSync(path, content, { flag: 'wx' });
    }
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Creates a file, or replaces it, whole or not at all. */
export function writeFile(path: string, content: string): void {
  if (createFile(path, content)) return;
  try {
    replaceFile(realpathSync(path), Buffer.from(content));
  } catch (error) {
    throw new FramespecError(`${quote(path)} is left as it was. ${messageOf(error)}`);
  }
}
