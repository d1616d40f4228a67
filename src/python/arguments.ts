import { FramespecError } from '../text/error.js';
import { didYouMean, foldName } from '../text/names.js';
import { count, list, quote } from '../text/wording.js';

/** As Python's `inspect` describes it. */
export interface Parameter {
  readonly name: string;
  readonly kind: 'POSITIONAL_ONLY' | 'POSITIONAL_OR_KEYWORD' | 'VAR_POSITIONAL' | 'KEYWORD_ONLY' | 'VAR_KEYWORD';
  readonly required: boolean;
  readonly annotation: string;
}

export interface Argument {
  /** Absent for the Spark session. */
  readonly table?: string;
  /** Absent for an argument that is given by position. */
  readonly keyword?: string;
  readonly annotation?: string;
}

const isNamed = ({ kind }: Parameter): boolean => !kind.startsWith('VAR_');

/** The tables in their order. A parameter called `spark` takes the session instead, wherever it stands. */
export function bindByPosition(
  parameters: readonly Parameter[],
  tables: readonly string[],
  hasSpark: boolean,
): Argument[] {
  const rest = [...tables];
  const bound: Argument[] = [];
  for (const parameter of parameters) {
    const { name, kind, required, annotation } = parameter;
    const byKeyword = kind === 'KEYWORD_ONLY' || (rest.length === 0 && kind === 'POSITIONAL_OR_KEYWORD');
    if (kind === 'VAR_POSITIONAL') bound.push(...rest.splice(0).map((table) => ({ table, annotation })));
    else if (hasSpark && name === 'spark') bound.push(byKeyword ? { keyword: name } : {});
    else if (rest.length > 0 && kind.startsWith('POSITIONAL')) bound.push({ table: rest.shift()!, annotation });
    else if (required && isNamed(parameter))
      throw new FramespecError(
        `nothing is given for its parameter ${quote(name)}. Name a table for it after "on", or give it a default.`,
      );
  }
  if (rest.length === 0) return bound;
  throw new FramespecError(
    `it takes ${count(tables.length - rest.length, 'table')}, and "on" names ${tables.length}. Name fewer.`,
  );
}

/** Each parameter takes the table of its name, in which `_` stands for a dot or a space. */
export function bindByName(parameters: readonly Parameter[], tables: readonly string[], hasSpark: boolean): Argument[] {
  const spelt = (table: string): string => table.replace(/[^\p{L}\p{N}_]/gu, '_');
  const bound = parameters.filter(isNamed).flatMap(({ name, kind, required, annotation }): Argument[] => {
    const keyword = kind === 'POSITIONAL_ONLY' ? undefined : name;
    if (hasSpark && name === 'spark') return [{ keyword }];
    const exact = tables.filter((table) => foldName(table) === foldName(name));
    const found = exact.length > 0 ? exact : tables.filter((table) => foldName(spelt(table)) === foldName(name));
    if (found.length === 1) return [{ table: found[0]!, keyword, annotation }];
    if (!required && found.length === 0) return [];
    const known = tables.length > 0 ? `The tables are ${list(tables.map(quote))}.` : 'There are no tables yet.';
    throw new FramespecError(
      `its parameter ${quote(name)} names ${found.length > 1 ? 'several tables' : 'no table'}.${didYouMean(name, tables)} ${known} Give them in order with "on".`,
    );
  });
  const others = parameters.some(({ kind }) => kind === 'VAR_KEYWORD') ? tables : [];
  const unbound = others.filter((name) => !bound.some(({ table }) => table === name));
  return [...bound, ...unbound.map((table) => ({ table, keyword: spelt(table) }))];
}
