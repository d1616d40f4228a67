import { When } from '../support/keywords.js';
import { perform } from '../support/perform.js';
import { UNTIMED } from '../support/step-arguments.js';

When(
  'I run the transform {string} on {string} into table {string}',
  UNTIMED,
  function (transform: string, on: string, into: string) {
    return perform(this, (session) => session.transform(transform, { on, into }));
  },
);

When('I run the transform {string} on {string}', UNTIMED, function (transform: string, on: string) {
  return perform(this, (session) => session.transform(transform, { on }));
});

When('I run the transform {string} into table {string}', UNTIMED, function (transform: string, into: string) {
  return perform(this, (session) => session.transform(transform, { into }));
});

When('I run the transform {string}', UNTIMED, function (transform: string) {
  return perform(this, (session) => session.transform(transform));
});

When(
  'I run the Danfo transform {string} on {string} into table {string}',
  UNTIMED,
  function (transform: string, on: string, into: string) {
    return perform(this, (session) => session.transform(transform, { on, into, library: 'danfo' }));
  },
);

When('I run the Danfo transform {string} on {string}', UNTIMED, function (transform: string, on: string) {
  return perform(this, (session) => session.transform(transform, { on, library: 'danfo' }));
});

When('I run the Danfo transform {string} into table {string}', UNTIMED, function (transform: string, into: string) {
  return perform(this, (session) => session.transform(transform, { into, library: 'danfo' }));
});

When('I run the Danfo transform {string}', UNTIMED, function (transform: string) {
  return perform(this, (session) => session.transform(transform, { library: 'danfo' }));
});
