import { createRequire } from 'node:module';
import type * as DuckDb from '@duckdb/node-api';

let library: typeof DuckDb | undefined;

/** DuckDB's client, loaded on first use. */
export function duckdb(): typeof DuckDb {
  if (library) return library;
  const require = createRequire(import.meta.url);
  library = require('@duckdb/node-api') as typeof DuckDb;
  // The client drops U+FEFF from the start of a value, so a stray byte-order mark would pass unseen. It has no option
  // for that, which is why its version is pinned; the engine's contract tests hold this.
  const accessors = require('@duckdb/node-api/lib/vectors/dataAccessors.js') as { textDecoder: unknown };
  accessors.textDecoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return library;
}
