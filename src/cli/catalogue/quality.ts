import type { Sentence } from './sentence.js';

export const QUALITY: readonly Sentence[] = [
  {
    pattern: 'the field(s)/column(s) {string} of table {string} is/are unique',
    meaning: 'No two rows share the values of these columns. Two NULLs are a repeat.',
    example: ['the column "id" of table "orders" is unique'],
  },
  {
    pattern: 'the field(s)/column(s) {string} of table {string} has/have no nulls/NULLs',
    meaning: 'Every row has a value in these columns.',
    example: ['the column "customer" of table "orders" has no nulls'],
  },
  {
    pattern:
      'every value of field/column {string} in table {string} appears in field/column {string} of table {string}',
    meaning: 'Checks a reference, as a foreign key does. NULLs are passed over.',
    before: ['I select the columns "customer as name" from "orders" into table "customers"'],
    example: ['every value of column "customer" in table "orders" appears in column "name" of table "customers"'],
  },
  {
    pattern: 'every row of table {string} satisfies {string}',
    meaning: 'A SQL condition is true, and not NULL, for each row.',
    example: ['every row of table "orders" satisfies "amount >= 0"'],
  },
  {
    pattern: 'the table {string} has the profile(:)',
    meaning: 'Checks any of rows, nulls, distinct, duplicates, min and max, for each column named.',
    example: ['the table "orders" has the profile', '| column | nulls | max   |', '| amount | 0     | 10.50 |'],
  },
];
