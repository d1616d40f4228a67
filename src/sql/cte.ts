import { FramespecError } from '../text/error.js';
import { sameName, unknownName } from '../text/names.js';
import { quote } from '../text/wording.js';
import { joinSql, type Sql, sql } from './compose.js';
import { mistakeAt, type Source, type Span } from './source.js';
import { isWord, nameOf, type Token, type TokenOptions } from './tokens.js';
import { readScript } from './well-formed.js';

interface Clause {
  readonly recursive: boolean;
  readonly ctes: Cte[];
  /** The CTEs of enclosing clauses that this one can read. */
  readonly outer: readonly Cte[];
  readonly depth: number;
}

interface Cte {
  readonly name: string;
  readonly nameSpan: Span;
  /** From its name to its closing bracket. */
  readonly span: Span;
  readonly body: readonly Token[];
  readonly clause: Clause;
}

/** A query for one CTE of a script, with only the CTEs that it reads, so that it needs only their tables. */
export function isolateCte(source: Source, name: string, options?: TokenOptions): Sql {
  const ctes = readScript(source, options).flatMap(({ tokens }) => findCtes(source, tokens, [], 0));
  const [target, rival] = ctes
    .filter((cte) => sameName(cte.name, name))
    .sort((a, b) => a.clause.depth - b.clause.depth);
  if (ctes.length === 0)
    throw new FramespecError(
      `${source.label} has no CTE ${quote(name)}: it has no WITH clause. Run the whole file instead.`,
    );
  if (!target) throw unknownName('CTE', name, [...new Set(ctes.map((cte) => cte.name))], source.label);
  if (rival?.clause.depth === target.clause.depth) {
    throw mistakeAt(source, rival.span.start, `${source.label} has two CTEs called ${quote(name)}. Rename one.`);
  }
  const needed = new Set([target]);
  for (const cte of needed) for (const other of readBy(cte)) needed.add(other);
  const innermostFirst = [...new Set([...needed].map(({ clause }) => clause))].sort((a, b) => b.depth - a.depth);
  return innermostFirst.reduce(
    (query, clause, i) => {
      const definitions = joinSql(
        clause.ctes.filter((cte) => needed.has(cte)).map(({ span }) => span),
        ', ',
      );
      return sql`with ${clause.recursive ? 'recursive ' : ''}${definitions} ${i === 0 ? query : sql`select * from (${query}) nested`}`;
    },
    sql`select * from ${target.nameSpan}`,
  );
}

function visibleTo({ clause, span }: Cte): Cte[] {
  return [...clause.outer, ...clause.ctes.filter((other) => clause.recursive || other.span.start < span.start)];
}

function readBy(cte: Cte): Cte[] {
  const visible = visibleTo(cte);
  return tableNamesIn(cte.body).flatMap((name) => visible.findLast((other) => sameName(other.name, name)) ?? []);
}

/** The names that may be tables. After a comma they count only in a FROM clause, since columns often share a CTE's name. */
function tableNamesIn(tokens: readonly Token[]): string[] {
  const inFrom = [false];
  return tokens.flatMap((token, i) => {
    const before = tokens[i - 1];
    const isTablePlace =
      isWord(before, 'from', 'join', 'table', 'pivot', 'unpivot', 'summarize', 'describe') ||
      (inFrom.at(-1) && /^[,(]$/.test(before?.text ?? ''));
    if (token.text === '(') inFrom.push(inFrom.at(-1)!);
    else if (token.text === ')') inFrom.pop();
    else if (isWord(token, 'from', 'select', 'where', 'group', 'order'))
      inFrom[inFrom.length - 1] = isWord(token, 'from');
    return isTablePlace && tokens[i + 1]?.text !== '.' ? (nameOf(token) ?? []) : [];
  });
}

function findCtes(source: Source, tokens: readonly Token[], outer: readonly Cte[], depth: number): Cte[] {
  const found: Cte[] = [];
  let visible = outer;
  for (let i = 0; i < tokens.length; i++) {
    if (isWord(tokens[i], 'with')) {
      const recursive = isWord(tokens[i + 1], 'recursive');
      const clause: Clause = { recursive, ctes: [], outer: visible, depth };
      i = readClause(source, tokens, i + (recursive ? 2 : 1), clause) ?? i;
      found.push(
        ...clause.ctes,
        ...clause.ctes.flatMap((cte) => findCtes(source, cte.body, visibleTo(cte), depth + 1)),
      );
      visible = [...visible, ...clause.ctes];
    } else if (tokens[i]!.text === '(') {
      const close = closerOf(tokens, i);
      found.push(...findCtes(source, tokens.slice(i + 1, close), visible, depth + 1));
      i = close;
    }
  }
  return found;
}

/** Adds each `name [(columns)] [USING KEY (…)] AS [[NOT] MATERIALIZED] (body)`, and gives the index of the last bracket. */
function readClause(source: Source, tokens: readonly Token[], start: number, clause: Clause): number | undefined {
  let end: number | undefined;
  for (let first = start; end === undefined || tokens[end + 1]?.text === ','; first = end + 2) {
    const name = nameOf(tokens[first]);
    let i = first + 1;
    if (tokens[i]?.text === '(') i = closerOf(tokens, i) + 1;
    if (isWord(tokens[i], 'using') && tokens[i + 2]?.text === '(') i = closerOf(tokens, i + 2) + 1;
    if (name === undefined || !isWord(tokens[i], 'as')) break;
    while (isWord(tokens[i], 'as', 'not', 'materialized')) i++;
    if (tokens[i]?.text !== '(') break;
    end = closerOf(tokens, i);
    const nameSpan = { source, start: tokens[first]!.start, end: tokens[first]!.end };
    clause.ctes.push({
      name,
      nameSpan,
      span: { ...nameSpan, end: tokens[end]!.end },
      body: tokens.slice(i + 1, end),
      clause,
    });
  }
  return end;
}

// The script's brackets are known to pair up.
function closerOf(tokens: readonly Token[], opener: number): number {
  let i = opener;
  for (let depth = 1; depth > 0;) {
    const { text } = tokens[++i]!;
    depth += text === '(' ? 1 : text === ')' ? -1 : 0;
  }
  return i;
}
