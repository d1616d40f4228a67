import { After, Before, Status } from '@cucumber/cucumber';
import { FramespecError } from '../src/text/error.js';
import { type AnyWorld, openedSessionOf, sessionOf, startScenario } from './sessions.js';

Before({ name: 'Framespec: offer a session' }, function (this: AnyWorld, { pickle }) {
  startScenario(this, pickle);
  // A World that has a `session` of its own keeps it.
  if ('session' in this) return;
  Object.defineProperty(this, 'session', {
    configurable: true,
    get: () => sessionOf(this),
    set: (value: unknown) =>
      Object.defineProperty(this, 'session', { value, writable: true, configurable: true, enumerable: true }),
  });
});

After({ name: 'Framespec: close the session', timeout: -1 }, async function (this: AnyWorld, { result }) {
  const session = openedSessionOf(this);
  try {
    const tables = result?.status === Status.FAILED ? await session?.describeTables() : undefined;
    if (tables) this.attach?.(tables, 'text/plain');
  } catch (error) {
    // The step's own failure is the news; tables that cannot be shown must not bury it.
    if (!(error instanceof FramespecError)) throw error;
  } finally {
    await session?.close();
  }
});
