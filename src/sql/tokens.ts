export interface Token {
  /** `word` is a keyword or a bare name; `name` is a quoted one. An unclosed string or name runs to the end. */
  readonly kind: 'word' | 'name' | 'string' | 'number' | 'symbol';
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

export interface TokenOptions {
  /** Whether a backslash escapes the next character in every string, as in Spark, and not only in `E'…'`. */
  readonly backslashEscapes?: boolean;
}

const SPACE_OR_LINE_COMMENT = /\s+|--[^\n\r]*/y;
const WORD = /[A-Za-z_\u0080-\uFFFF][\w$\u0080-\uFFFF]*/y;
const NUMBER = /(\d[\d_]*(\.[\d_]*)?|\.\d+)([eE][+-]?\d+)?/y;
const DOLLAR_TAG = /\$([A-Za-z_]\w*)?\$/y;

/** Cuts SQL into tokens, leaving out spaces and comments. It never fails: the engine judges the syntax. */
export function tokenize(sql: string, options: TokenOptions = {}): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < sql.length;) {
    const skipped = matchEnd(SPACE_OR_LINE_COMMENT, sql, start) ?? blockCommentEnd(sql, start);
    if (skipped !== undefined) {
      start = skipped;
      continue;
    }
    const [kind, end] = nextToken(sql, start, options);
    tokens.push({ kind, text: sql.slice(start, end), start, end });
    start = end;
  }
  return tokens;
}

/** Whether the token is one of these keywords, which are given in lower case. */
export function isWord(token: Token | undefined, ...words: readonly string[]): boolean {
  return token?.kind === 'word' && words.includes(token.text.toLowerCase());
}

/** The name that a bare or quoted token spells; undefined for any other token. */
export function nameOf(token: Token | undefined): string | undefined {
  if (token?.kind !== 'name') return token?.kind === 'word' ? token.text : undefined;
  const mark = token.text[0]!;
  return token.text.slice(1, -1).replaceAll(mark + mark, mark);
}

/** The tokens outside any brackets. */
export function topLevel(tokens: readonly Token[]): Token[] {
  let depth = 0;
  return tokens.filter(({ kind, text }) => {
    if (kind === 'symbol' && '([{'.includes(text)) return depth++ === 0;
    if (kind === 'symbol' && ')]}'.includes(text)) return --depth === 0;
    return depth === 0;
  });
}

function nextToken(sql: string, start: number, { backslashEscapes = false }: TokenOptions): [Token['kind'], number] {
  const first = sql[start]!;
  if (first === "'") return ['string', quotedEnd(sql, start, backslashEscapes)];
  if (first === '"') return ['name', quotedEnd(sql, start, backslashEscapes)];
  if (first === '`') return ['name', quotedEnd(sql, start, false)];
  if ((first === 'e' || first === 'E') && sql[start + 1] === "'") return ['string', quotedEnd(sql, start + 1, true)];
  // Spark's raw string.
  if (backslashEscapes && /^r['"]/i.test(sql.slice(start, start + 2)))
    return ['string', quotedEnd(sql, start + 1, false)];
  const tagEnd = matchEnd(DOLLAR_TAG, sql, start);
  if (tagEnd !== undefined) {
    const close = sql.indexOf(sql.slice(start, tagEnd), tagEnd);
    return ['string', close < 0 ? sql.length : close + tagEnd - start];
  }
  const wordEnd = matchEnd(WORD, sql, start);
  // A no-break space, pasted from a web page, parts words as a space does.
  if (wordEnd !== undefined) return ['word', start + sql.slice(start, wordEnd).search(/\s|$/)];
  const numberEnd = matchEnd(NUMBER, sql, start);
  if (numberEnd !== undefined) return ['number', numberEnd];
  return ['symbol', start + (sql.startsWith('::', start) ? 2 : 1)];
}

function matchEnd(pattern: RegExp, sql: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(sql) ? pattern.lastIndex : undefined;
}

function quotedEnd(sql: string, start: number, backslashEscapes: boolean): number {
  const mark = sql[start];
  for (let i = start + 1; i < sql.length; i++) {
    if ((backslashEscapes && sql[i] === '\\') || (sql[i] === mark && sql[i + 1] === mark)) i++;
    else if (sql[i] === mark) return i + 1;
  }
  return sql.length;
}

// An unclosed comment is left as tokens, so that the engine reports it and nothing is dropped in silence.
export function blockCommentEnd(sql: string, start: number): number | undefined {
  if (!sql.startsWith('/*', start)) return undefined;
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  for (let depth = 0, mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return undefined;
}
