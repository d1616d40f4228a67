import type { Sentence } from './sentence.js';

const ORDERS = ['| id | customer | amount |', '| 1  | Ines     | 10.50  |', '| 2  | Tom      | 4.00   |'];

export const THEN: readonly Sentence[] = [
  {
    pattern: 'the table {string} contains(:)',
    meaning: 'Exactly these rows and columns, in any order.',
    example: ['the table "orders" contains', ...ORDERS],
  },
  {
    pattern: 'the table {string} contains in order(:)',
    meaning: 'Exactly these rows and columns, with the rows in this order.',
    example: ['the table "orders" contains in order', ...ORDERS],
  },
  {
    pattern: 'the table {string} contains, ignoring other columns(:)/fields(:)',
    meaning: 'Exactly these rows, on the named columns.',
    example: ['the table "orders" contains, ignoring other columns', '| id |', '| 2  |', '| 1  |'],
  },
  {
    pattern: 'the table {string} contains in order, ignoring other columns(:)/fields(:)',
    meaning: 'Exactly these rows in this order, on the named columns.',
    example: ['the table "orders" contains in order, ignoring other columns', '| id |', '| 1  |', '| 2  |'],
  },
  {
    pattern: 'the table {string} includes(:)',
    meaning: 'At least these rows, on the named columns.',
    example: ['the table "orders" includes', '| customer | amount |', '| Ines     | 10.50  |'],
  },
  {
    pattern: 'the table {string} does not include(:)',
    meaning: 'None of these rows, on the named columns.',
    example: ['the table "orders" does not include', '| customer |', '| Priya    |'],
  },
  {
    pattern: 'the table {string} equals the table {string}',
    meaning: 'The same rows and columns, in any order.',
    before: ['I select rows from "orders" where "amount > 0" into table "paid"'],
    example: ['the table "paid" equals the table "orders"'],
  },
  {
    pattern: 'the table {string} equals the file {string}',
    meaning: 'Exactly the rows and columns of a file, in any order.',
    example: ['the table "orders" equals the file "orders.csv"'],
  },
  {
    pattern: 'the table {string} has {tableCount} row(s)',
    meaning: 'Counts the rows.',
    example: ['the table "orders" has 2 rows'],
  },
  {
    pattern: 'the table {string} has {tableCount} column(s)/field(s)',
    meaning: 'Counts the columns.',
    example: ['the table "orders" has 3 columns'],
  },
  {
    pattern: 'the table {string} is empty',
    meaning: 'It has no rows.',
    before: ['an empty table called "refunds" like "orders"'],
    example: ['the table "refunds" is empty'],
  },
  {
    pattern: 'the table {string} is not empty',
    meaning: 'It has at least one row.',
    example: ['the table "orders" is not empty'],
  },
  {
    pattern: 'the table {string} has the column(s)/field(s) {string}',
    meaning: 'The names of the columns, in order.',
    example: ['the table "orders" has the columns "id, customer, amount"'],
  },
  {
    pattern: 'the table {string} has the schema(:)',
    meaning: 'The names, the order and the exact types of the columns.',
    example: [
      'the table "orders" has the schema',
      '| name     | type         |',
      '| id       | Int          |',
      '| customer | String       |',
      '| amount   | Decimal(8,2) |',
    ],
  },
  {
    pattern: 'the {tableAggregate} of field/column {string} in table {string} {valueComparison} {string}',
    meaning: 'Compares an aggregate of a column with a value.',
    example: ['the sum of column "amount" in table "orders" is "14.50"'],
  },
  {
    pattern: 'the {tableAggregate} of field/column {string} in table {string} {nullComparison}',
    meaning: 'Whether an aggregate is NULL, as it is for a column with no values.',
    example: ['the max of column "amount" in table "orders" is not null'],
  },
  {
    pattern: 'the {tableAggregate} of field/column {string} in table {string} is greater than zero',
    meaning: 'An aggregate of a column is positive.',
    example: ['the min of column "amount" in table "orders" is greater than zero'],
  },
  {
    pattern: 'the value {string} is present in the field/column {string} of table {string}',
    meaning: 'At least one row has the value.',
    example: ['the value "Ines" is present in the column "customer" of table "orders"'],
  },
  {
    pattern: 'the value {string} is not present in the field/column {string} of table {string}',
    meaning: 'No row has the value.',
    example: ['the value "Priya" is not present in the column "customer" of table "orders"'],
  },
];
