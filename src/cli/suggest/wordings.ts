/** The place of a value in a sentence. */
export interface Slot {
  readonly accepts: RegExp;
  /** Shown when the user gave no value for it. */
  readonly blank: string;
}

/** One way to say a sentence, with every alternative and optional part decided: its words and its slots. */
export type Wording = readonly (string | Slot)[];

/** The things that may stand at one place of a pattern. */
type Choice = readonly (string | Slot)[];

const MOST_WORDINGS = 200;
const PLAIN_CHOICES = /^[\p{L}\d ,:|-]+$/u;
const QUOTED: Slot = { accepts: /^(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')$/, blank: '"…"' };
const NUMBER_TYPES = ['int', 'float', 'double', 'byte', 'short', 'long', 'biginteger', 'bigdecimal'];

export function wordingsOfExpression(source: string, types: ReadonlyMap<string, readonly string[]>): Wording[] {
  // An alternation reaches to the next space or parameter.
  const pieces = source.match(/\{[^}]*\}|\s+|(?:\\.|\([^)]*\)|[^\s{\\])+/g) ?? [];
  return combine(
    pieces.map((piece) => {
      if (piece.startsWith('{')) return parameter(piece.slice(1, -1), types);
      return (piece.match(/(?:\\.|[^/\\])+/g) ?? []).flatMap(withAndWithoutOptionals);
    }),
  );
}

/** Reads the regular expressions that steps commonly use: text, groups and optional parts. */
export function wordingsOfRegExp(source: string): Wording[] {
  const pieces = source.replace(/^\^|\$$/g, '').match(/("?)\((?:\\.|\([^()]*\)|[^()\\])*\)\1\??|\\?.[?+*]?/g) ?? [];
  return combine(
    pieces.map((piece) => {
      const isOptional = /[^\\]\?$/.test(piece);
      const required = regExpChoice(isOptional ? piece.slice(0, -1) : piece);
      return isOptional ? [...required, ''] : required;
    }),
  );
}

function regExpChoice(piece: string): Choice {
  if (piece.startsWith('"(')) return [slot(piece, QUOTED.blank)];
  if (/^(\\s| )/.test(piece)) return [' '];
  if (!piece.startsWith('(')) return /^(\\[dwS]|\.[+*])/.test(piece) ? [slot(piece, '…')] : [unescape(piece)];
  const inside = piece.replace(/^\((\?:|\?<\w+>)?|\)$/g, '');
  return PLAIN_CHOICES.test(inside) ? inside.split('|') : [slot(piece, '…')];
}

function parameter(name: string, types: ReadonlyMap<string, readonly string[]>): Choice {
  if (name === 'string') return [QUOTED];
  const builtIn = NUMBER_TYPES.includes(name) ? '[-+]?[\\d.]+' : name === 'word' ? '\\S+' : '.+';
  const source = types.get(name)?.join('|') ?? builtIn;
  return PLAIN_CHOICES.test(source) ? source.split('|') : [slot(source, `{${name}}`)];
}

function slot(source: string, blank: string): Slot {
  try {
    return { accepts: new RegExp(`^(?:${source})$`), blank };
  } catch {
    // A group may be valid only as a part of its whole expression.
    return { accepts: /./, blank };
  }
}

function withAndWithoutOptionals(text: string): string[] {
  const [, before, optional, after] = /^((?:\\.|[^(\\])*)\(([^)]*)\)(.*)$/.exec(text) ?? [];
  if (before === undefined) return [unescape(text)];
  return withAndWithoutOptionals(after!).flatMap((end) => ['', optional].map((mid) => unescape(before) + mid + end));
}

function unescape(text: string): string {
  return text.replace(/\\(.)/g, '$1');
}

function combine(choices: readonly Choice[]): Wording[] {
  let sequences: Choice[] = [[]];
  for (const choice of choices) {
    sequences = sequences.flatMap((start) => choice.map((next) => append(start, next))).slice(0, MOST_WORDINGS);
  }
  return sequences.map((parts) =>
    parts.flatMap((part): Wording => (typeof part === 'string' ? (part.match(/\S+/g) ?? []) : [part])),
  );
}

function append(parts: Choice, next: string | Slot): Choice {
  const last = parts.at(-1);
  return typeof last === 'string' && typeof next === 'string' ? [...parts.slice(0, -1), last + next] : [...parts, next];
}
