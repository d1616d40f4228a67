const LITERAL = /'((?:[^'\n]|'')*)'|"([^"\n]*)"|(?<![\w.])(\d+(?:\.\d+)?)/g;
const MOST_LITERALS = 60;

/** The numbers and quoted texts of SQL and of sentences, those inside a quoted condition too. */
export function literalsIn(texts: readonly string[]): string[] {
  const find = (text: string): string[] =>
    [...text.replace(/--.*/g, '').matchAll(LITERAL)].flatMap(({ 1: single, 2: double, 3: number, index, input }) => {
      if (number !== undefined)
        return /-\s*$/.test(input.slice(Math.max(0, index - 3), index)) ? [number, `-${number}`] : [number];
      return single !== undefined ? [single.replaceAll("''", "'")] : [...find(double!), ...double!.split(/, */)];
    });
  return [...new Set(texts.flatMap(find))].slice(0, MOST_LITERALS);
}

/** Those that follow a column's name within one test, as in `amount between 1 and 9`. */
export function literalsAfter(column: string, texts: readonly string[]): string[] {
  const name = column.replace(/[^\p{L}\p{N}_ ]/gu, '.');
  const test = new RegExp(
    `(?<![\\p{L}\\p{N}_])${name}(?![\\p{L}\\p{N}_])["\`]?(.*?)(?=\\b(and|or) +\\p{L}|\\b(then|from|where|into)\\b|$)`,
    'gimu',
  );
  return literalsIn(texts.flatMap((text) => [...text.matchAll(test)].map(([, rest]) => rest!)));
}
