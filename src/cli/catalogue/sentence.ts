/**
 * An entry of the catalogue. Its example is run by test/cli/catalogue.test.ts, after the first Given example,
 * which creates "orders", and beside the files of test/cli/example-files/.
 */
export interface Sentence {
  /** Exactly as steps/ registers it. */
  readonly pattern: string;
  readonly meaning: string;
  /** Further steps that the example needs in order to pass. They are not printed. */
  readonly before?: readonly string[];
  /** The step without its keyword, then the lines of its table or doc string. */
  readonly example: readonly [string, ...string[]];
}

/** The lines of a doc string. */
export function docString(...lines: string[]): string[] {
  return ['"""', ...lines, '"""'];
}
