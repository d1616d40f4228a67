import { type Action, currentObserver, type Performance } from '../src/authoring/observer.js';
import { type AnyWorld, sessionOf } from './sessions.js';

/** Carries out a Given or a When. */
export function perform(world: AnyWorld, action: Action): unknown {
  return action(sessionOf(world));
}

/** Carries out a Then. */
export function verify(world: AnyWorld, action: Action, mender?: Performance['mender']): unknown {
  const session = sessionOf(world);
  return currentObserver()?.check?.({ action, mender, isCheck: true }, session) ?? action(session);
}
