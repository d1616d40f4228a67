/** Cucumber loads this by path, in each worker too, to write what would be the JavaScript for an undefined step. */
export default class SnippetSyntax {
  build(): string {
    return 'See the nearest sentences at the end of this run.';
  }
}
