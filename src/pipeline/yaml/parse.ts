import type { Pair, ParsedNode, Scalar } from 'yaml';
import type { Source } from '../../sql/source.js';
import { FramespecError } from '../../text/error.js';
import type { Datum } from '../data/datum.js';
import { yamlLibrary } from '../libraries.js';
import { type Content, Entry } from './entry.js';
import { readPlainScalar } from './scalar.js';

type Node = ParsedNode | null;

const CORE_TAG = /^tag:yaml\.org,2002:(?=(str|int|float|bool|null|binary|seq|map)$)/;
const LONGEST_LINE = 160;
const MOST_PARTS = 5_000_000;

/** Reads one YAML document as Beam does. Its entries' positions are those of the text as given. */
export function parseYaml(source: Source): Entry {
  const { parseDocument, isAlias, isMap, isSeq } = yamlLibrary();
  const nothingAt = (offset: number): Entry =>
    new Entry({ kind: 'scalar', value: null, text: '' }, source, offset, offset);
  const options = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, resolveKnownTags: false };
  const { contents, errors } = parseDocument(source.text.replace(/\r(?!\n)/g, '\n'), options);
  for (const { pos, message } of errors) {
    if (message.includes('call stack')) throw tooDeep(source);
    const place = nothingAt(pos[0]);
    const lines = source.text.split(/\r\n|\r|\n/);
    const line = lines[place.line - 1]!.trim().slice(0, LONGEST_LINE);
    place.fail(`This is not YAML: ${message.replace(/; please use.*/, '')}.\n\n    ${line}`);
  }

  const anchors = new Map<string, { content: Content; size: number }>();
  let size = 0;
  const read = (node: Node, fallback: number): Entry => {
    if (!node) return nothingAt(fallback);
    const [[start, end], sizeBefore] = [node.range, size++];
    const here = nothingAt(start);
    if (isAlias(node)) {
      const anchor = anchors.get(node.source) ?? here.fail(`No anchor &${node.source} is complete before this alias.`);
      if ((size += anchor.size) > MOST_PARTS) here.fail('Its aliases make this file too large.');
      return new Entry(anchor.content, source, start, end, true);
    }
    if (node.tag && node.tag !== '!' && !CORE_TAG.test(node.tag)) here.fail(`Beam does not take the tag ${node.tag}.`);
    const content: Content = isMap(node)
      ? { kind: 'mapping', pairs: readPairs(node.items, start), isFlow: Boolean(node.flow) }
      : isSeq(node)
        ? { kind: 'list', items: node.items.map((item) => read(item, start)), isFlow: Boolean(node.flow) }
        : { kind: 'scalar', value: readScalar(node), text: node.source };
    if (node.anchor) anchors.set(node.anchor, { content, size: size - sizeBefore });
    return new Entry(content, source, start, end);
  };
  const readPairs = (items: readonly Pair<Node, Node>[], start: number): Map<string, readonly [Entry, Entry]> => {
    const pairs = items.map(({ key, value }) => [read(key, start), read(value, key?.range[1] ?? start)] as const);
    const nameOf = ([key]: readonly [Entry, Entry]): string => (key.isNull ? 'null' : key.text());
    const isMerge = ([key]: readonly [Entry, Entry]): boolean => source.text.slice(key.start, key.end) === '<<';
    const merged = pairs.filter(isMerge).flatMap(([, value]) => value.oneOrMany().toReversed());
    const all = [...merged.flatMap((mapping) => mapping.pairs()), ...pairs.filter((pair) => !isMerge(pair))];
    return new Map(all.map((pair) => [nameOf(pair), pair]));
  };
  try {
    return read(contents, 0);
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(source) : error;
  }
}

const tooDeep = ({ label }: Source): FramespecError => new FramespecError(`${label} is nested too deeply.`);

function readScalar({ source: text, type, tag = '' }: Scalar.Parsed): Datum {
  const name = tag.replace(CORE_TAG, '');
  if (name === 'binary') return new Uint8Array(Buffer.from(text, 'base64'));
  if (name === 'float') return Number(typeof readPlainScalar(text) === 'string' ? text : readPlainScalar(text));
  return name === 'str' || (type !== 'PLAIN' && !name) ? text : readPlainScalar(text);
}
