import { Then } from '@cucumber/cucumber';
import { sessionOf } from '../support/sessions.js';
import { tableOf, UNTIMED } from '../support/step-arguments.js';

Then(
  'the field(s)/column(s) {string} of table {string} is/are unique',
  UNTIMED,
  function (columns: string, table: string) {
    return sessionOf(this).check.unique(table, columns);
  },
);

Then(
  'the field(s)/column(s) {string} of table {string} has/have no nulls/NULLs',
  UNTIMED,
  function (columns: string, table: string) {
    return sessionOf(this).check.noNulls(table, columns);
  },
);

Then(
  'every value of field/column {string} in table {string} appears in field/column {string} of table {string}',
  UNTIMED,
  function (column: string, table: string, otherColumn: string, otherTable: string) {
    return sessionOf(this).check.references(table, column, otherTable, otherColumn);
  },
);

Then('every row of table {string} satisfies {string}', UNTIMED, function (table: string, condition: string) {
  return sessionOf(this).check.everyRow(table, condition);
});

Then('the table {string} has the profile(:)', UNTIMED, function (table: string, profile: unknown) {
  return sessionOf(this).check.profile(table, tableOf(profile));
});
