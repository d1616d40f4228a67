import { SqlError } from '../../engine/sql-error.js';
import { FramespecError } from '../../text/error.js';
import { indent, quote } from '../../text/wording.js';
import { TransformError } from '../../transform/code/user-error.js';

/** Passes only when `work` fails with an error of its own that holds `text`. A slip in the scenario is never that. */
export async function checkFailure(subject: string, text: string, work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof FramespecError)) throw error;
    const isOwn = error instanceof TransformError || (error instanceof SqlError && error.raised);
    if (!isOwn)
      throw new FramespecError(
        `${error.message}\n\nThat is a mistake in the scenario, so it does not count as failing with ${quote(text)}.`,
      );
    // The reason has no quoted line of code, in which the text could be found by chance.
    const shared = error instanceof SqlError ? error.shared : undefined;
    if ((shared ?? error.reason).includes(text)) return;
    const isOtherCase = (shared ?? error.reason).toLowerCase().includes(text.toLowerCase());
    const hint = isOtherCase
      ? ' Letter case counts.'
      : shared
        ? ` Of Spark's message, the embedded engine has only ${quote(shared)}.`
        : '';
    throw new FramespecError(
      `${subject} failed, but not with ${quote(text)}.${hint}\n\n${indent(error.message, '    ')}`,
    );
  }
  throw new FramespecError(`${subject} did not fail: it succeeded, and should have failed with ${quote(text)}.`);
}
