import { docString, type Sentence } from './sentence.js';

export const WHEN: readonly Sentence[] = [
  {
    pattern: 'I execute the following SQL(:)',
    meaning: 'Runs one or more statements.',
    example: ['I execute the following SQL', ...docString("INSERT INTO orders VALUES (3, 'Priya', 7.25)")],
  },
  {
    pattern: 'I execute the following SQL into table {string}(:)',
    meaning: "Runs one or more statements, and keeps the last query's result.",
    example: [
      'I execute the following SQL into table "totals"',
      ...docString('SELECT customer, sum(amount) AS total FROM orders GROUP BY customer'),
    ],
  },
  {
    pattern: 'I execute the SQL file {string}',
    meaning: 'Runs the statements of a file. The path is relative to the feature, else to the working directory.',
    example: ['I execute the SQL file "schema.sql"'],
  },
  {
    pattern: 'I execute the SQL file {string} into table {string}',
    meaning: "Runs the statements of a file, and keeps the last query's result.",
    example: ['I execute the SQL file "totals.sql" into table "totals"'],
  },
  {
    pattern: 'I execute the CTE {string} of the SQL file {string} into table {string}',
    meaning: 'Runs one part of a long query, with only the CTEs that it needs.',
    example: ['I execute the CTE "paid" of the SQL file "totals.sql" into table "paid"'],
  },
  {
    pattern: 'I select rows from {string} where {string} {valueComparison} {string} into table {string}',
    meaning: 'Filters by comparing a column with a value. "is not" keeps NULLs.',
    example: ['I select rows from "orders" where "amount" is at least "10" into table "large"'],
  },
  {
    pattern: 'I select rows from {string} where {string} {nullComparison} into table {string}',
    meaning: 'Filters by whether a column is NULL.',
    example: ['I select rows from "orders" where "customer" is not null into table "named"'],
  },
  {
    pattern: 'I select rows from {string} where {string} into table {string}',
    meaning: 'Filters by a SQL condition.',
    example: ['I select rows from "orders" where "amount between 5 and 20" into table "medium"'],
  },
  {
    pattern: 'I select rows from {string} where {string} greater than {string} into table {string}',
    meaning: 'For specs from bdd-pyspark: it KEEPS rows equal to the value. Write "is greater than" or "is at least".',
    example: ['I select rows from "orders" where "amount" greater than "10" into table "large"'],
  },
];
