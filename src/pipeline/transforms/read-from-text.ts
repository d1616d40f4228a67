import { STRING } from '../../table/types.js';
import { collectionOf } from '../data/collection.js';
import { Row } from '../data/datum.js';
import { readingFiles, readText } from './local-files.js';
import type { TransformType } from './transform.js';

export const readFromText: TransformType = {
  keys: ['path'],
  inputs: 'none',
  prepare: (config, run) =>
    readingFiles(config, run, (path) => {
      const lines = readText(path).split('\n');
      if (lines.at(-1) === '') lines.pop();
      return collectionOf(
        lines.map((line) => new Row([['line', line]])),
        new Map([['line', STRING]]),
      );
    }),
};
