import { relative } from 'node:path';
import { type Call, isVerb } from '../../authoring/mutate/calls.js';
import type { Mutant, Subject, Variant } from '../../authoring/mutate/mutants.js';
import { type Action, type Observer, observing } from '../../authoring/observer.js';
import { blocksOf, type Pickle } from '../../report/messages.js';
import type { Session } from '../../session/session.js';
import type { TokenOptions } from '../../sql/tokens.js';
import { FramespecError, messageOf } from '../../text/error.js';
import { count, indent } from '../../text/wording.js';
import type { Outcome, Suite } from '../suite.js';

interface Scenario {
  readonly place: string;
  replay?: () => Promise<void>;
  millis: number;
}

export type Status = 'Killed' | 'Timeout' | 'Survived' | 'CompileError' | 'Ignored';

const WHILE_COMPILING = /^((Binder|Catalog|Parser) Error|\[(DATATYPE_MISMATCH|MISSING_AGGREGATION|GROUP_BY))/;
const LEAST_SECONDS = 3;
const SLOWEST_MUTANT = 10;

/** Runs the suite once as it is, and then the scenarios of one mutant at a time. */
export class TestBench {
  readonly subjects = new Map<string, Subject<Scenario>>();
  private readonly scenarios = new Map<Outcome, Scenario>();
  /** Where the first run is. */
  private current: { scenario: Scenario; uri: string; step: Pickle['steps'][number] | undefined } | undefined;
  private readonly texts = new Map<string, string>();
  private readonly lines = new Map<string, number>();
  private tokens: TokenOptions | undefined;
  private variant: Variant<Scenario> | undefined;
  private timeout: number | undefined;
  private errors: unknown[] = [];

  private readonly observer: Observer = {
    settings: () => (this.timeout ? { timeout: this.timeout } : {}),
    opened: (session) =>
      void session.call((workspace) => {
        this.tokens = workspace.engine.spelling.tokens;
        const sqlFile = (path: string, text: string): string => {
          this.note({ key: path, path: relative('.', path), fileText: text, line: 1 });
          return this.variant?.subject.key === path ? (this.variant.replacement as string) : text;
        };
        workspace.taps.push({
          sqlFile: (path, source) => ({ ...source, text: sqlFile(path, source.text) }),
          failed: (error) => void this.errors.push(error),
        });
      }),
    wrap: (action) => this.wrap(action),
    finished: (replay) => void (this.current && (this.current.scenario.replay = replay)),
  };

  constructor(private readonly suite: Suite) {}

  /** Gives the number of scenarios. */
  async start(): Promise<number> {
    let last = performance.now();
    const outcomes = await observing(this.observer, () =>
      this.suite.run({
        onDocument: (document, text) => {
          this.texts.set(document.uri!, text);
          for (const { id, location } of blocksOf(document).flatMap(({ steps }) => steps))
            this.lines.set(id, location.line);
        },
        onStep: (outcome, step) => {
          if (this.current) this.current.scenario.millis += performance.now() - last;
          last = performance.now();
          if (!this.scenarios.has(outcome)) this.scenarios.set(outcome, { place: outcome.place, millis: 0 });
          this.current = { scenario: this.scenarios.get(outcome)!, uri: outcome.pickle.uri, step };
        },
      }),
    );
    this.current = undefined;
    const failed = outcomes.filter(({ failure }) => failure);
    if (failed.length === 0) return outcomes.length;
    throw new FramespecError(
      `The suite must pass before it can be mutated, and it fails in ${count(failed.length, 'scenario')}. The first is ${failed[0]!.place}:\n\n${indent(failed[0]!.failure!)}`,
    );
  }

  /** A scenario that does not pass alone would seem to catch every mutant. */
  async checkAlone(scenario: Scenario): Promise<void> {
    if (scenario.replay && (await this.failureOf(scenario))) scenario.replay = undefined;
    const failure = scenario.replay ? undefined : await this.failureOf(scenario);
    if (failure)
      throw new FramespecError(
        `${scenario.place} passed in the suite, but fails when it is run again alone:\n\n${indent(failure)}`,
      );
  }

  async judge({ variants, isExempt }: Mutant<Scenario>): Promise<{ status: Status; caughtBy?: string }> {
    if (isExempt) return { status: 'Ignored' };
    try {
      for (const variant of variants)
        for (const scenario of [...variant.subject.users].sort((a, b) => a.millis - b.millis)) {
          [this.variant, this.errors] = [variant, []];
          this.timeout = Math.max(LEAST_SECONDS, Math.ceil((scenario.millis * SLOWEST_MUTANT) / 1000));
          const failure = await this.failureOf(scenario);
          if (failure)
            return {
              status: this.errors.some(isSlip) ? 'CompileError' : failure.includes('timed out') ? 'Timeout' : 'Killed',
              caughtBy: scenario.place,
            };
        }
      return { status: 'Survived' };
    } finally {
      [this.variant, this.timeout] = [undefined, undefined];
    }
  }

  private failureOf({ replay, place }: Scenario): Promise<string | undefined> {
    return observing(this.observer, async () =>
      replay
        ? replay().then(() => undefined, messageOf)
        : (await this.suite.run({}, [place], true)).find(({ failure }) => failure)?.failure,
    );
  }

  /** Lets the step's calls be seen, and changed. */
  private wrap(action: Action): Action {
    const at = this.current;
    const intercept = (session: Session, call: Call): unknown => {
      const key = JSON.stringify(
        call.method === 'sql' ? call.args[0] : call,
        (_, value: { raw?: () => unknown } | null) => value?.raw?.() ?? value,
      );
      const step = at?.step;
      const fileText = this.texts.get(at?.uri ?? '') ?? '';
      // SQL under a Given makes the data, and that of a custom step is not in the feature.
      const isWritten =
        call.method === 'sql' ? step?.argument?.docString?.content === call.args[0] : step?.text.startsWith('I ');
      if (step && (isWritten || this.subjects.has(key)) && (step.type as string) !== 'Context')
        this.note({ key, call, path: at.uri, fileText, line: this.lines.get(step.astNodeIds[0]!)! });
      const { method, args } = this.variant?.subject.key === key ? (this.variant.replacement as Call) : call;
      return Reflect.apply(
        Reflect.get(session, method) as () => unknown,
        session,
        method === 'sql' ? [args[0], ...call.args.slice(1)] : args,
      );
    };
    const get = (session: Session, method: string | symbol): unknown => {
      const member: unknown = Reflect.get(session, method);
      if (typeof member !== 'function') return member;
      return method === 'sql' || isVerb(String(method))
        ? (...args: unknown[]) => intercept(session, { method: String(method), args })
        : member.bind(session);
    };
    return (session) => action(new Proxy(session, { get }));
  }

  private note(found: Omit<Subject<Scenario>, 'users' | 'tokens'>): void {
    if (!this.current) return;
    if (!this.subjects.has(found.key))
      this.subjects.set(found.key, { ...found, tokens: this.tokens, users: new Set() });
    this.subjects.get(found.key)!.users.add(this.current.scenario);
  }
}

/** An error in the SQL itself, as opposed to one that it raised on the rows. */
function isSlip(error: unknown): boolean {
  return error instanceof Error && 'raised' in error && (error.raised === false || WHILE_COMPILING.test(error.message));
}
