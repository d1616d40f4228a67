import { Given, Then } from '../support/keywords.js';
import { perform, verify } from '../support/perform.js';
import { tableOf, UNTIMED } from '../support/step-arguments.js';

Given('a table called {string} from the file {string}', UNTIMED, function (name: string, path: string) {
  return perform(this, (session) => session.load(name, path));
});

Given(
  'a table called {string} from the file {string} with columns(:)/fields(:)',
  UNTIMED,
  function (name: string, path: string, columns: unknown) {
    return perform(this, (session) => session.load(name, path, { columns: tableOf(columns) }));
  },
);

Then('the table {string} equals the file {string}', UNTIMED, function (table: string, path: string) {
  return verify(this, (session) => session.check.equalsFile(table, path));
});
