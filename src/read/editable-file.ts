import { randomUUID } from 'node:crypto';
import {
  accessSync,
  chmodSync,
  constants,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { FramespecError, messageOf } from '../text/error.js';
import { quote } from '../text/wording.js';
import { encodingOf, readTextFile } from './text-file.js';

/** A text file whose every byte survives an edit elsewhere in it. */
export interface EditableFile {
  /** Without its byte-order mark, and with its own line ends. */
  readonly text: string;
  readonly lineEnd: string;
  /** Whether another program, reading it as UTF-8, got this. */
  readsAs(text: string): boolean;
  /** Replaces the file at once, unless it has changed since it was opened. */
  save(text: string): void;
}

export function openEditable(path: string, label: string): EditableFile {
  const { lossy } = readTextFile(path, label);
  const bytes = readFileSync(path);
  // One character for each byte keeps those of a legacy code page, whichever it is.
  const encoding = lossy ? 'latin1' : encodingOf(bytes);
  const whole = lossy ? bytes.toString('latin1') : new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  const mark = whole.startsWith('\uFEFF') ? '\uFEFF' : '';
  const readsAs = (text: string): boolean => bytes.toString('utf8') === text;
  const beyondAscii = (text: string): Set<string> => new Set(text.match(/\P{ASCII}/gu));
  const save = (text: string): void => {
    try {
      if (!readFileSync(path).equals(bytes)) throw new Error('It changed during the run. Run again.');
      if (lossy && [...beyondAscii(text)].some((character) => !whole.includes(character)))
        throw new Error('Its encoding is not known, and the new text is not all ASCII. Save it as UTF-8.');
      const encoded = Buffer.from(mark + text, lossy ? 'latin1' : encoding === 'utf-8' ? 'utf8' : 'utf16le');
      replaceFile(realpathSync(path), encoding === 'utf-16be' ? encoded.swap16() : encoded);
    } catch (error) {
      throw new FramespecError(`${quote(label)} is left as it was. ${messageOf(error)}`);
    }
  };
  return { text: whole.slice(mark.length), lineEnd: /\r\n|\r|\n/.exec(whole)?.[0] ?? '\n', readsAs, save };
}

export function replaceFile(path: string, bytes: Uint8Array): void {
  const draft = `${path}.${randomUUID()}.tmp`;
  accessSync(path, constants.W_OK);
  try {
    writeFileSync(draft, bytes, { flag: 'wx', flush: true, mode: 0o600 });
    chmodSync(draft, statSync(path).mode);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
