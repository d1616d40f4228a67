import { Then } from '@cucumber/cucumber';
import { sessionOf } from '../support/sessions.js';
import { tableOf, UNTIMED } from '../support/step-arguments.js';

Then('the table {string} has {tableCount} row(s)', UNTIMED, function (table: string, count: number) {
  return sessionOf(this).check.rowCount(table, count);
});

Then('the table {string} has {tableCount} column(s)/field(s)', UNTIMED, function (table: string, count: number) {
  return sessionOf(this).check.columnCount(table, count);
});

Then('the table {string} is empty', UNTIMED, function (table: string) {
  return sessionOf(this).check.rowCount(table, 0);
});

Then('the table {string} is not empty', UNTIMED, function (table: string) {
  return sessionOf(this).check.notEmpty(table);
});

Then('the table {string} has the column(s)/field(s) {string}', UNTIMED, function (table: string, names: string) {
  return sessionOf(this).check.columns(table, names);
});

Then('the table {string} has the schema(:)', UNTIMED, function (table: string, schema: unknown) {
  return sessionOf(this).check.schema(table, tableOf(schema));
});
