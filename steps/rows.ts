import { Then } from '@cucumber/cucumber';
import { sessionOf } from '../support/sessions.js';
import { tableOf, UNTIMED } from '../support/step-arguments.js';

Then('the table {string} contains(:)', UNTIMED, function (table: string, rows: unknown) {
  return sessionOf(this).check.contains(table, tableOf(rows));
});

Then('the table {string} contains in order(:)', UNTIMED, function (table: string, rows: unknown) {
  return sessionOf(this).check.contains(table, tableOf(rows), { inOrder: true });
});

Then(
  'the table {string} contains, ignoring other columns(:)/fields(:)',
  UNTIMED,
  function (table: string, rows: unknown) {
    return sessionOf(this).check.contains(table, tableOf(rows), { ignoreOtherColumns: true });
  },
);

Then(
  'the table {string} contains in order, ignoring other columns(:)/fields(:)',
  UNTIMED,
  function (table: string, rows: unknown) {
    return sessionOf(this).check.contains(table, tableOf(rows), { inOrder: true, ignoreOtherColumns: true });
  },
);

Then('the table {string} includes(:)', UNTIMED, function (table: string, rows: unknown) {
  return sessionOf(this).check.includes(table, tableOf(rows));
});

Then('the table {string} does not include(:)', UNTIMED, function (table: string, rows: unknown) {
  return sessionOf(this).check.excludes(table, tableOf(rows));
});

Then('the table {string} equals the table {string}', UNTIMED, function (table: string, other: string) {
  return sessionOf(this).check.equalsTable(table, other);
});
