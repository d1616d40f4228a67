import type { Entry } from '../yaml/entry.js';

/** An exception on one row. It goes to the error output, if the transform has one. */
export class Raised extends Error {
  /** The part of the file that raised it. */
  entry: Entry | undefined;

  /** `repr` is the `msg` of an error row. */
  constructor(
    message: string,
    readonly repr: string,
    readonly trace = message,
  ) {
    super(message);
  }
}

export function raise(type: string, reason: string): never {
  throw new Raised(`${type}: ${reason}`, `${type}(${pythonQuote(reason)})`);
}

export function pythonQuote(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  return mark + text.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`).replaceAll('\n', '\\n') + mark;
}

export function orRaised<T>(work: () => T): T | Raised {
  try {
    return work();
  } catch (error) {
    if (error instanceof Raised) return error;
    throw error;
  }
}
