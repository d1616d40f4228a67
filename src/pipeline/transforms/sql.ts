import { ONLY_TABLE, runQuery } from '../sql/query.js';
import { only, type TransformType } from './transform.js';

export const sql: TransformType = {
  keys: ['query'],
  inputs: 'many',
  prepare(config, run) {
    const entry = config.require('query');
    const query = entry.text();
    // Beam drops the alias of a lone input.
    return {
      apply: async (input, byAlias) =>
        only(await runQuery(query, byAlias.size === 1 ? new Map([[ONLY_TABLE, input]]) : byAlias, entry, run)),
    };
  },
};
