import { dirname, resolve } from 'node:path';
import type { ITestCaseHookParameter, IWorld } from '@cucumber/cucumber';
import { currentObserver } from '../src/authoring/observer.js';
import { isRecord } from '../src/read/javascript-value.js';
import { Session } from '../src/session/session.js';
import { pinEngine, readSettings } from '../src/session/settings.js';
import { Workspace } from '../src/session/workspace.js';
import { FramespecError } from '../src/text/error.js';

type Pickle = ITestCaseHookParameter['pickle'];

/** What a World need not have, when a user's class does not extend Cucumber's. */
export type AnyWorld = Partial<Pick<IWorld<unknown>, 'attach' | 'parameters'>>;

const scenarios = new WeakMap<object, { pickle: Pickle; session?: Session }>();

export function startScenario(world: AnyWorld, pickle: Pickle): void {
  scenarios.set(world, { pickle });
}

/** The scenario's session, opened on first use, so that scenarios without tables pay nothing. */
export function sessionOf(world: AnyWorld): Session {
  const scenario = scenarios.get(world);
  if (scenario) return (scenario.session ??= openSession(world, scenario.pickle));
  throw new FramespecError(
    "The session is not ready yet. Import 'framespec/steps' before you define a hook that uses this.session.",
  );
}

export function openedSessionOf(world: AnyWorld): Session | undefined {
  return scenarios.get(world)?.session;
}

function openSession(world: AnyWorld, { name, uri, tags, steps }: Pickle): Session {
  const given = isRecord(world.parameters) ? world.parameters.framespec : undefined;
  const pinned = pinEngine(
    readSettings(given, 'worldParameters.framespec'),
    tags.map((tag) => tag.name),
  );
  const saysSpark = steps.some(({ text }) => /^a [sS]park session$/.test(text));
  const settings = saysSpark ? { ...pinned, dialect: 'spark' as const } : pinned;
  const notify = (notice: string): void => {
    world.attach?.(`Notice: ${notice}`, 'text/plain');
    // Cucumber prints attachments only under a failure.
    process.stderr.write(`\nNotice for "${name}" in ${uri}: ${notice}\n`);
  };
  const attach = (text: string): void => void world.attach?.(text, 'text/plain');
  const session = new Session(new Workspace(settings, { name, folder: dirname(resolve(uri)), notify, attach }));
  currentObserver()?.opened?.(session);
  return session;
}
