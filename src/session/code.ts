import { splitNames } from '../read/sentence-list.js';
import { parseTableName } from '../sql/table-name.js';
import { Table } from '../table/table.js';
import type { Column } from '../table/types.js';
import { FramespecError } from '../text/error.js';
import { list, quote } from '../text/wording.js';
import { callWithin } from '../transform/code/call.js';
import { loadFunction, splitReference, type UserFunction } from '../transform/code/load-function.js';
import { readReturned } from '../transform/code/returned.js';
import { loadDanfo, toDanfo } from '../transform/code/to-danfo.js';
import { TransformError } from '../transform/code/user-error.js';
import type { Names } from '../transform/relation.js';
import { findFile } from './files.js';
import { callPython, PYTHON_LIBRARIES, type Results } from './python-code.js';
import type { Workspace } from './workspace.js';

const LIBRARIES = ['danfo', ...PYTHON_LIBRARIES] as const;

/** A function under test: `path#export`, or the function itself. */
export type Transform = string | ((...tables: never[]) => unknown);

export interface CallOptions {
  /** The tables that are its arguments. Without them, JavaScript gets one object of all tables, and Python gets them by name. */
  readonly on?: Names;
  /** Hand over that library's dataframes, and not arrays of row objects. */
  readonly library?: (typeof LIBRARIES)[number];
}

export async function runTransform(
  workspace: Workspace,
  transform: Transform,
  options: CallOptions & { readonly into?: string },
): Promise<void> {
  const results = await callTransform(workspace, transform, options);
  const named = (await results(options.into)).map(([name, table]) => ({ name, parts: parseTableName(name), table }));
  for (const { name, parts, table } of named)
    await (table instanceof Table ? workspace.tables.put(parts, table) : workspace.tables.store(table, name));
}

/** Only what the function itself throws is a TransformError. */
export async function callTransform(
  workspace: Workspace,
  transform: Transform,
  { on, library }: CallOptions,
): Promise<Results> {
  if (library !== undefined && !LIBRARIES.includes(library))
    throw new FramespecError(
      `There is no library ${quote(library)}. Write ${list(LIBRARIES.map(quote), 'or')}, or leave it out.`,
    );
  if (library && library !== 'danfo') return callPython(workspace, String(transform), library, on);
  const { result, label, inputs } = await callJavaScript(workspace, transform, { on, library });
  return (into) => Promise.resolve(readReturned(result, into, { transform: label, zone: workspace.zone, inputs }));
}

async function callJavaScript(
  workspace: Workspace,
  transform: Transform,
  { on, library }: CallOptions,
): Promise<{ result: unknown; label: string; inputs: Column[] }> {
  const { tables, queue } = workspace;
  const { call, label, file } = await resolve(workspace, transform);
  const danfo = library && loadDanfo(file);
  const inputs: Column[] = [];
  const named: [string, unknown][] = [];
  for (const name of on === undefined ? await tables.names() : splitNames(on)) {
    const table = await tables.read(await tables.find(name));
    inputs.push(...table.columns);
    named.push([name, danfo ? toDanfo(danfo, table, name) : table.rows()]);
  }
  const given = on === undefined ? [Object.fromEntries(named)] : named.map(([, table]) => table);
  try {
    const called = callWithin(queue.millisLeft, () => call(...given));
    if (called) return { result: await collect(await called.result, queue.checkTime), label, inputs };
  } catch (error) {
    if (queue.isOpen) throw new TransformError(label, error);
  }
  throw queue.timeOut();
}

async function resolve(
  workspace: Workspace,
  transform: Transform,
): Promise<{ call: UserFunction; label: string; file: string }> {
  if (typeof transform === 'function')
    return {
      call: transform as UserFunction,
      label: transform.name || 'function',
      file: `${process.cwd()}/package.json`,
    };
  const { path, name } = splitReference(transform);
  const file = findFile(workspace, path);
  return { call: await loadFunction(file, path, name), label: transform, file };
}

/** A generator does its work, and may throw, only as its rows are drawn. */
async function collect(result: unknown, checkTime: () => void): Promise<unknown> {
  if (typeof (result as Partial<Iterator<unknown>> | undefined)?.next !== 'function') return result;
  const rows: unknown[] = [];
  for await (const row of result as AsyncIterable<unknown>) {
    checkTime();
    rows.push(row);
  }
  return rows;
}
