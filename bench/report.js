// 1,000 scenarios with and without the page, and the page in Chromium, which must be on the PATH.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { joinScenario, SCENARIOS } from './support/joins.js';
import { machine, race, root, runNode, scratchProject } from './support/measure.js';

const folder = scratchProject({
  'joins.feature': `Feature: Joins\n${Array.from({ length: SCENARIOS }, (_, n) => joinScenario(n)).join('')}`,
});
const timeOf =
  (...args) =>
  () =>
    runNode(folder, [join(root, 'dist/src/cli/main.js'), ...args, 'joins.feature', '--format', 'summary']).seconds;
const { plain, reported } = race({ plain: timeOf('run'), reported: timeOf('docs', '--out', 'page.html') }, 3);
console.log(`The page of ${SCENARIOS} scenarios (${machine})`);
console.log(`  without ${plain.toFixed(2)} s, with ${reported.toFixed(2)} s: ${(reported / plain).toFixed(2)}x`);

const executablePath = execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
const browser = await chromium.launch({
  executablePath,
  args: ['--disable-background-networking', '--disable-component-update'],
});
const page = await browser.newPage();
const PAINTED = 'await new Promise((done) => requestAnimationFrame(() => setTimeout(done)))';
await page.goto(pathToFileURL(join(folder, 'page.html')).href);
const opened = await page.evaluate(`(async () => { ${PAINTED}; return performance.now(); })()`);
const searchFor = (text) =>
  page.evaluate(`(async () => {
    const [start, search] = [performance.now(), document.getElementById('search')];
    search.value = '${text}';
    search.dispatchEvent(new Event('input', { bubbles: true }));
    ${PAINTED};
    return performance.now() - start;
  })()`);
const [searched, cleared] = [await searchFor('ana 77'), await searchFor('')];
console.log(
  `  it opens in ${opened.toFixed(0)} ms, a search takes ${searched.toFixed(0)} ms, and clearing it ${cleared.toFixed(0)} ms`,
);
await browser.close();
