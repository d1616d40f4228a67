import { docString, type Sentence } from './sentence.js';

interface Library {
  /** How the sentences name it, and how the examples do, if that differs. */
  readonly words: string;
  readonly shown?: string;
  readonly tables: string;
  /** What the function gets without "on". */
  readonly byName: string;
  /** Example functions: one returns a table, one returns tables by name, and one throws. */
  readonly examples: readonly [string, string, string];
}

const LIBRARIES: readonly Library[] = [
  {
    words: 'transform',
    tables: 'arrays of row objects',
    byName: 'one object of all tables',
    examples: ['orders.mjs#large', 'orders.mjs#split', 'orders.mjs#validate'],
  },
  {
    words: 'Danfo transform',
    tables: 'Danfo frames',
    byName: 'one object of all tables',
    examples: ['orders.mjs#largeFrame', 'orders.mjs#splitFrames', 'orders.mjs#validate'],
  },
  {
    words: '{pythonLibrary} transform',
    shown: 'pandas transform',
    tables: "that library's dataframes",
    byName: 'the tables that its parameters name',
    examples: ['orders.py#large', 'orders.py#split', 'orders.py#validate'],
  },
];

export const RUNS: readonly Sentence[] = LIBRARIES.flatMap(
  ({ words, shown = words, tables, byName, examples: [one, several] }) => [
    {
      pattern: `I run the ${words} {string} on {string} into table {string}`,
      meaning: `Calls a function with those tables as ${tables}, and keeps the table that it returns.`,
      example: [`I run the ${shown} "${one}" on "orders" into table "large"`],
    },
    {
      pattern: `I run the ${words} {string} on {string}`,
      meaning: `Calls a function with those tables as ${tables}. It returns tables by name.`,
      example: [`I run the ${shown} "${several}" on "orders"`],
    },
    {
      pattern: `I run the ${words} {string} into table {string}`,
      meaning: `Calls a function with ${byName}, and keeps the table that it returns.`,
      example: [`I run the ${shown} "${one}" into table "large"`],
    },
    {
      pattern: `I run the ${words} {string}`,
      meaning: `Calls a function with ${byName}. It returns tables by name.`,
      example: [`I run the ${shown} "${several}"`],
    },
  ],
);

export const FAILURES: readonly Sentence[] = [
  {
    pattern: 'executing the following SQL fails with {string}(:)',
    meaning: 'The SQL raises an error that holds the text. A syntax error or an unknown name does not count.',
    example: [
      'executing the following SQL fails with "Ines"',
      ...docString('SELECT cast(customer AS INT) FROM orders'),
    ],
  },
  {
    pattern: 'executing the SQL file {string} fails with {string}',
    meaning: "The file's SQL raises an error that holds the text.",
    example: ['executing the SQL file "strict.sql" fails with "Ines"'],
  },
  ...LIBRARIES.flatMap(({ words, shown = words, byName, examples: [, , throws] }): Sentence[] => [
    {
      pattern: `running the ${words} {string} on {string} fails with {string}`,
      meaning: 'The function throws an error that holds the text. A missing file, function or table does not count.',
      example: [`running the ${shown} "${throws}" on "orders" fails with "no date"`],
    },
    {
      pattern: `running the ${words} {string} fails with {string}`,
      meaning: `Called with ${byName}, the function throws an error that holds the text.`,
      example: [`running the ${shown} "${throws}" fails with "no date"`],
    },
  ]),
];
