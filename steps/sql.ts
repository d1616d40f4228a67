import { When } from '../support/keywords.js';
import { perform } from '../support/perform.js';
import { sqlOf, UNTIMED } from '../support/step-arguments.js';

When('I execute the following SQL(:)', UNTIMED, function (text: unknown) {
  return perform(this, (session) => session.sql(sqlOf(text)));
});

When('I execute the following SQL into table {string}(:)', UNTIMED, function (into: string, text: unknown) {
  return perform(this, (session) => session.sql(sqlOf(text), { into }));
});

When('I execute the SQL file {string}', UNTIMED, function (path: string) {
  return perform(this, (session) => session.sqlFile(path));
});

When('I execute the SQL file {string} into table {string}', UNTIMED, function (path: string, into: string) {
  return perform(this, (session) => session.sqlFile(path, { into }));
});

When(
  'I execute the CTE {string} of the SQL file {string} into table {string}',
  UNTIMED,
  function (name: string, path: string, into: string) {
    return perform(this, (session) => session.cte(path, name, { into }));
  },
);
