import { expect } from 'chai';
import { anchors, readBlocks, relativeLinks } from './markdown.js';

// A tilde stands for a backtick.
const page = (...lines: string[]): string => `${lines.join('\n').replaceAll('~', '`')}\n`;

describe('reading a page of the documentation', () => {
  it('finds each block with its markers, in a list too', () => {
    const markdown = page(
      '<!-- file: a.ts -->',
      '<!-- run -->',
      '~~~ts',
      'go();',
      '~~~',
      '- An item',
      '  <!-- fails -->',
      '  ~~~gherkin',
      '  Given it',
      '  ~~~',
      '~~~text',
      'No.',
      '~~~',
    );
    expect(readBlocks(markdown, 'a.md').slice(0, 2)).to.eql([
      { language: 'ts', text: 'go();\n', line: 3, file: 'a.ts', runs: true, failsWith: undefined },
      { language: 'gherkin', text: 'Given it\n', line: 8, file: undefined, runs: false, failsWith: 'No.' },
    ]);
  });

  it('refuses a marker that would check nothing', () => {
    const marked = (marker: string) => () => readBlocks(page(marker, '~~~gherkin', 'Given it', '~~~'), 'a.md');
    expect(marked('<!-- fail -->')).to.throw('a.md:2: "fail" is not a marker');
    expect(marked('<!-- fails -->')).to.throw('and then a text block with its message');
    expect(marked('<!-- run -->')).to.throw('"run" needs a ts or js block');
  });

  it('finds links and anchors outside code', () => {
    const markdown = page('## The ~run~ command', '[a](a.md#b) [c](https://c.test) ~[d](e)~', '~~~sh', '# f', '~~~');
    expect(relativeLinks(markdown)).to.eql(['a.md#b']);
    expect(anchors(markdown)).to.eql(['the-run-command']);
  });
});
