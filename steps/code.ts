import { When } from '@cucumber/cucumber';
import { sessionOf } from '../support/sessions.js';
import { UNTIMED } from '../support/step-arguments.js';

When(
  'I run the transform {string} on {string} into table {string}',
  UNTIMED,
  function (transform: string, on: string, into: string) {
    return sessionOf(this).transform(transform, { on, into });
  },
);

When('I run the transform {string} on {string}', UNTIMED, function (transform: string, on: string) {
  return sessionOf(this).transform(transform, { on });
});

When('I run the transform {string} into table {string}', UNTIMED, function (transform: string, into: string) {
  return sessionOf(this).transform(transform, { into });
});

When('I run the transform {string}', UNTIMED, function (transform: string) {
  return sessionOf(this).transform(transform);
});

When(
  'I run the Danfo transform {string} on {string} into table {string}',
  UNTIMED,
  function (transform: string, on: string, into: string) {
    return sessionOf(this).transform(transform, { on, into, library: 'danfo' });
  },
);

When('I run the Danfo transform {string} on {string}', UNTIMED, function (transform: string, on: string) {
  return sessionOf(this).transform(transform, { on, library: 'danfo' });
});

When('I run the Danfo transform {string} into table {string}', UNTIMED, function (transform: string, into: string) {
  return sessionOf(this).transform(transform, { into, library: 'danfo' });
});

When('I run the Danfo transform {string}', UNTIMED, function (transform: string) {
  return sessionOf(this).transform(transform, { library: 'danfo' });
});
