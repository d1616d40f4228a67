import { readTextFile } from '../read/text-file.js';
import { quote } from '../text/wording.js';
import { mistakeAt } from './source.js';
import { tokenize } from './tokens.js';

const UNDECODED = '\uFFFD';

/** The text of a SQL file. Bytes of a legacy code page may stand only in comments, where they change no result. */
export function readSqlFile(path: string, label: string): string {
  const { text, lossy } = readTextFile(path, label);
  if (!lossy) return text;
  // The dialect decides where a string ends, so a comment must be one in either.
  for (const backslashEscapes of [false, true]) {
    const token = tokenize(text, { backslashEscapes }).find((token) => token.text.includes(UNDECODED));
    if (!token) continue;
    throw mistakeAt(
      { text, label },
      token.start + token.text.indexOf(UNDECODED),
      `${quote(label)} is not in UTF-8, and what this character is depends on the code page. Save the file as UTF-8.`,
    );
  }
  return text;
}
