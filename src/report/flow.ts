import { basename } from 'node:path';
import { foldName } from '../text/names.js';
import type { Flow, FlowNode } from './evidence.js';
import type { Result } from './results.js';

/** Which tables went through which steps. A table that a step replaces is drawn again. */
export function flowOf({ evidence, pickle, stepStatuses }: Result): Flow | undefined {
  if (!evidence || evidence.pipeline) return evidence?.pipeline;
  const [nodes, edges]: [FlowNode[], [number, number][]] = [[], []];
  const latest = new Map<string, number>();
  const addTable = (label: string): number =>
    latest.set(foldName(label), nodes.push({ kind: 'table', label }) - 1).get(foldName(label))!;
  const tableAt = (name: string): number => latest.get(foldName(name)) ?? addTable(name);
  const has = (names: readonly string[], name: string): boolean =>
    names.some((other) => foldName(other) === foldName(name));
  evidence.steps.forEach(({ reads, writes, sqlFile }, i) => {
    const [step, hasFailed] = [pickle.steps[i], stepStatuses[i] === 'failed'];
    const type = step?.type as string | undefined;
    if (!step || (type === 'Context' && !sqlFile && !/SQL/.test(step.text))) return;
    if (type === 'Outcome' || writes.length === 0) {
      for (const at of reads.map(tableAt))
        if (nodes[at]!.role !== 'failed' && type !== 'Action')
          nodes[at] = {
            ...nodes[at]!,
            ...(hasFailed ? { role: 'failed', note: 'check fails' } : { role: 'checked', note: 'checked' }),
          };
      if (!(hasFailed && type === 'Action')) return;
    }
    const inputs = reads
      .filter((name) => latest.has(foldName(name)) || !has(writes, name) || isGiven(name, i))
      .map(tableAt);
    const at =
      nodes.push({
        kind: 'step',
        label: sqlFile ? basename(sqlFile.path) : labelOf(step.text),
        ...(hasFailed && { role: 'failed', note: 'fails' }),
      }) - 1;
    edges.push(
      ...inputs.map((from): [number, number] => [from, at]),
      ...writes.map((name): [number, number] => [at, addTable(name)]),
    );
  });
  return nodes.length > 0 ? { nodes, edges } : undefined;

  function isGiven(name: string, before: number): boolean {
    return evidence!.steps.slice(0, before).some(({ writes }) => has(writes, name));
  }
}

function labelOf(text: string): string {
  const code = /^I run the .*?transform ["'](?:[^"']*\/)?([^"']+)/.exec(text)?.[1];
  return (
    code ??
    (text.startsWith('I execute the following SQL')
      ? 'SQL'
      : (/^I ([^"']+?)(?: of| from)? ["']/.exec(text)?.[1] ?? text))
  );
}
