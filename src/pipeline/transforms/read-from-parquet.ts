import { openEngine } from '../../engine/open.js';
import { fromTable } from '../data/tables.js';
import { readingFiles } from './local-files.js';
import type { TransformType } from './transform.js';

export const readFromParquet: TransformType = {
  keys: ['path'],
  inputs: 'none',
  prepare: (config, run) =>
    readingFiles(config, run, async (path) => {
      const engine = openEngine('duckdb');
      try {
        return fromTable(await engine.query([await engine.scan!({ format: 'parquet', paths: [path] })]));
      } finally {
        await engine.close();
      }
    }),
};
