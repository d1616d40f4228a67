import { Given } from '../support/keywords.js';
import { makeAnyTable } from '../src/authoring/property/any-table.js';
import { perform } from '../support/perform.js';
import { sqlOf, tableOf, UNTIMED } from '../support/step-arguments.js';

Given('a table called {string} containing(:)', UNTIMED, function (name: string, rows: unknown) {
  return perform(this, (session) => session.create(name, tableOf(rows)));
});

Given('the table {string} also contains(:)', UNTIMED, function (name: string, rows: unknown) {
  return perform(this, (session) => session.append(name, tableOf(rows), { create: false }));
});

Given(
  'a table called {string} containing {tableCount} row(s) with schema(:)',
  UNTIMED,
  function (name: string, count: number, schema: unknown) {
    return perform(this, (session) => session.generate(name, count, tableOf(schema)));
  },
);

Given('any table called {string} with schema(:)', UNTIMED, function (name: string, schema: unknown) {
  return perform(this, (session) => session.call(makeAnyTable, name, tableOf(schema)));
});

Given('an empty table called {string} like {string}', UNTIMED, function (name: string, other: string) {
  return perform(this, (session) => session.createEmpty(name, other));
});

Given('an empty table called {string} like(:)', UNTIMED, function (name: string, rows: unknown) {
  return perform(this, (session) => session.createEmpty(name, tableOf(rows)));
});

Given('the tables defined in {string}', UNTIMED, function (path: string) {
  return perform(this, (session) => session.defineFromFile(path));
});

Given('the tables defined by(:)', UNTIMED, function (text: unknown) {
  return perform(this, (session) => session.define(sqlOf(text)));
});
