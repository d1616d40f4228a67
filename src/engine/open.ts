import { FramespecError } from '../text/error.js';
import { DuckDbEngine } from './duckdb/engine.js';
import type { Engine, EngineHost } from './engine.js';
import { SparkEngine } from './spark/engine.js';

export const ENGINE_NAMES = ['duckdb', 'spark', 'both'] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

const NO_HOST: EngineHost = { settings: {}, untimed: (work) => work, notify: () => undefined };

/** Opening starts nothing: an engine waits for its first query. */
export function openEngine(name: EngineName, host = NO_HOST): Engine {
  if (name === 'duckdb') return new DuckDbEngine();
  if (name === 'spark') return new SparkEngine(host);
  throw new FramespecError(
    'This version of Framespec cannot run both engines at once. Set the engine to "duckdb" or "spark".',
  );
}
