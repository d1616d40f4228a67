import type { Engine } from '../engine/engine.js';
import { openEngine } from '../engine/open.js';
import type { TableDefinition } from '../sql/definition.js';
import { UTC } from '../table/zone.js';
import { FramespecError } from '../text/error.js';
import { Registry } from './registry.js';
import type { Settings } from './settings.js';
import { WorkQueue } from './work-queue.js';

const MOST_LEFT_OUT = 3;

export interface Scenario {
  /** Generated values depend on it. */
  readonly name: string;
  /** Where relative paths are looked for first. */
  readonly folder: string;
  /** Takes a remark that fails nothing. */
  readonly notify: (notice: string) => void;
}

/** The state behind a session, which its fixtures, transforms and checks share. */
export class Workspace {
  readonly engine: Engine;
  readonly tables: Registry;
  readonly queue: WorkQueue;
  /** By table key. */
  readonly definitions = new Map<string, TableDefinition>();
  /** Why each view or macro of the definitions could not be made. */
  readonly leftOut: string[] = [];
  dialect: Settings['dialect'];
  zone: string;
  /** The frozen time as it was written, since the zone in which it is read may be set after it. */
  currentTime: string | undefined;
  hasGeneratedData = false;

  constructor(
    readonly settings: Settings,
    readonly scenario: Scenario,
  ) {
    this.engine = openEngine(settings.engine);
    this.tables = new Registry(this.engine);
    this.queue = new WorkQueue(settings.timeout, () => this.engine.cancel());
    this.dialect = settings.dialect;
    this.zone = settings.timeZone;
    if (this.zone !== UTC) this.engine.setTimeZone(this.zone);
  }

  /** How to get the same generated data again; undefined when there is none. */
  get seedNote(): string | undefined {
    const { seed } = this.settings;
    return this.hasGeneratedData ? `The data was generated with the seed ${seed} (FRAMESPEC_SEED=${seed}).` : undefined;
  }

  run<T>(work: () => T | Promise<T>): Promise<T> {
    return this.queue.run(work).catch((error: unknown) => {
      if (!(error instanceof FramespecError)) throw error;
      const leftOut = /^There is no table|does not exist/.test(error.message)
        ? this.leftOut.slice(0, MOST_LEFT_OUT)
        : [];
      for (const reason of leftOut) error.message += `\n\nOne of the definitions could not be made: ${reason}`;
      if (this.seedNote) error.message += `\n\n${this.seedNote}`;
      throw error;
    });
  }
}
