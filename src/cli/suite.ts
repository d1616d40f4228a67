import { Writable } from 'node:stream';
import type { IRunConfiguration, IRunOptions } from '@cucumber/cucumber/api';
import { blocksOf, type Document, type Pickle } from '../report/messages.js';
import { readSettings } from '../session/settings.js';
import { asMistake, type Cucumber, type Envelope, loadCucumber } from './cucumber.js';
import { readConfiguration } from './run/configuration.js';
import { withOurSteps } from './run/run.js';
import { checkSources } from './run/sources.js';

export interface Outcome {
  readonly pickle: Pickle;
  /** Its file and line, by which it can be run alone. */
  readonly place: string;
  /** Why it did not pass. */
  failure?: string;
}

interface Watcher {
  readonly onDocument?: (document: Document, text: string) => void;
  /** Also of those that the options leave out. */
  readonly onPickle?: (pickle: Pickle) => void;
  /** `step` is undefined in a hook. */
  readonly onStep?: (outcome: Outcome, step: Pickle['steps'][number] | undefined) => void;
}

/** The scenarios that some paths and options select, to be run in this process, quietly and as often as needed. */
export class Suite {
  private constructor(
    private readonly cucumber: Cucumber,
    private readonly configuration: IRunConfiguration,
    private readonly support: IRunOptions['support'],
  ) {}

  static async load(args: string[]): Promise<Suite> {
    const cucumber = await loadCucumber();
    const { runConfiguration: configuration } = await readConfiguration(cucumber, args);
    readSettings(configuration.runtime.worldParameters.framespec, 'worldParameters.framespec');
    await checkSources(cucumber, configuration.sources, args).catch(asMistake);
    const support = await cucumber
      .loadSupport({ ...configuration, support: withOurSteps(configuration.support) })
      .catch(asMistake);
    return new Suite(cucumber, configuration, support);
  }

  /** With `places`, only those scenarios run. */
  async run(watcher: Watcher, places?: readonly string[], failFast = false): Promise<Outcome[]> {
    const { sources, runtime } = this.configuration;
    const outcomes: Outcome[] = [];
    const silence = new Writable({ write: (_chunk, _encoding, done) => done() });
    const { success } = await this.cucumber
      .runCucumber(
        {
          sources: places ? { ...sources, paths: pathsOf(places), shard: undefined, order: 'defined' } : sources,
          runtime: { ...runtime, parallel: 0, retry: 0, dryRun: false, failFast },
          formats: { stdout: 'summary', files: {}, publish: false, options: {} },
          support: this.support,
        },
        { stdout: silence },
        listenerFor(watcher, outcomes),
      )
      .catch(asMistake);
    if (!success && outcomes.every(({ failure }) => !failure))
      asMistake(new Error('A hook outside the scenarios failed. See: framespec run'));
    return outcomes;
  }
}

/** Cucumber finds a file by a path as a pattern, and its lines by the path as it is. So an odd name needs both. */
function pathsOf(places: readonly string[]): string[] {
  const lines = new Map<string, string>();
  for (const place of places) {
    const colon = place.lastIndexOf(':');
    const file = place.slice(0, colon);
    lines.set(file, (lines.get(file) ?? '') + place.slice(colon));
  }
  return [...lines].flatMap(([file, own]) => {
    // Braces are expanded before brackets are read.
    const pattern = file.replace(/[[*?(]/g, '[$&]').replace(/[{}]/g, '?');
    return pattern === file ? [file + own] : [pattern, file + own];
  });
}

function listenerFor({ onDocument, onPickle, onStep }: Watcher, outcomes: Outcome[]): (envelope: Envelope) => void {
  const [texts, lines, pickles] = [new Map<string, string>(), new Map<string, number>(), new Map<string, Pickle>()];
  const cases = new Map<string, NonNullable<Envelope['testCase']>>();
  let running: NonNullable<Envelope['testCase']>;
  return ({ source, gherkinDocument, pickle, testCase, testCaseStarted, testStepStarted, testStepFinished }) => {
    if (source) texts.set(source.uri, source.data);
    if (gherkinDocument) {
      for (const { id, location, examples = [] } of blocksOf(gherkinDocument))
        for (const node of [{ id, location }, ...examples.flatMap(({ tableBody }) => tableBody)])
          lines.set(node.id, node.location.line);
      onDocument?.(gherkinDocument, texts.get(gherkinDocument.uri!)!);
    }
    if (pickle) pickles.set(pickle.id, pickle);
    if (pickle) onPickle?.(pickle);
    if (testCase) cases.set(testCase.id, testCase);
    if (testCaseStarted) {
      running = cases.get(testCaseStarted.testCaseId)!;
      const started = pickles.get(running.pickleId)!;
      outcomes.push({ pickle: started, place: `${started.uri}:${lines.get(started.astNodeIds.at(-1)!)}` });
    }
    const outcome = outcomes.at(-1)!;
    if (testStepStarted) {
      const { pickleStepId } = running.testSteps.find(({ id }) => id === testStepStarted.testStepId)!;
      onStep?.(
        outcome,
        outcome.pickle.steps.find(({ id }) => id === pickleStepId),
      );
    }
    const result = testStepFinished?.testStepResult;
    const status = result?.status as string | undefined;
    if (result && status !== 'PASSED' && status !== 'SKIPPED')
      outcome.failure ??= result.exception?.message ?? result.message ?? `A step is ${status!.toLowerCase()}.`;
  };
}
