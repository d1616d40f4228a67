import type { Statement } from './statements.js';
import { type TableName, tableKey } from './table-name.js';
import { isWord, nameOf, type Token } from './tokens.js';

// What can be told of a statement from its tokens alone, in either dialect.

/** Positions among the tokens: the first, and the one after the last. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

interface Condition extends Range {
  /** `where`, `having`, `qualify` or `on`. */
  readonly clause: string;
}

const JOIN_WORDS = 'join inner left right full cross natural semi anti asof positional'.split(' ');
const CLAUSE_WORDS = [
  ...'where group having qualify window order limit offset fetch union intersect except minus returning'.split(' '),
  ...'select when on using lateral pivot unpivot cluster distribute do'.split(' '),
];

export const isKeyword = (tokens: readonly Token[], at: number, ...words: string[]): boolean =>
  isWord(tokens[at], ...words) &&
  tokens[at - 1]?.text !== '.' &&
  tokens[at + 1]?.text !== '.' &&
  !isWord(tokens[at - 1], 'as');

/** The positions from `from` on that are outside brackets and CASE, up to the bracket that closes them. Both ends of those count. */
export function outerPositions(tokens: readonly Token[], from: number, to = tokens.length): number[] {
  const positions: number[] = [];
  for (let [at, depth] = [from, 0]; at < to; at++) {
    const { kind, text } = tokens[at]!;
    const closes = (kind === 'symbol' && ')]}'.includes(text)) || isKeyword(tokens, at, 'end');
    if (text === ';' || (closes && --depth < 0)) break;
    if (depth === 0) positions.push(at);
    if ((kind === 'symbol' && '([{'.includes(text)) || isKeyword(tokens, at, 'case')) depth++;
  }
  return positions;
}

/** Up to the first outer token for which `ends` holds. */
export function rangeUntil(tokens: readonly Token[], from: number, ends: (at: number) => boolean): Range {
  const positions = outerPositions(tokens, from);
  return { from, to: positions.find(ends) ?? (positions.at(-1) ?? from - 1) + 1 };
}

export function endsClause(tokens: readonly Token[], at: number): boolean {
  if (isKeyword(tokens, at, ...JOIN_WORDS)) return tokens[at + 1]?.text !== '(' || isWord(tokens[at], 'join');
  if (isKeyword(tokens, at, 'sort')) return isWord(tokens[at + 1], 'by');
  return isKeyword(tokens, at, ...CLAUSE_WORDS) && !isWord(tokens[at - 1], 'within');
}

export function conditionsOf(tokens: readonly Token[]): Condition[] {
  return tokens.flatMap((token, at) => {
    if (
      !isKeyword(tokens, at, 'where', 'having', 'qualify', 'on') ||
      isWord(tokens[at - 1], 'distinct') ||
      isWord(tokens[at + 1], 'conflict')
    )
      return [];
    const range = rangeUntil(tokens, at + 1, (next) => tokens[next]!.text === ',' || endsClause(tokens, next));
    return range.to > range.from ? [{ ...range, clause: token.text.toLowerCase() }] : [];
  });
}

/** The parts between the outer tokens for which `parts` holds. */
export function splitRange(tokens: readonly Token[], { from, to }: Range, parts: (at: number) => boolean): Range[] {
  const cuts = [from - 1, ...outerPositions(tokens, from, to).filter(parts), to];
  return cuts.slice(1).map((cut, i) => ({ from: cuts[i]! + 1, to: cut }));
}

/** The sides of its ORs, or else of its ANDs. */
export function operandsOf(tokens: readonly Token[], range: Range): { word: 'and' | 'or'; operands: Range[] } {
  const alternatives = splitRange(tokens, range, (at) => isKeyword(tokens, at, 'or'));
  if (alternatives.length > 1) return { word: 'or', operands: alternatives };
  let isInBetween = false;
  const parts = (at: number): boolean => {
    if (isKeyword(tokens, at, 'between')) isInBetween = true;
    if (!isKeyword(tokens, at, 'and')) return false;
    return isInBetween ? (isInBetween = false) : true;
  };
  return { word: 'and', operands: splitRange(tokens, range, parts) };
}

