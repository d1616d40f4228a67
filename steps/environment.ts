import { Given } from '../support/keywords.js';
import { perform } from '../support/perform.js';
import { UNTIMED } from '../support/step-arguments.js';

// The session looks for this sentence when it opens, since it holds for the whole scenario.
Given('a spark/Spark session', UNTIMED, function () {
  return perform(this, () => undefined);
});

Given('the current time is {string}', UNTIMED, function (time: string) {
  return perform(this, (session) => session.setCurrentTime(time));
});

Given('the time zone is {string}', UNTIMED, function (zone: string) {
  return perform(this, (session) => session.setTimeZone(zone));
});

Given('the parameter {string} is {string}', UNTIMED, function (name: string, value: string) {
  return perform(this, (session) => session.setParameter(name, value));
});
