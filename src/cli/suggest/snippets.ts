import type { Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import type { IRunOptionsFormats } from '@cucumber/cucumber/api';
import { packagePath } from '../../package.js';

const FOR_PEOPLE = ['progress', 'progress-bar', 'summary', 'pretty'];

// Cucumber 12's and 13's. No option changes them, and they would announce code that does not follow.
const HEADINGS =
  /Undefined\. Implement with the following snippet:|You can implement missing steps with the snippets below:/g;

/** The formats and the stream for a run that prints no JavaScript for undefined steps, unless it is asked for. */
export function withoutSnippets(formats: IRunOptionsFormats): { formats: IRunOptionsFormats; stdout: Writable } {
  const wantsSnippets = 'snippetSyntax' in formats.options || Object.values(formats.files).includes('snippets');
  if (wantsSnippets || !FOR_PEOPLE.includes(formats.stdout)) return { formats, stdout: process.stdout };
  const snippetSyntax = pathToFileURL(packagePath('dist/src/cli/suggest/snippet-syntax.js')).href;
  return { formats: { ...formats, options: { ...formats.options, snippetSyntax } }, stdout: reworded(process.stdout) };
}

// A proxy keeps what formatters ask of a terminal: its width, its colours and its cursor.
function reworded(stream: Writable): Writable {
  const write = (chunk: unknown, ...rest: unknown[]): unknown => {
    const text = typeof chunk === 'string' ? chunk.replace(HEADINGS, 'Undefined: there is no such sentence.') : chunk;
    return (stream.write as (...args: unknown[]) => unknown)(text, ...rest);
  };
  return new Proxy(stream, { get: (target, key): unknown => (key === 'write' ? write : Reflect.get(target, key)) });
}
