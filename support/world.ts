import { World } from '@cucumber/cucumber';
import type { Session } from '../src/session/session.js';
import { sessionOf } from './sessions.js';

/** The type of `this` in a step. Extend it if you like, but any World gets `session`. */
export class FramespecWorld<Parameters = unknown> extends World<Parameters> {
  /** This scenario's named tables. */
  get session(): Session {
    return sessionOf(this);
  }
}
