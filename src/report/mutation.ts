import { readTextFile } from '../read/text-file.js';
import { FramespecError } from '../text/error.js';
import { quote } from '../text/wording.js';

export interface Survivor {
  readonly line: number;
  readonly before: string;
  readonly after: string;
  readonly advice: string;
}

export interface Score {
  readonly caught: number;
  readonly survivors: readonly Survivor[];
  /** The file as it was when it was mutated. */
  readonly source: string;
}

type Position = Readonly<Record<'line' | 'column', number>>;

interface Report {
  readonly files: Readonly<
    Record<
      string,
      {
        source: string;
        mutants: {
          status: string;
          replacement?: string;
          statusReason?: string;
          location: Record<'start' | 'end', Position>;
        }[];
      }
    >
  >;
}

/** By file, from the JSON that `framespec mutate` wrote. */
export function readScores(path: string): Map<string, Score> {
  const { text } = readTextFile(path, path);
  try {
    return new Map(
      Object.entries((JSON.parse(text) as Report).files).map(([file, each]) => [
        file.replaceAll('\\', '/'),
        scoreOf(each),
      ]),
    );
  } catch {
    throw new FramespecError(
      `${quote(path)} is not a mutation report. Name the JSON file that "framespec mutate" wrote.`,
    );
  }
}

function scoreOf({ source, mutants }: Report['files'][string]): Score {
  const lines = source.split(/\r?\n/);
  const survivors = mutants
    .filter(({ status }) => status === 'Survived' || status === 'NoCoverage')
    .map(({ location: { start, end }, replacement = '', statusReason = '' }) => ({
      line: start.line,
      before: lines
        .slice(start.line - 1, end.line)
        .join('\n')
        .trim(),
      after: (
        lines[start.line - 1]!.slice(0, start.column - 1) +
        replacement +
        lines[end.line - 1]!.slice(end.column - 1)
      ).trim(),
      advice: statusReason,
    }));
  return {
    source,
    survivors,
    caught: mutants.filter(({ status }) => status === 'Killed' || status === 'Timeout').length,
  };
}
