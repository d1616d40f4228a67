import { fakerMethods } from '../../generate/faker.js';
import { Random } from '../../generate/random.js';
import { MICROS_PER_DAY } from '../../table/calendar.js';
import { printValue } from '../../table/print-value.js';
import { Table } from '../../table/table.js';
import {
  type Column,
  type DataType,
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
const MOST_TRIES = 1000;
const DAYS_MOVED = 1500;

/** A column's name, or `table.column`. */
export const isMasked = (masks: readonly string[], table: string, column: string): boolean =>
  masks.some((mask) => sameName(mask, column) || sameName(mask, `${table}.${column}`));

/** Gives each value of the masked columns a made-up one. A column of text that shares a value with one is masked too. */
export function mask(tables: ReadonlyMap<string, Table>, masks: readonly string[], seed: string): Map<string, Table> {
  const keyOf = (value: Value, type: DataType): string => printValue(value, type);
  const all = [...tables].flatMap(([table, { columns }]) =>
    columns.map((column) => ({ column, isHidden: isMasked(masks, table, column.name) })),
  );
  const secrets = new Set(
    all
      .flatMap(({ column, isHidden }) => (isHidden && column.type.kind === 'String' ? column.values : []))
      .filter(Boolean),
  );
  for (const each of all)
    each.isHidden ||= each.column.type.kind === 'String' && each.column.values.some((value) => secrets.has(value));
  const taken = new Set(
    all.flatMap(({ column, isHidden }) =>
      isHidden || column.type.kind === 'String' ? column.values.map((value) => keyOf(value, column.type)) : [],
    ),
  );
  const standIns = new Map<string, Value>();
  // The numbers follow from the order of the values, so that a stand-in says nothing of what it hides.
  const random = new Random(seed, 'mask').seek(0);
  for (const { column } of all.filter(({ isHidden }) => isHidden))
    for (const value of column.values) {
      const key = `${familyOf(column.type)} ${keyOf(value, column.type)}`;
      for (let tries = 0; value !== null && value !== '' && !standIns.has(key); tries++) {
        if (tries === MOST_TRIES)
          throw new FramespecError(`${quote(column.name)} has too few possible values to be masked.`);
        const made = makeUp(column, value, random);
        if (!taken.has(keyOf(made, column.type))) standIns.set(key, made);
        taken.add(keyOf(made, column.type));
      }
    }
  const masked = (column: Column): Column => {
    if (!all.find((each) => each.column === column)!.isHidden) return column;
    const held = (value: Value): Value =>
      standIns.get(`${familyOf(column.type)} ${keyOf(value, column.type)}`) ?? value;
    return {
      ...column,
      values: column.values.map((value) =>
        typeof value === 'bigint'
          ? BigInt(held(value) as bigint)
          : typeof value === 'number'
            ? Number(held(value))
            : held(value),
      ),
    };
  };
  return new Map([...tables].map(([name, table]) => [name, new Table(table.columns.map(masked))]));
}

const familyOf = (type: DataType): string => (isInteger(type) ? 'integer' : typeName(type));

function makeUp({ name, type }: Column, value: Value, random: Random): Value {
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
  throw new FramespecError(
    `${quote(name)} is ${typeName(type)}, which cannot be masked.${isNested(type) ? ' Leave it out of the source.' : ''}`,
  );
}
