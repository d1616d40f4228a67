/** A user's mistake or a failed check. The message says it all, so there is no stack. */
export class FramespecError extends Error {
  override name = 'FramespecError';

  constructor(message: string) {
    super(message);
    this.stack = '';
  }
}

/** Runs `action`, and puts the place in front of a mistake that it reports. */
export function at<T>(place: () => string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof FramespecError ? new FramespecError(`${place()}: ${error.message}`) : error;
  }
}

/** The result of `action`, or undefined when it reports a mistake. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof FramespecError) return undefined;
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
