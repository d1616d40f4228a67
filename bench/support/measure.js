// A command is { folder, program, args }, and may have `env`, `before` (untimed), `fails` and `says` (a pattern in its output).
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';

/** Runs a command to its end. One that does not end as it should measures nothing, so that throws. */
export async function run({ folder, program, args, env, before, fails = false, says = /(?:)/ }, watch) {
  before?.();
  const start = performance.now();
  const child = spawn(program, args, { cwd: folder, env: { ...process.env, NO_COLOR: '1', ...env } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const watching = watch?.(child);
  const [status] = await once(child, 'close');
  const seconds = (performance.now() - start) / 1000;
  if ((status !== 0) !== fails || !says.test(output))
    throw new Error(`${[program, ...args].join(' ')} exited with ${status}:\n${output.slice(-3000)}`);
  return { seconds, output, watched: await watching };
}

/**
 * Each command's median seconds and peak megabytes. They take turns, so that a busy moment hits all alike.
 * Watching memory takes time, so it has a round of its own, which also warms the caches.
 * A command that prints "timed: N s" also gets `timed`, the median of that.
 */
export async function race(commands, rounds = 5) {
  const entries = Object.entries(commands).map(([name, command]) => ({ name, command, runs: [] }));
  for (const entry of entries) entry.megabytes = (await run(entry.command, peakMegabytes)).watched;
  for (let round = 0; round < rounds; round++) for (const { command, runs } of entries) runs.push(await run(command));
  return Object.fromEntries(
    entries.map(({ name, runs, megabytes }) => {
      const timed = median(runs.map(({ output }) => Number(/^timed: (\S+) s/m.exec(output)?.[1])));
      return [name, { seconds: median(runs.map(({ seconds }) => seconds)), timed, megabytes }];
    }),
  );
}

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

export const cost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;

export const times = (a, b) => `${(a / b).toFixed(a / b < 20 ? 2 : 0)}x`;

/** The most resident memory that the process and all that it started were seen to hold together. */
async function peakMegabytes(child) {
  let peak = 0;
  while (child.exitCode === null && child.signalCode === null) {
    const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pid=,ppid=,rss=']);
    const all = stdout.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
    const held = (id) =>
      all.reduce((sum, [pid, parent, kilobytes]) => sum + (pid === id ? kilobytes : parent === id ? held(pid) : 0), 0);
    peak = Math.max(peak, held(child.pid) / 1024);
  }
  return peak;
}
