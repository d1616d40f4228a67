import { count, indent } from '../../text/wording.js';
import type { Envelope } from '../cucumber.js';
import { nearestSentence } from './nearest-sentence.js';
import { type Wording, wordingsOfExpression, wordingsOfRegExp } from './wordings.js';

type Feature = NonNullable<NonNullable<Envelope['gherkinDocument']>['feature']>;
type Pattern = NonNullable<Envelope['stepDefinition']>['pattern'];

const MOST_SHOWN = 20;

/** Listens to a run's messages, which reach the main process from parallel workers too. */
export class UndefinedSteps {
  readonly #patterns: Pattern[] = [];
  readonly #parameterTypes = new Map<string, readonly string[]>();
  readonly #places = new Map<string, string>();
  readonly #steps = new Map<string, { text: string; place: string }>();
  readonly #undefined = new Map<string, Set<string>>();

  note({ gherkinDocument, pickle, parameterType, stepDefinition, testCase }: Envelope): void {
    if (gherkinDocument?.feature) this.#notePlaces(gherkinDocument.uri ?? '', gherkinDocument.feature.children);
    if (parameterType) this.#parameterTypes.set(parameterType.name, parameterType.regularExpressions);
    if (stepDefinition) this.#patterns.push(stepDefinition.pattern);
    for (const { id, text, astNodeIds } of pickle?.steps ?? []) {
      this.#steps.set(id, { text, place: this.#places.get(astNodeIds[0]!)! });
    }
    for (const { pickleStepId, stepDefinitionIds } of testCase?.testSteps ?? []) {
      if (pickleStepId === undefined || stepDefinitionIds?.length !== 0) continue;
      const { text, place } = this.#steps.get(pickleStepId)!;
      this.#undefined.set(text, (this.#undefined.get(text) ?? new Set<string>()).add(place));
    }
  }

  /** Each undefined step with the sentence that was probably meant, if there are any. */
  describe(): string | undefined {
    if (this.#undefined.size === 0) return undefined;
    const wordings = this.#patterns.flatMap(({ type, source }) =>
      String(type) === 'CUCUMBER_EXPRESSION'
        ? wordingsOfExpression(source, this.#parameterTypes)
        : wordingsOfRegExp(source),
    );
    const shown = [...this.#undefined].slice(0, MOST_SHOWN);
    const hidden = this.#undefined.size - shown.length;
    return [
      ...shown.map(([text, places]) => describeStep(text, [...places], wordings)),
      ...(hidden > 0 ? [`And ${count(hidden, 'more undefined step')}.`] : []),
      '"framespec steps" lists the sentences. To define your own, "--format snippets" prints the code to start from.',
    ].join('\n\n');
  }

  #notePlaces(uri: string, children: Feature['children']): void {
    for (const { rule, background, scenario } of children) {
      if (rule) this.#notePlaces(uri, rule.children);
      for (const { id, location } of (background ?? scenario)?.steps ?? []) {
        this.#places.set(id, `${uri}:${location.line}`);
      }
    }
  }
}

function describeStep(text: string, [place, ...others]: string[], wordings: readonly Wording[]): string {
  const elsewhere = others.length > 0 ? ` (and ${count(others.length, 'other place')})` : '';
  const meant = nearestSentence(text, wordings);
  const advice = meant === undefined ? 'No sentence is close to it.' : `Did you mean:\n${indent(meant)}`;
  return `${place}${elsewhere}: There is no sentence\n${indent(text)}\n${advice}`;
}
