export interface Block {
  readonly language: string;
  readonly text: string;
  /** The line of its opening fence. */
  readonly line: number;
  readonly file?: string;
  readonly runs: boolean;
  /** For a block that must fail, the text that its message must hold. */
  readonly failsWith?: string;
}

const BLOCK = /((?:^ *<!--.*-->\n+)*)^( *)(`{3,})(\w*).*\n([^]*?)^\2\3$/gm;
const MARKER = /^(?:fails|run|file: (\S+))$/;

/** The fenced blocks of a page, with the markers in the comments before each. */
export function readBlocks(markdown: string, page: string): Block[] {
  const blocks = [...markdown.matchAll(BLOCK)].map(({ 1: comments, 2: indent, 4: language, 5: body, index }) => ({
    language: language!,
    text: body!.replace(new RegExp(`^${indent}`, 'gm'), ''),
    line: markdown.slice(0, index + comments!.length).split('\n').length,
    markers: [...comments!.matchAll(/<!--(.*?)-->/g)].map((match) => match[1]!.trim()),
  }));
  return blocks.map(({ markers, ...block }, i) => {
    const mistake = (cause: string): Error => new Error(`${page}:${block.line}: ${cause}`);
    const unknown = markers.find((marker) => !MARKER.test(marker));
    if (unknown !== undefined) throw mistake(`"${unknown}" is not a marker. They are "file: name", "fails" and "run".`);
    const [fails, runs, next] = [markers.includes('fails'), markers.includes('run'), blocks[i + 1]];
    if (fails && (block.language !== 'gherkin' || next?.language !== 'text' || !next.text.trim()))
      throw mistake('"fails" needs a gherkin block, and then a text block with its message.');
    if (runs && !['ts', 'js'].includes(block.language)) throw mistake('"run" needs a ts or js block.');
    const file = markers.map((marker) => MARKER.exec(marker)![1]).find(Boolean);
    return { ...block, file, runs, failsWith: fails ? next!.text.trim() : undefined };
  });
}

/** A whole feature, from a block that may hold only scenarios, or only steps. */
export function asFeature(gherkin: string): string {
  if (/^\s*Feature:/m.test(gherkin)) return gherkin;
  const hasScenario = /^\s*(Scenario|Scenario Outline|Example):/m.test(gherkin);
  return `Feature: An example\n${hasScenario ? '' : 'Scenario: Its steps\n'}${gherkin}`;
}

/** The targets of a page's links, other than those with a scheme such as https. */
export function relativeLinks(markdown: string): string[] {
  const prose = markdown.replace(BLOCK, '').replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/\]\(([^)\s]+)\)/g)].map((match) => match[1]!).filter((link) => !/^\w+:/.test(link));
}

/** The anchors that GitHub gives a page's headings. */
export function anchors(markdown: string): string[] {
  return [...markdown.replace(BLOCK, '').matchAll(/^#+ (.*)$/gm)].map((match) =>
    match[1]!
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}
