import { Given, Then } from '@cucumber/cucumber';
import { sessionOf } from '../support/sessions.js';
import { tableOf, UNTIMED } from '../support/step-arguments.js';

Given('a table called {string} from the file {string}', UNTIMED, function (name: string, path: string) {
  return sessionOf(this).load(name, path);
});

Given(
  'a table called {string} from the file {string} with columns(:)/fields(:)',
  UNTIMED,
  function (name: string, path: string, columns: unknown) {
    return sessionOf(this).load(name, path, { columns: tableOf(columns) });
  },
);

Then('the table {string} equals the file {string}', UNTIMED, function (table: string, path: string) {
  return sessionOf(this).check.equalsFile(table, path);
});
