import type { Datum } from '../data/datum.js';
import type { Raised } from '../data/raised.js';
import type { Entry } from '../yaml/entry.js';

/** A user's function: an expression, a callable, or a name in a file. */
export interface Code {
  readonly entry: Entry;
  readonly expression?: string;
  readonly callable?: string;
  readonly path?: string;
  readonly name?: string;
}

export type Outcome = Datum | Raised;
