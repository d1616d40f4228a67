import { compare } from '../../compare/compare.js';
import type { RowCheck } from '../../compare/difference.js';
import { gridFromCells } from '../../read/grid.js';
import { defineTables } from '../../session/define.js';
import { setCurrentTime, setParameter } from '../../session/environment.js';
import { createTable } from '../../session/fixtures.js';
import { runScript } from '../../session/script.js';
import type { Settings } from '../../session/settings.js';
import { Workspace } from '../../session/workspace.js';
import type { Source } from '../../sql/source.js';
import { tablesRead } from '../../sql/structure.js';
import { printTableName, type TableName } from '../../sql/table-name.js';
import { isWord, topLevel } from '../../sql/tokens.js';
import { readScript } from '../../sql/well-formed.js';
import type { Table } from '../../table/table.js';
import { UTC } from '../../table/zone.js';
import { FramespecError } from '../../text/error.js';
import { unknownName } from '../../text/names.js';
import type { Progress } from '../../text/progress.js';
import { count } from '../../text/wording.js';
import { inQuotes } from '../feature-edit.js';
import { MOST_ROWS } from '../mend/rows.js';
import { cellsOf, printFeature } from './feature.js';
import { isMasked, mask } from './mask.js';
import { Sampler } from './sample.js';
import { loadSources } from './sources.js';

interface Request {
  readonly query: Source;
  /** From the feature file's folder. */
  readonly queryPath: string;
  readonly sources: readonly string[];
  readonly schema: Source | undefined;
  readonly masks: readonly string[];
  readonly parameters: readonly (readonly [name: string, value: string])[];
  readonly settings: Settings;
  readonly progress: Progress;
  readonly notify: (notice: string) => void;
}

const CLOCK =
  /\b(now|today|age|ago|curdate|unix_timestamp)\s*\(|\b(current_(date|time|timestamp)|localtime(stamp)?)\b/i;

/** A feature that passes, with what it holds. */
export async function createFeature(
  request: Request,
): Promise<{ text: string; tables: ReadonlyMap<string, Table>; result: Table }> {
  const { query, queryPath, settings, parameters } = request;
  const now = CLOCK.test(query.text) ? `${new Date().toISOString().slice(0, 19)}Z` : undefined;
  const inWorkspace = async <T>(work: (workspace: Workspace) => Promise<T>): Promise<T> => {
    const workspace = new Workspace(settings, { name: '', folder: '.', notify: request.notify });
    if (now) setCurrentTime(workspace, now);
    for (const [name, value] of parameters) setParameter(workspace, name, value);
    return work(workspace).finally(() => workspace.close());
  };
  const statements = await inWorkspace(({ engine }) => Promise.resolve(readScript(query, engine.spelling.tokens)));
  const tables = await inWorkspace((workspace) => sampleTables(workspace, tablesRead(statements), request));

  // The expectation comes from the cells as they are written, and from two runs.
  const zone = settings.timeZone;
  const resultOf =
    (isReversed: boolean) =>
    async (workspace: Workspace): Promise<Table> => {
      for (const [name, table] of tables) {
        const [header, ...rows] = cellsOf(table, zone);
        await createTable(workspace, name, { raw: () => [header!, ...(isReversed ? rows.reverse() : rows)] });
      }
      await runScript(workspace, query, 'framespec result');
      return workspace.tables.read(await workspace.tables.find('framespec result'));
    };
  const [result, again] = [await inWorkspace(resultOf(false)), await inWorkspace(resultOf(false))];
  if (result.rowCount > MOST_ROWS)
    throw new FramespecError(
      `Even on a sample, the query gives ${count(result.rowCount, 'row')}, which is too many to read.`,
    );
  const matches = (other: Table, rows: RowCheck): boolean =>
    !compare(other, gridFromCells(cellsOf(result, zone)), { zone, rows });
  // Rows that tie in the ORDER BY change places when the input is turned over.
  const turned = await inWorkspace(resultOf(true));
  const isOrdered =
    topLevel(statements.at(-1)!.tokens).some((token) => isWord(token, 'order')) && matches(turned, 'inOrder');
  if (matches(again, 'exactly') && !matches(turned, 'exactly'))
    request.notify('The result depends on the order of the input rows. Look for a tie before a LIMIT or in a window.');
  if (!matches(again, isOrdered ? 'inOrder' : 'exactly'))
    throw new FramespecError(
      'The result changes from run to run, so nothing can be expected of it. Does the query use a random value?',
    );
  const setUp = [
    ...(settings.dialect === 'spark' ? ['a spark session'] : []),
    ...(zone === UTC ? [] : [`the time zone is "${zone}"`]),
    ...(now ? [`the current time is "${now}"`] : []),
    ...parameters.map(([name, value]) => `the parameter "${name}" is ${inQuotes(value)}`),
  ];
  return {
    tables,
    result,
    text: printFeature({ queryPath, isSkeleton: request.sources.length === 0, setUp, tables, result, isOrdered, zone }),
  };
}

async function sampleTables(
  workspace: Workspace,
  names: readonly TableName[],
  request: Request,
): Promise<Map<string, Table>> {
  const { query, masks, progress, notify } = request;
  if (request.schema) await defineTables(workspace, request.schema);
  progress.show('Reading the sources', 0, 1);
  await loadSources(workspace, names, request.sources);
  const columns: (readonly [string, string])[] = [];
  for (const table of names.map(printTableName))
    for (const { name } of (await workspace.tables.find(table)).schema) columns.push([table, name]);
  const slip = masks.find((each) => !columns.some(([table, column]) => isMasked([each], table, column)));
  if (slip)
    throw new FramespecError(
      `--mask: ${unknownName('column', slip, [...new Set(columns.map(([, column]) => column))]).message}`,
    );

  const sampler = new Sampler(workspace, query, progress);
  const { tables, lacks } = await sampler.sample(names);
  progress.clear();
  const note = (sample: Map<string, Table>): Map<string, Table> => {
    for (const lack of lacks) notify(`The sample has ${lack}. Add one by hand, and run "framespec fix".`);
    return sample;
  };
  if (masks.length === 0 || request.sources.length === 0) return note(tables);
  const masked = mask(tables, masks, String(workspace.settings.seed));
  const lost = (await sampler.lacksWith(masked)).find((lack) => !lacks.includes(lack));
  if (lost)
    throw new FramespecError(
      `Once masked, the sample has ${lost}. Mask both sides of a join, and no column whose real values a filter needs.`,
    );
  return note(masked);
}
