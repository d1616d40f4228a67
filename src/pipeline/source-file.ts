import { type EditableFile, openEditable } from '../read/editable-file.js';
import { readTextFile } from '../read/text-file.js';
import { FramespecError } from '../text/error.js';

/** A pipeline, or a file that it brings in. A guess at a code page could change what it does, so none is made. */
export function openSourceFile(path: string, label: string): EditableFile {
  const { text, lossy } = readTextFile(path, label);
  if (!lossy) return openEditable(path, label);
  const line = text.split('\n').findIndex((written) => written.includes('\uFFFD')) + 1;
  throw new FramespecError(
    `${label}, line ${line}: A character is not in UTF-8. Correct it, and save the file as UTF-8.`,
  );
}
