import type { CellTable } from '../src/session/table-data.js';
import { FramespecError } from '../src/text/error.js';

/** The session has its own time limit, which cancels the work. Cucumber's five seconds would only abandon it. */
export const UNTIMED = { timeout: -1 };

// When a step has no table or doc string, Cucumber passes its callback in that place. These throw before the step can
// return a promise, which Cucumber would report as "multiple asynchronous interfaces".

export function tableOf(argument: unknown): CellTable {
  if (typeof argument !== 'function') return argument as CellTable;
  throw new FramespecError(
    'This sentence takes a table. Put one under it, with a header such as | id:Int | name:String |.',
  );
}

export function sqlOf(argument: unknown): string {
  if (typeof argument === 'string') return argument;
  throw new FramespecError('This sentence takes SQL. Put it under the sentence, between two lines of """.');
}
