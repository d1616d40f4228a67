import { FramespecError } from '../text/error.js';

/** An engine refused or failed a statement. */
export class SqlError extends FramespecError {
  /** The engine's own words, without the user's line. */
  readonly reason: string;
  /** Whether the SQL itself raised it, as opposed to a slip in the scenario: bad syntax, an unknown name, a limit. */
  readonly raised: boolean;

  constructor(reason: string, place: string | undefined, raised: boolean) {
    super(place ? `${reason}\n\n${place}` : reason);
    this.reason = reason;
    this.raised = raised;
  }
}
