import { Given } from '@cucumber/cucumber';
import { sessionOf } from '../support/sessions.js';
import { UNTIMED } from '../support/step-arguments.js';

// The session looks for this sentence when it opens, since it holds for the whole scenario.
Given('a spark/Spark session', UNTIMED, function () {
  sessionOf(this);
});

Given('the current time is {string}', UNTIMED, function (time: string) {
  return sessionOf(this).setCurrentTime(time);
});

Given('the time zone is {string}', UNTIMED, function (zone: string) {
  return sessionOf(this).setTimeZone(zone);
});

Given('the parameter {string} is {string}', UNTIMED, function (name: string, value: string) {
  return sessionOf(this).setParameter(name, value);
});
