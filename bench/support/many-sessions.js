// Sessions run without Cucumber, which keeps every result to the end.
import { openSession } from 'framespec';

async function memoryAfter(scenarios) {
  for (let n = 0; n < scenarios; n++) {
    const session = openSession({ name: `Scenario ${n}` });
    await session.create(`loans_${n}`, [{ member: `Ana ${n}`, days: n }]);
    await session.sql(`select member, days + 1 as days from loans_${n}`, { into: 'out' });
    await session.check.contains('out', [{ member: `Ana ${n}`, days: n + 1 }]);
    await session.close();
  }
  // The engine's results are freed by finalizers, which run a turn after a collection.
  for (let turn = 0; turn < 3; turn++) {
    globalThis.gc();
    await new Promise((resolve) => globalThis.setTimeout(resolve, 50));
  }
  return process.memoryUsage();
}

const [early, late] = [await memoryAfter(2000), await memoryAfter(18_000)];
for (const [label, key] of Object.entries({ 'JavaScript heap': 'heapUsed', 'whole process': 'rss' })) {
  const megabytes = (usage) => `${(usage[key] / 2 ** 20).toFixed(1)} MB`;
  console.log(`  ${label} ${megabytes(early)}, then ${megabytes(late)}: ${(late[key] / early[key]).toFixed(2)}x`);
}
