import type { Collection, Element } from '../data/collection.js';
import type { Datum } from '../data/datum.js';
import { orRaised, Raised } from '../data/raised.js';
import type { Outcome } from '../functions/code.js';
import type { Run } from '../run.js';
import type { Entry } from '../yaml/entry.js';

export interface Failed {
  readonly element: Element;
  readonly raised: Raised;
}

export interface Result {
  /** One for each of the step's tags. */
  readonly outputs: readonly Collection[];
  readonly failed?: readonly Failed[];
}

/** A transform whose config has been read. */
export interface Step {
  /** The default is one output. */
  readonly tags?: readonly string[];
  /** `input` is the merge of `byAlias`. */
  apply(input: Collection, byAlias: ReadonlyMap<string, Collection>): Result | Promise<Result>;
}

export interface TransformType {
  /** The keys of its config. With `error_handling` among them, the rows that fail can have an output. */
  readonly keys: readonly string[];
  readonly inputs: 'none' | 'one' | 'many';
  /** Checks the config, and runs nothing. */
  prepare(config: Entry, run: Run): Step;
}

export const ERROR_HANDLING = 'error_handling';

export const only = (output: Collection): Result => ({ outputs: [output] });

/** What `work` makes of each element and its value. An element whose value is an exception, or that raises one, has failed. */
export function eachElement<T>(
  input: Collection,
  outcomes: readonly Outcome[] | undefined,
  work: (element: Element, value: Datum) => readonly T[],
): { made: T[]; failed: Failed[] } {
  const failed: Failed[] = [];
  const made = input.elements.flatMap((element, i) => {
    const outcome = outcomes?.[i] ?? null;
    const result = outcome instanceof Raised ? outcome : orRaised(() => work(element, outcome));
    if (!(result instanceof Raised)) return result;
    failed.push({ element, raised: result });
    return [];
  });
  return { made, failed };
}

/** As `eachElement`, for a transform whose one output has the fields of its input. */
export function mapElements(
  input: Collection,
  outcomes: readonly Outcome[] | undefined,
  work: (element: Element, value: Datum) => readonly Element[],
): Result {
  const { made, failed } = eachElement(input, outcomes, work);
  return { outputs: [{ ...input, elements: made }], failed };
}
