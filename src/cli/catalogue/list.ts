import { FramespecError } from '../../text/error.js';
import { didYouMean, foldName } from '../../text/names.js';
import { indent, list, quote } from '../../text/wording.js';
import { CATALOGUE, PARAMETERS, printExample } from './catalogue.js';
import type { Sentence } from './sentence.js';

/** The sentences that mention all of `words`, by keyword, and what their notation means. */
export function listSentences(words: readonly string[]): string {
  const wanted = words.flatMap((word) => foldName(word).match(/\S+/g) ?? []);
  const groups = Object.entries(CATALOGUE)
    .map(([keyword, sentences]) => ({
      keyword,
      sentences: sentences.filter((sentence) => wanted.every((word) => searchText(keyword, sentence).includes(word))),
    }))
    .filter(({ sentences }) => sentences.length > 0);
  if (groups.length === 0) throw nothingMentions(wanted);
  return [
    ...groups.flatMap(({ keyword, sentences }) => [keyword, ...sentences.map((entry) => printEntry(keyword, entry))]),
    printNotation(groups.flatMap(({ sentences }) => sentences)),
  ].join('\n\n');
}

function printEntry(keyword: string, sentence: Sentence): string {
  return indent(`${sentence.pattern}\n${indent(`${sentence.meaning}\n${indent(printExample(keyword, sentence))}`)}`);
}

function printNotation(sentences: readonly Sentence[]): string {
  const lines = [...new Set(sentences.flatMap(parametersOf))].map((name) => `{${name}}: ${PARAMETERS[name]}`);
  return `Notation\n\n${indent([...lines, '(text) may be left out, and a/b is either word'].join('\n'))}`;
}

function parametersOf({ pattern }: Sentence): string[] {
  return pattern.match(/(?<=\{)\w+(?=\})/g) ?? [];
}

function searchText(keyword: string, sentence: Sentence): string {
  const spelledOut = sentence.pattern.replace(/\{(\w+)\}/g, (_, name: string) => PARAMETERS[name] ?? name);
  return foldName(`${keyword} ${spelledOut.replace(/[()]/g, '')} ${sentence.meaning}`);
}

function nothingMentions(words: readonly string[]): FramespecError {
  const text = Object.entries(CATALOGUE)
    .flatMap(([keyword, sentences]) => sentences.map((sentence) => searchText(keyword, sentence)))
    .join(' ');
  const unknown = words.find((word) => !text.includes(word));
  const hint = unknown === undefined ? '' : didYouMean(unknown, new Set(text.match(/\p{L}{4,}/gu)));
  return new FramespecError(
    `No sentence mentions ${list(words.map(quote))}.${hint} "framespec steps" alone lists them all.`,
  );
}