/** The tables that a script reads, and does not make itself. */
export function tablesRead(statements: readonly Statement[]): TableName[] {
  const [read, made] = [new Map<string, TableName>(), new Set<string>()];
  for (const { tokens, verb } of statements) {
    const ctes = tokens.flatMap((token, at) =>
      startsCte(tokens, at) ? [{ key: tableKey([nameOf(token)!]), at }] : [],
    );
    for (const at of tablePositions(tokens)) {
      const name = nameAt(tokens, at);
      const isOwn = (cte: { key: string; at: number }): boolean =>
        cte.key === tableKey(name) && (isRecursive(tokens) || at > bodyEnd(tokens, cte.at));
      if (name.length > 0 && !ctes.some(isOwn) && !made.has(tableKey(name)))
        read.set(tableKey(name), read.get(tableKey(name)) ?? name);
    }
    const written = verb === 'create' && tableWritten({ tokens, verb });
    if (written) made.add(tableKey(written));
  }
  return [...read.values()];
}

/** The table or view that a statement makes or changes. */
export function tableWritten({ tokens, verb }: Pick<Statement, 'tokens' | 'verb'>): TableName | undefined {
  const leads = {
    create: ['table', 'view'],
    insert: ['into', 'overwrite'],
    merge: ['into'],
    update: ['update'],
    delete: ['from'],
  }[verb];
  let at = Array.isArray(leads)
    ? outerPositions(tokens, 0).find((position) => isWord(tokens[position], ...leads))
    : undefined;
  if (at === undefined) return undefined;
  while (isWord(tokens[++at], 'if', 'not', 'exists', 'table'));
  const name = nameAt(tokens, at, true);
  return name.length > 0 ? name : undefined;
}

const isRecursive = (tokens: readonly Token[]): boolean => tokens.some((token) => isWord(token, 'recursive'));

function bodyEnd(tokens: readonly Token[], name: number): number {
  const outer = outerPositions(tokens, name);
  const as = outer.findIndex((at) => isWord(tokens[at], 'as'));
  return outer.slice(as).find((at) => tokens[at]!.text === ')') ?? name;
}

function startsCte(tokens: readonly Token[], at: number): boolean {
  if (
    nameOf(tokens[at]) === undefined ||
    !(isWord(tokens[at - 1], 'with', 'recursive') || (tokens[at - 1]?.text === ',' && tokens[at - 2]?.text === ')'))
  )
    return false;
  const outer = outerPositions(tokens, at)
    .slice(1, 7)
    .map((next) => tokens[next]!.text.toLowerCase());
  return /^(\( \) )?as (not )?(materialized )?\(/.test(outer.join(' '));
}

function tablePositions(tokens: readonly Token[]): number[] {
  return tokens.flatMap((_, at) => {
    if (
      isKeyword(tokens, at, 'join') ||
      (isKeyword(tokens, at, 'pivot', 'unpivot') && !isWord(tokens[at + 1], 'include', 'exclude'))
    )
      return [at + 1];
    if (!isKeyword(tokens, at, 'from') || isWord(tokens[at - 1], 'distinct') || isInsideCall(tokens, at)) return [];
    const isWithinJoin = (next: number): boolean =>
      isWord(tokens[next], ...JOIN_WORDS, 'on', 'using') ||
      (isWord(tokens[next], 'lateral') && !isWord(tokens[next + 1], 'view'));
    const range = rangeUntil(tokens, at + 1, (next) => endsClause(tokens, next) && !isWithinJoin(next));
    return splitRange(tokens, range, (next) => tokens[next]!.text === ',').map(({ from }) => from);
  });
}

/** As in `extract(year from day)`. */
function isInsideCall(tokens: readonly Token[], at: number): boolean {
  const opening = tokens.findLastIndex(
    (token, i) => i < at && token.text === '(' && outerPositions(tokens, i + 1).includes(at),
  );
  return isWord(tokens[opening - 1], 'extract', 'substring', 'trim', 'overlay');
}

/** Nothing for a subquery or a function. */
function nameAt(tokens: readonly Token[], at: number, mayHaveColumns = false): TableName {
  const parts: string[] = [];
  for (; nameOf(tokens[at]) !== undefined; at += 2) {
    parts.push(nameOf(tokens[at])!);
    if (tokens[at + 1]?.text !== '.') break;
  }
  return (tokens[at + 1]?.text === '(' && !mayHaveColumns) || isWord(tokens[at], 'lateral', 'values') ? [] : parts;
}
