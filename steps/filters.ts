import { When } from '../support/keywords.js';
import type { Comparison } from '../src/transform/comparison.js';
import { perform } from '../support/perform.js';
import { UNTIMED } from '../support/step-arguments.js';

When(
  'I select rows from {string} where {string} into table {string}',
  UNTIMED,
  function (table: string, condition: string, into: string) {
    return perform(this, (session) => session.filter(table, condition, { into }));
  },
);

When(
  'I select rows from {string} where {string} {valueComparison} {string} into table {string}',
  UNTIMED,
  function (table: string, column: string, comparison: Comparison, value: string, into: string) {
    return perform(this, (session) => session.filter(table, { column, comparison, value }, { into }));
  },
);

When(
  'I select rows from {string} where {string} {nullComparison} into table {string}',
  UNTIMED,
  function (table: string, column: string, comparison: Comparison, into: string) {
    return perform(this, (session) => session.filter(table, { column, comparison }, { into }));
  },
);

When(
  'I select rows from {string} where {string} greater than {string} into table {string}',
  UNTIMED,
  function (table: string, column: string, value: string, into: string) {
    return perform(this, (session) => session.filterKeepingBoundary(table, column, value, into));
  },
);
