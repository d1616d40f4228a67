import { fakerMethods } from '../../generate/faker.js';
import { Random } from '../../generate/random.js';
import { MICROS_PER_DAY } from '../../table/calendar.js';
import { printValue } from '../../table/print-value.js';
import { Table } from '../../table/table.js';
import {
  type Column,
  type DataType,
  type Field,
  isInteger,
  isNested,
  isNumeric,
  isTemporal,
  typeName,
  type Value,
} from '../../table/types.js';
import { FramespecError } from '../../text/error.js';
import { sameName } from '../../text/names.js';
import { quote } from '../../text/wording.js';

const METHODS: readonly (readonly [RegExp, string])[] = [
  [/mail/i, 'internet.exampleEmail'],
  [/first|given|fore/i, 'person.firstName'],
  [/last|sur|family/i, 'person.lastName'],
  [/user|login/i, 'internet.username'],
  [/company|employer/i, 'company.name'],
  [/city|town/i, 'location.city'],
  [/name|customer|person|owner/i, 'person.fullName'],
  [/(^|_)ip(_|$)/i, 'internet.ipv4'],
  [/address|street/i, 'location.streetAddress'],
];
// A value this short would be found in other columns by chance.
const TELLING = /^(text [^]{3}|integer \d{6})/;
const MOST_TRIES = 1000;
const DAYS_MOVED = 1500;

/** A column's name, or `table.column`. */
export const isMasked = (masks: readonly string[], table: string, column: string): boolean =>
  masks.some((mask) => sameName(mask, column) || sameName(mask, `${table}.${column}`));

type Leaf = (value: NonNullable<Value>, field: Field) => Value;

/**
 * Gives each value of the masked columns a made-up one, wherever it stands: in another letter case, inside a nested
 * value or inside longer text. A column that shares a value with a masked one is masked too.
 */
export function mask(tables: ReadonlyMap<string, Table>, masks: readonly string[], seed: string): Map<string, Table> {
  const columns = [...tables.values()].flatMap((table) => table.columns);
  const leavesOf = (column: Column): [NonNullable<Value>, Field][] => {
    const leaves: [NonNullable<Value>, Field][] = [];
    for (const value of column.values) mapLeaves(value, column, (leaf, field) => (leaves.push([leaf, field]), leaf));
    return leaves;
  };
  const keysOf = (column: Column): string[] => leavesOf(column).map(([value, { type }]) => keyOf(value, type));
  const named = [...tables].flatMap(([table, rows]) => rows.columns.filter(({ name }) => isMasked(masks, table, name)));
  const secrets = new Set(named.flatMap(keysOf).filter((key) => TELLING.test(key)));
  const hidden = new Set([
    ...named,
    ...columns.filter((column) => !isNested(column.type) && keysOf(column).some((key) => secrets.has(key))),
  ]);

  const [taken, standIns] = [new Set(columns.flatMap(keysOf)), new Map<string, Value>()];
  // The numbers follow from the order of the values, so that a stand-in says nothing of what it hides.
  const random = new Random(seed, 'mask').seek(0);
  for (const [value, field] of [...hidden].flatMap(leavesOf))
    for (let tries = 0; value !== '' && !standIns.has(keyOf(value, field.type)); tries++) {
      if (tries === MOST_TRIES)
        throw new FramespecError(`${quote(field.name)} has too few possible values to be masked.`);
      const made = makeUp(field, value, random);
      if (!taken.has(keyOf(made, field.type))) standIns.set(keyOf(value, field.type), made);
      taken.add(keyOf(made, field.type));
    }

  const texts = [...standIns.keys()]
    .filter((key) => key.startsWith('text ') && TELLING.test(key))
    .map((key) => key.slice('text '.length));
  const words = texts.sort((a, b) => b.length - a.length).map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  const inText = new RegExp(`(?<![\\p{L}\\p{N}])(${words.join('|') || '(?!)'})(?![\\p{L}\\p{N}])`, 'giu');
  const replaced: (isHidden: boolean) => Leaf =
    (isHidden) =>
    (value, { type }) => {
      const key = keyOf(value, type);
      const standIn = isHidden || TELLING.test(key) ? standIns.get(key) : undefined;
      if (standIn !== undefined) return like(value, standIn);
      return type.kind === 'String'
        ? (value as string).replace(inText, (text) => like(text, standIns.get(keyOf(text, type)) ?? '') as string)
        : value;
    };
  const masked = (column: Column): Column => ({
    ...column,
    values: column.values.map((value) => mapLeaves(value, column, replaced(hidden.has(column)))),
  });
  return new Map([...tables].map(([name, table]) => [name, new Table(table.columns.map(masked))]));
}

function keyOf(value: Value, type: DataType): string {
  if (type.kind === 'String') return `text ${(value as string).trim().toLowerCase()}`;
  return `${isInteger(type) ? 'integer' : typeName(type)} ${printValue(value, type)}`;
}

/** In the width of an integer, or the capitals of a text. */
function like(model: Value, standIn: Value): Value {
  if (typeof model === 'bigint') return BigInt(standIn as bigint);
  if (typeof model === 'number') return Number(standIn);
  return typeof model === 'string' && model === model.toUpperCase() ? (standIn as string).toUpperCase() : standIn;
}

function mapLeaves(value: Value, field: Field, replace: Leaf): Value {
  const [{ name, type }, parts] = [field, value as readonly Value[]];
  if (value === null) return null;
  if (type.kind === 'Array') return parts.map((part) => mapLeaves(part, { name, type: type.element }, replace));
  if (type.kind === 'Struct') return parts.map((part, i) => mapLeaves(part, type.fields[i]!, replace));
  if (type.kind !== 'Map') return replace(value, field);
  return (parts as (readonly Value[])[]).map((pair) =>
    pair.map((part, i) => mapLeaves(part, { name, type: i ? type.value : type.key }, replace)),
  );
}

function makeUp({ name, type }: Field, value: Value, random: Random): Value {
  const text = printValue(value, type);
  const scrambled = (written: string): string =>
    written.replace(/\p{L}|\d/gu, (character) =>
      /\d/.test(character)
        ? String(1 + random.below(9))
        : String.fromCharCode((/\p{Lu}/u.test(character) ? 65 : 97) + random.below(26)),
    );
  if (type.kind === 'String') {
    const method = METHODS.find(
      ([pattern]) => pattern.test(name) || (pattern === METHODS[0]![0] && text.includes('@')),
    )?.[1];
    return method
      ? String(fakerMethods().get(method)!(random))
      : scrambled(/[\p{L}\d]{3}/u.test(value as string) ? (value as string) : 'xxxx');
  }
  if (isInteger(type))
    return (
      1 +
      random.below(
        type.kind.endsWith('Byte')
          ? 127
          : type.kind.endsWith('Short')
            ? 32_767
            : Math.min(2 ** 31 - 1, 10 ** Math.max(text.length, 3)),
      )
    );
  if (type.kind === 'Decimal') return text.replace(/(?<!^-?)\d|[1-9]/g, scrambled);
  if (isNumeric(type)) return (1 + random.below(99_999)) / 4;
  const days = random.below(2 * DAYS_MOVED) - DAYS_MOVED;
  if (isTemporal(type) && type.kind !== 'Time')
    return type.kind === 'Date' ? (value as number) + days : (value as bigint) + BigInt(days) * MICROS_PER_DAY;
  throw new FramespecError(`${quote(name)} is ${typeName(type)}, which cannot be masked. Leave it out of the source.`);
}
