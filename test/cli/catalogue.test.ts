import { cpSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from 'chai';
import { CATALOGUE, PARAMETERS, printExample } from '../../src/cli/catalogue/catalogue.js';
import { listSentences } from '../../src/cli/catalogue/list.js';
import type { Envelope } from '../../src/cli/cucumber.js';
import { CHECKOUT, expectRefusal, expectSuccess, type Folder } from './folder.js';
import { project, useBuild } from './project.js';

const ENTRIES = Object.entries(CATALOGUE).flatMap(([keyword, sentences]) =>
  sentences.map((sentence) => ({ keyword, ...sentence })),
);

describe('the catalogue', () => {
  useBuild();
  let folder: Folder;
  let messages: Envelope[];
  const all = <K extends keyof Envelope>(kind: K) =>
    messages.map((message) => message[kind]).filter((message) => message !== undefined);

  before(function () {
    this.timeout(120_000);
    const scenarios = ENTRIES.map((entry) => [
      `Scenario: ${entry.pattern}`,
      ...(entry.before ?? []).map((step) => `* ${step}`),
      printExample(entry.keyword, entry),
    ]);
    const feature = ['Feature: Examples', 'Background:', printExample('Given', ENTRIES[0]!), ...scenarios.flat()];
    folder = project({ 'features/examples.feature': feature.join('\n') });
    cpSync(join(CHECKOUT, 'test/cli/example-files'), folder.path, { recursive: true });
    folder.framespec(['run', '--format', 'message:messages.ndjson'], { FRAMESPEC_PYTHON: './absent' });
    messages = folder
      .read('messages.ndjson')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  });

  it('holds each registered step once, under the keyword that registers it', () => {
    const registered = all('stepDefinition').map(({ pattern, sourceReference: { uri, location } }) => {
      const source = readFileSync(resolve(folder.path, uri!.replace(/^.*file:/, '')), 'utf8');
      return `${/Given|When|Then/.exec(source.split('\n')[location!.line - 1]!)} ${pattern.source}`;
    });
    expect(ENTRIES.map(({ keyword, pattern }) => `${keyword} ${pattern}`).sort()).to.deep.equal(registered.sort());
  });

  it('explains each parameter type', () => {
    expect(PARAMETERS).to.have.all.keys('string', ...all('parameterType').map(({ name }) => name));
  });

  it('gives each sentence an example of that very sentence', () => {
    const patterns = new Map(all('stepDefinition').map(({ id, pattern }) => [id, pattern.source]));
    const used = all('testCase').map(({ testSteps }) =>
      testSteps.findLast((step) => step.pickleStepId)!.stepDefinitionIds!.map((id) => patterns.get(id)),
    );
    expect(used).to.deep.equal(ENTRIES.map(({ pattern }) => [pattern]));
  });

  it('has examples that pass, but for those that need Python, which test/python runs', () => {
    const results = all('testStepFinished').map(({ testStepResult }) => testStepResult);
    const failures = results
      .filter(({ status }) => status !== 'PASSED')
      .map(({ message }) => message?.includes('needs Python'));
    expect(failures).to.deep.equal(ENTRIES.filter(({ pattern }) => pattern.includes('pythonLibrary')).map(() => true));
    expect(all('testCaseFinished')).to.have.length(ENTRIES.length);
  });
});

describe('framespec steps', () => {
  useBuild();

  it('lists every sentence, grouped by keyword', () => {
    const listing = expectSuccess(project().framespec(['steps']));
    expect(listing.match(/^\S.*/gm)).to.deep.equal(['Given', 'When', 'Then', 'Notation']);
    for (const { pattern, example } of ENTRIES) expect(listing).to.contain(pattern).and.contain(example[0]);
  });

  it('keeps the sentences that mention every word, in any letter case or through a parameter', () => {
    expect(listSentences(['sql', 'FILE']))
      .to.contain('I execute the SQL file')
      .and.not.contain('following SQL');
    expect(listSentences(['average']))
      .to.contain('Then the sum of column')
      .and.not.contain('Given');
  });

  it('fails for a word that no sentence mentions', () => {
    expectRefusal(project().framespec(['steps', 'shcema']), 'No sentence mentions "shcema". Did you mean "schema"?');
  });

  it('is offered for a mistyped command', () => {
    expectRefusal(project().framespec(['step']), 'Did you mean steps?');
  });
});
