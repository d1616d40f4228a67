import { Then } from '@cucumber/cucumber';
import type { Aggregate } from '../src/session/checks/aggregate.js';
import type { Comparison } from '../src/transform/comparison.js';
import { sessionOf } from '../support/sessions.js';
import { UNTIMED } from '../support/step-arguments.js';

Then(
  'the {tableAggregate} of field/column {string} in table {string} {valueComparison} {string}',
  UNTIMED,
  function (aggregate: Aggregate, column: string, table: string, comparison: Comparison, value: string) {
    return sessionOf(this).check.aggregate(table, aggregate, column, comparison, value);
  },
);

Then(
  'the {tableAggregate} of field/column {string} in table {string} {nullComparison}',
  UNTIMED,
  function (aggregate: Aggregate, column: string, table: string, comparison: Comparison) {
    return sessionOf(this).check.aggregate(table, aggregate, column, comparison);
  },
);

Then(
  'the {tableAggregate} of field/column {string} in table {string} is greater than zero',
  UNTIMED,
  function (aggregate: Aggregate, column: string, table: string) {
    return sessionOf(this).check.aggregate(table, aggregate, column, 'is greater than', '0');
  },
);

Then(
  'the value {string} is present in the field/column {string} of table {string}',
  UNTIMED,
  function (value: string, column: string, table: string) {
    return sessionOf(this).check.present(table, column, value);
  },
);

Then(
  'the value {string} is not present in the field/column {string} of table {string}',
  UNTIMED,
  function (value: string, column: string, table: string) {
    return sessionOf(this).check.absent(table, column, value);
  },
);
