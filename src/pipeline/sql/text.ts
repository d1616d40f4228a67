import { isWord, nameOf, type Token, tokenize } from '../../sql/tokens.js';
import { sameName } from '../../text/names.js';
import { quote } from '../../text/wording.js';
import type { Entry } from '../yaml/entry.js';

export const backticked = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

export type Doubt = (what: string, remedy: string) => void;

/** Beam's spelling as DuckDB's. Only here can what DuckDB's parser forgets be seen. */
export function respell(query: string, entry: Entry, doubt: Doubt): string {
  const tokens = tokenize(query);
  let [text, from] = ['', 0];
  tokens.forEach((token, i) => {
    const [before, next] = [tokens[i - 1], tokens[i + 1]];
    const pair = next?.start === token.end ? token.text + next.text : token.text;
    if (token.text[0] === '"') entry.fail(`Beam's SQL has no double quotes: ${token.text}. Write 'text' or \`name\`.`);
    if (['::', '==', '//', '**'].includes(pair) || token.text === '::')
      entry.fail(`Beam's SQL has no ${token.text === '::' ? '::' : pair}.`);
    if (token.text === '%') doubt('%', 'Write MOD(a, b).');
    if (pair === '!=') doubt('!=', 'Write <>.');
    const isType = isWord(before, 'as') && (next?.text === ')' || next?.text === '(');
    if (isType && isWord(token, 'char', 'varchar', 'character') && (next.text === '(' || !isWord(token, 'varchar')))
      entry.fail('A cast to text of a set length cannot run here. Cast to VARCHAR, and take a SUBSTRING.');
    const isBareDecimal = isType && isWord(token, 'decimal', 'numeric') && next.text === ')';
    text += query.slice(from, token.start) + (isBareDecimal ? 'decimal(19,0)' : quotedAsDuckDb(token));
    from = token.end;
  });
  return text;
}

function quotedAsDuckDb(token: Token): string {
  return token.kind === 'name' ? `"${nameOf(token)!.replaceAll('"', '""')}"` : token.text;
}

/** DuckDB would find a name in any letter case, and Beam only in its own. */
export function checkCase(name: string, known: readonly string[], entry: Entry): void {
  const meant = known.includes(name) ? undefined : known.find((other) => sameName(other, name));
  if (meant) entry.fail(`Beam's SQL minds letter case, and has no ${quote(name)}. Did you mean ${quote(meant)}?`);
}

/** Calcite's name for each column, where two are called alike: a, a0, a1. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let free = name;
    for (let copy = 0; taken.has(free); copy++) free = `${name}${copy}`;
    taken.add(free);
    return free;
  });
}
