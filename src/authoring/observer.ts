import type { Session } from '../session/session.js';
import type { Mender } from './mend/mend.js';

export type Action = (session: Session) => unknown;

/** What a sentence does, as data that can be run again. */
export interface Performance {
  readonly action: Action;
  readonly isCheck?: boolean;
  /** Gives the way to mend the check, if it is of a kind that can be. */
  readonly mender?: () => Mender | undefined;
}

/** A command that runs Cucumber in its own process, and takes part in the steps. */
export interface Observer {
  /** Is shown each session as it opens. */
  opened?(session: Session): void;
  /** Runs a check in place of its step. */
  check?(performance: Performance, session: Session): Promise<void>;
}

// The steps may come from another copy of this package than the command does, so no module can hold this.
const KEY = Symbol.for('framespec.observer');
const holder = globalThis as { [KEY]?: Observer };

export const currentObserver = (): Observer | undefined => holder[KEY];

export async function observing<T>(observer: Observer, work: () => Promise<T>): Promise<T> {
  holder[KEY] = observer;
  return work().finally(() => delete holder[KEY]);
}
