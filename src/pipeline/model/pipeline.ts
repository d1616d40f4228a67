import { distance } from 'fastest-levenshtein';
import type { Source } from '../../sql/source.js';
import { quote } from '../../text/wording.js';
import type { Entry } from '../yaml/entry.js';
import { renderJinja, type Variables } from '../yaml/jinja.js';
import { parseYaml } from '../yaml/parse.js';
import { type Graph, readPipelineGraph } from './graph.js';
import { type Providers, readProviders } from './providers.js';

export interface Pipeline {
  /** The whole file, after Jinja. */
  readonly document: Entry;
  readonly graph: Graph;
  readonly providers: Providers;
  /** Where a path is looked for, after the working directory. */
  readonly folder: string;
}

const KEYS = ['pipeline', 'providers', 'options', 'tests'];

export function readPipeline(source: Source, folder: string, variables: Variables): Pipeline {
  const document = refuseSlips(parseYaml(renderJinja(source, variables, [folder, '.'])));
  const graph = readPipelineGraph(document.require('pipeline'));
  return { document, graph, folder, providers: readProviders(document.get('providers'), folder) };
}

/** A file may have other keys at its top, to hold anchors or a template's notes. */
export function refuseSlips(document: Entry): Entry {
  for (const [key] of document.pairs()) {
    const meant = KEYS.find((known) => !document.pair(known) && distance(key.text(), known) <= 2);
    if (meant) key.fail(`Unknown key ${quote(key.text())}. Did you mean ${quote(meant)}?`);
  }
  return document;
}
