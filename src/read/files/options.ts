import type { Header } from '../header.js';

export interface SavedOptions {
  /** The cells between percent signs that keep their meaning, such as %ANY%. Any other is text. */
  readonly markers?: RegExp;
  /** The headers that a sentence gives. */
  readonly given?: readonly Header[];
}

export interface FileOptions extends SavedOptions {
  /** What follows # in the path: a sheet, or an encoding. */
  readonly part?: string;
  /** Takes a remark that fails nothing. */
  readonly notify: (notice: string) => void;
}
