import { When } from '../support/keywords.js';
import type { JoinKind } from '../src/transform/join.js';
import { perform } from '../support/perform.js';
import { tableOf, UNTIMED } from '../support/step-arguments.js';

When(
  'I select the column(s)/field(s) {string} from {string} into table {string}',
  UNTIMED,
  function (columns: string, table: string, into: string) {
    return perform(this, (session) => session.select(table, columns, { into }));
  },
);

When(
  'I add the column/field {string} as {string} to {string} into table {string}',
  UNTIMED,
  function (name: string, expression: string, table: string, into: string) {
    return perform(this, (session) => session.addColumn(table, name, expression, { into }));
  },
);

When(
  'I join {string} with {string} on {string} into table {string}',
  UNTIMED,
  function (left: string, right: string, on: string, into: string) {
    return perform(this, (session) => session.join(left, right, { on, into }));
  },
);

When(
  'I {joinKind} join {string} with {string} on {string} into table {string}',
  UNTIMED,
  function (kind: JoinKind, left: string, right: string, on: string, into: string) {
    return perform(this, (session) => session.join(left, right, { kind, on, into }));
  },
);

When(
  'I group {string} by {string} into table {string}(:)',
  UNTIMED,
  function (table: string, by: string, into: string, measures: unknown) {
    return perform(this, (session) => session.group(table, by, tableOf(measures), { into }));
  },
);

When(
  'I keep the latest row of {string} for each {string} by {string} into table {string}',
  UNTIMED,
  function (table: string, each: string, by: string, into: string) {
    return perform(this, (session) => session.keepLatest(table, { each, by, into }));
  },
);

When(
  'I keep the earliest row of {string} for each {string} by {string} into table {string}',
  UNTIMED,
  function (table: string, each: string, by: string, into: string) {
    return perform(this, (session) => session.keepEarliest(table, { each, by, into }));
  },
);

When('I sort {string} by {string} into table {string}', UNTIMED, function (table: string, by: string, into: string) {
  return perform(this, (session) => session.sort(table, by, { into }));
});

When('I remove duplicate rows from {string} into table {string}', UNTIMED, function (table: string, into: string) {
  return perform(this, (session) => session.removeDuplicates(table, { into }));
});

When('I combine {string} into table {string}', UNTIMED, function (tables: string, into: string) {
  return perform(this, (session) => session.combine(tables, { into }));
});
