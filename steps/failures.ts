import { Then } from '../support/keywords.js';
import { verify } from '../support/perform.js';
import { sqlOf, UNTIMED } from '../support/step-arguments.js';

Then('executing the following SQL fails with {string}(:)', UNTIMED, function (message: string, text: unknown) {
  return verify(this, (session) => session.check.sqlFails(sqlOf(text), message));
});

Then('executing the SQL file {string} fails with {string}', UNTIMED, function (path: string, message: string) {
  return verify(this, (session) => session.check.sqlFileFails(path, message));
});

Then(
  'running the transform {string} on {string} fails with {string}',
  UNTIMED,
  function (transform: string, on: string, message: string) {
    return verify(this, (session) => session.check.transformFails(transform, message, { on }));
  },
);

Then('running the transform {string} fails with {string}', UNTIMED, function (transform: string, message: string) {
  return verify(this, (session) => session.check.transformFails(transform, message));
});

Then(
  'running the Danfo transform {string} on {string} fails with {string}',
  UNTIMED,
  function (transform: string, on: string, message: string) {
    return verify(this, (session) => session.check.transformFails(transform, message, { on, library: 'danfo' }));
  },
);

Then(
  'running the Danfo transform {string} fails with {string}',
  UNTIMED,
  function (transform: string, message: string) {
    return verify(this, (session) => session.check.transformFails(transform, message, { library: 'danfo' }));
  },
);
