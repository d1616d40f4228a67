import { createContext, Script } from 'node:vm';

let runner: { script: Script; context: { call?: () => unknown } } | undefined;

/** Calls a function, and stops it if it has not returned or awaited in time. No timer could stop an endless loop. */
export function callWithin<T>(millis: number, call: () => T): { result: T } | undefined {
  runner ??= { script: new Script('call()'), context: createContext({}) };
  runner.context.call = call;
  try {
    const timeout = Math.min(2 ** 31 - 1, Math.max(1, Math.ceil(millis)));
    return { result: runner.script.runInContext(runner.context, { timeout, displayErrors: false }) as T };
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  } finally {
    runner.context.call = undefined;
  }
}
