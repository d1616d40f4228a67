import { FramespecError } from '../text/error.js';
import { displayWidth } from '../text/layout.js';

/** SQL as a user wrote it. `label` names it in messages: `the SQL`, `totals.sql`, `the condition`. */
export interface Source {
  readonly text: string;
  readonly label: string;
}

/** A stretch of a user's SQL. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

const CONTEXT = 70;

export function wholeSpan(source: Source): Span {
  return { source, start: 0, end: source.text.length };
}

export function spanText({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

/** `Line 2 of totals.sql:`, then that line with a caret under the place. */
export function showPlace({ text, label }: Source, offset: number): string {
  const before = text.slice(0, offset).split(/\r\n|\r|\n/);
  const [head, tail] = [before.at(-1)!.replaceAll('\t', '  '), /^[^\r\n]*/.exec(text.slice(offset))![0]];
  const left = head.length > CONTEXT ? `…${head.slice(-CONTEXT)}` : head;
  const right = tail.length > CONTEXT ? `${tail.slice(0, CONTEXT)}…` : tail;
  return `Line ${before.length} of ${label}:\n    ${left}${right}\n    ${' '.repeat(displayWidth(left))}^`;
}

export function mistakeAt(source: Source, offset: number, problem: string): FramespecError {
  return new FramespecError(`${problem}\n\n${showPlace(source, offset)}`);
}
