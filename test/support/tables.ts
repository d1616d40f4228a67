import { expect } from 'chai';
import { gridFromCells } from '../../src/read/grid.js';
import { readInput } from '../../src/read/input.js';
import { FramespecError } from '../../src/text/error.js';

/** The cells of a Gherkin table, as Cucumber hands them over. */
function cells(text: string): string[][] {
  const lines = text.split('\n').map((line) => line.trim());
  return lines
    .filter((line) => line.startsWith('|'))
    .map((line) =>
      [...line.slice(1).matchAll(/((?:\\.|[^\\|])*)\|/gs)].map(([, cell]) =>
        cell!.trim().replace(/\\([\\|n])/g, (_, escaped) => (escaped === 'n' ? '\n' : escaped)),
      ),
    );
}

export const grid = (text: string) => gridFromCells(cells(text));
export const table = (text: string, zone = 'UTC') => readInput(grid(text), { zone });
export const dataTable = (text: string) => ({ raw: () => cells(text) });

function checkMistake(error: unknown, says: readonly string[]): string {
  expect(error, 'a FramespecError').to.be.instanceOf(FramespecError);
  const { message, stack } = error as Error;
  expect(stack).to.equal('');
  for (const text of says) expect(message).to.include(text);
  return message;
}

/** Asserts that `action` fails with our own error, with no stack, and that the message holds each text. */
export function refuses(action: () => unknown, ...says: string[]): string {
  try {
    action();
  } catch (error) {
    return checkMistake(error, says);
  }
  return expect.fail('It passed, but must fail.');
}

export async function rejects(promise: Promise<unknown>, ...says: string[]): Promise<string> {
  return promise.then(
    () => expect.fail('It passed, but must fail.'),
    (error) => checkMistake(error, says),
  );
}
