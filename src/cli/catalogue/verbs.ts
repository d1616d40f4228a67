import type { Sentence } from './sentence.js';

const CUSTOMERS = ['a table called "customers" containing\n| customer | city |\n| Ines | Porto |'];

export const VERBS: readonly Sentence[] = [
  {
    pattern: 'I select the column(s)/field(s) {string} from {string} into table {string}',
    meaning: 'Keeps these columns, in this order. "as" renames one.',
    example: ['I select the columns "id, amount as paid" from "orders" into table "payments"'],
  },
  {
    pattern: 'I add the column/field {string} as {string} to {string} into table {string}',
    meaning: 'Adds a column that a SQL expression works out.',
    example: ['I add the column "tax" as "amount * 0.2" to "orders" into table "taxed"'],
  },
  {
    pattern: 'I join {string} with {string} on {string} into table {string}',
    meaning: 'Pairs the rows whose keys are equal. The keys are like "id, day" or "a_id = id".',
    before: CUSTOMERS,
    example: ['I join "orders" with "customers" on "customer" into table "located"'],
  },
  {
    pattern: 'I {joinKind} join {string} with {string} on {string} into table {string}',
    meaning: 'Also keeps the rows with no partner. An anti join keeps only those of the first table.',
    before: CUSTOMERS,
    example: ['I left join "orders" with "customers" on "customer" into table "located"'],
  },
  {
    pattern: 'I group {string} by {string} into table {string}(:)',
    meaning: 'Makes one row for each group, with a column for each expression.',
    example: [
      'I group "orders" by "customer" into table "totals"',
      '| name  | expression  |',
      '| total | sum(amount) |',
    ],
  },
  {
    pattern: 'I keep the latest row of {string} for each {string} by {string} into table {string}',
    meaning: 'Keeps the row of each group with the greatest value. A tie between different rows is an error.',
    example: ['I keep the latest row of "orders" for each "customer" by "id" into table "last"'],
  },
  {
    pattern: 'I keep the earliest row of {string} for each {string} by {string} into table {string}',
    meaning: 'Keeps the row of each group with the least value. A tie between different rows is an error.',
    example: ['I keep the earliest row of "orders" for each "customer" by "id" into table "first"'],
  },
  {
    pattern: 'I sort {string} by {string} into table {string}',
    meaning: 'Orders the rows, with NULLs last, for "contains in order".',
    example: ['I sort "orders" by "amount desc, id" into table "ranked"'],
  },
  {
    pattern: 'I remove duplicate rows from {string} into table {string}',
    meaning: 'Keeps one of each set of equal rows.',
    example: ['I remove duplicate rows from "orders" into table "distinct orders"'],
  },
  {
    pattern: 'I combine {string} into table {string}',
    meaning: 'Stacks tables by column name: a union that keeps duplicates.',
    before: ['an empty table called "archive" like "orders"'],
    example: ['I combine "orders, archive" into table "all orders"'],
  },
];
