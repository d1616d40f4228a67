// 1,000 scenarios with and without the page, and the page in Chromium, which must be on the PATH.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { featureOf, loanCases } from './support/loans.js';
import { cost, race, times } from './support/measure.js';
import { framespec, project } from './support/project.js';

const cases = loanCases(1000);
const folder = project({ 'loans.feature': featureOf(cases) });
const command = (...args) => framespec(folder, ...args, 'loans.feature', '--format', 'summary');
const { plain, reported } = await race({ plain: command('run'), reported: command('docs', '--out', 'page.html') }, 3);
console.log(`The page of ${cases.length} scenarios`);
console.log(
  `  without ${cost(plain)}; with ${cost(reported)}: ${times(reported.seconds, plain.seconds)} (at most 1.5x)`,
);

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
