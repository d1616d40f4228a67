import type { Sentence } from './sentence.js';

const OPEN = ['the pipeline "large-orders.yaml"'];
const ORDERS = ['| id | amount |', '| 1  | 500    |'];
const MOCKED = [...OPEN, ['the output of "Read" is mocked as', ...ORDERS].join('\n')];

export const PIPELINE_MOCKS: readonly Sentence[] = [
  {
    pattern: 'the pipeline {string}',
    meaning: 'Opens a Beam YAML pipeline. Only what a check needs will run.',
    example: [OPEN[0]!],
  },
  {
    pattern: 'the pipeline {string} with the variables(:)',
    meaning: 'Opens a pipeline that has Jinja variables.',
    example: [`${OPEN[0]!} with the variables`, '| name  | value |', '| least | 100   |'],
  },
  {
    pattern: 'the output of {string} is mocked as(:)',
    meaning: 'Stands in for a transform, which then does not run. "Name.tag" is one of several outputs.',
    before: OPEN,
    example: ['the output of "Read" is mocked as', ...ORDERS],
  },
  {
    pattern: 'the input of {string} is mocked as(:)',
    meaning: 'Gives a transform these rows, so that nothing before it runs.',
    before: OPEN,
    example: ['the input of "Large" is mocked as', ...ORDERS],
  },
  {
    pattern: 'the source {string} may be read',
    meaning: 'Lets a source of the pipeline read its local files.',
    before: OPEN,
    example: ['the source "Read" may be read'],
  },
];

export const PIPELINE_RUNS: readonly Sentence[] = [
  {
    pattern: 'I run the pipeline up to {string} into table {string}',
    meaning: "Keeps a transform's output, or a sink's input, for any check on tables.",
    before: MOCKED,
    example: ['I run the pipeline up to "Large" into table "large"'],
  },
];

export const PIPELINE_CHECKS: readonly Sentence[] = [
  {
    pattern: 'the output of {string} is(:)',
    meaning: 'A transform of the pipeline gives exactly these rows.',
    before: MOCKED,
    example: ['the output of "Large" is', ...ORDERS],
  },
  {
    pattern: 'the input of {string} is(:)',
    meaning: 'A transform or a sink would be given exactly these rows.',
    before: MOCKED,
    example: ['the input of "Write" is', ...ORDERS],
  },
];
