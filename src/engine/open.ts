import { FramespecError } from '../text/error.js';
import { DuckDbEngine } from './duckdb/engine.js';
import type { Engine } from './engine.js';

export const ENGINE_NAMES = ['duckdb', 'spark', 'both'] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

export function openEngine(name: EngineName): Engine {
  if (name === 'duckdb') return new DuckDbEngine();
  throw new FramespecError(
    `The engine "${name}" needs Spark, which this version of Framespec cannot run. Set the engine to "duckdb", and remove any @engine tag.`,
  );
}
