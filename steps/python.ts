import { Then, When } from '../support/keywords.js';
import type { PythonLibrary } from '../src/session/python-code.js';
import { perform, verify } from '../support/perform.js';
import { UNTIMED } from '../support/step-arguments.js';

When(
  'I run the {pythonLibrary} transform {string} on {string} into table {string}',
  UNTIMED,
  function (library: PythonLibrary, transform: string, on: string, into: string) {
    return perform(this, (session) => session.transform(transform, { on, into, library }));
  },
);

When(
  'I run the {pythonLibrary} transform {string} on {string}',
  UNTIMED,
  function (library: PythonLibrary, transform: string, on: string) {
    return perform(this, (session) => session.transform(transform, { on, library }));
  },
);

When(
  'I run the {pythonLibrary} transform {string} into table {string}',
  UNTIMED,
  function (library: PythonLibrary, transform: string, into: string) {
    return perform(this, (session) => session.transform(transform, { into, library }));
  },
);

When('I run the {pythonLibrary} transform {string}', UNTIMED, function (library: PythonLibrary, transform: string) {
  return perform(this, (session) => session.transform(transform, { library }));
});

Then(
  'running the {pythonLibrary} transform {string} on {string} fails with {string}',
  UNTIMED,
  function (library: PythonLibrary, transform: string, on: string, message: string) {
    return verify(this, (session) => session.check.transformFails(transform, message, { on, library }));
  },
);

Then(
  'running the {pythonLibrary} transform {string} fails with {string}',
  UNTIMED,
  function (library: PythonLibrary, transform: string, message: string) {
    return verify(this, (session) => session.check.transformFails(transform, message, { library }));
  },
);
