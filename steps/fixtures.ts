import { Given } from '@cucumber/cucumber';
import { sessionOf } from '../support/sessions.js';
import { sqlOf, tableOf, UNTIMED } from '../support/step-arguments.js';

Given('a table called {string} containing(:)', UNTIMED, function (name: string, rows: unknown) {
  return sessionOf(this).create(name, tableOf(rows));
});

Given('the table {string} also contains(:)', UNTIMED, function (name: string, rows: unknown) {
  return sessionOf(this).append(name, tableOf(rows), { create: false });
});

Given(
  'a table called {string} containing {tableCount} row(s) with schema(:)',
  UNTIMED,
  function (name: string, count: number, schema: unknown) {
    return sessionOf(this).generate(name, count, tableOf(schema));
  },
);

Given('an empty table called {string} like {string}', UNTIMED, function (name: string, other: string) {
  return sessionOf(this).createEmpty(name, other);
});

Given('an empty table called {string} like(:)', UNTIMED, function (name: string, rows: unknown) {
  return sessionOf(this).createEmpty(name, tableOf(rows));
});

Given('the tables defined in {string}', UNTIMED, function (path: string) {
  return sessionOf(this).defineFromFile(path);
});

Given('the tables defined by(:)', UNTIMED, function (text: unknown) {
  return sessionOf(this).define(sqlOf(text));
});
