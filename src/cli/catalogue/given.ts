import { docString, type Sentence } from './sentence.js';

export const GIVEN: readonly Sentence[] = [
  {
    pattern: 'a table called {string} containing(:)',
    meaning: 'Creates or replaces a table. A header alone makes an empty one.',
    example: [
      'a table called "orders" containing',
      '| id:Int | customer:String | amount:Decimal(8,2) |',
      '| 1      | Ines            | 10.50               |',
      '| 2      | Tom             | 4.00                |',
    ],
  },
  {
    pattern: 'the table {string} also contains(:)',
    meaning: 'Appends rows by column name. Columns left out are NULL or their default.',
    example: ['the table "orders" also contains', '| id | customer |', '| 3  | Priya    |'],
  },
  {
    pattern: 'a table called {string} containing {tableCount} row(s) with schema(:)',
    meaning: 'Generates rows. The modes are SEQ, RAND, ONEOF, REF and FAKE.',
    example: [
      'a table called "visits" containing 100 rows with schema',
      '| name    | type | mode       |',
      '| id      | Int  | SEQ        |',
      '| minutes | Int  | RAND(1-60) |',
    ],
  },
  {
    pattern: 'a table called {string} from the file {string}',
    meaning: 'Loads CSV, TSV, JSON, JSON Lines, Parquet or xlsx. "book.xlsx#Sheet" names a sheet.',
    example: ['a table called "archive" from the file "orders.csv"'],
  },
  {
    pattern: 'a table called {string} from the file {string} with columns(:)/fields(:)',
    meaning: 'Loads a file, with a header that fixes types and formats.',
    example: ['a table called "archive" from the file "orders.csv" with columns', '| id:Long | amount:Decimal(8,2) |'],
  },
  {
    pattern: 'an empty table called {string} like {string}',
    meaning: 'Creates a table with the schema of another, and no rows.',
    example: ['an empty table called "refunds" like "orders"'],
  },
  {
    pattern: 'an empty table called {string} like(:)',
    meaning: 'Creates a table with the schema of an example row, and no rows.',
    example: ['an empty table called "refunds" like', '| id | day        |', '| 1  | 2024-03-01 |'],
  },
  {
    pattern: 'the tables defined in {string}',
    meaning: 'Creates each table of a SQL file, empty. Later fixtures take its types and defaults.',
    example: ['the tables defined in "schema.sql"'],
  },
  {
    pattern: 'the tables defined by(:)',
    meaning: 'Creates each table of some CREATE TABLE statements, empty.',
    example: ['the tables defined by', ...docString('CREATE TABLE customers (id SERIAL, name TEXT);')],
  },
  {
    pattern: 'any table called {string} with schema(:)',
    meaning: 'Makes the scenario a property: it must hold for every such table.',
    example: [
      'any table called "sales" with schema',
      '| name   | type | mode                   |',
      '| id     | Int  | SEQ                    |',
      '| amount | Int  | RAND(0-500) NULLS(10%) |',
    ],
  },
  {
    pattern: 'the current time is {string}',
    meaning: 'Freezes every clock function of SQL.',
    example: ['the current time is "2024-03-01 12:00:00"'],
  },
  {
    pattern: 'the time zone is {string}',
    meaning: "Sets the scenario's time zone. The default is UTC, never the machine's.",
    example: ['the time zone is "Europe/Paris"'],
  },
  {
    pattern: 'the parameter {string} is {string}',
    meaning: 'Binds a value to :name in SQL.',
    example: ['the parameter "minimum" is "1000"'],
  },
  {
    pattern: 'a spark/Spark session',
    meaning: "Says that the scenario's SQL is Spark SQL.",
    example: ['a spark session'],
  },
];
