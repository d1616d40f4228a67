import type { Source } from '../sql/source.js';
import { returnsRows } from '../sql/statements.js';
import { parseTableName } from '../sql/table-name.js';
import { readScript } from '../sql/well-formed.js';
import { FramespecError } from '../text/error.js';
import { quote } from '../text/wording.js';
import type { Workspace } from './workspace.js';

/** Runs each statement in turn. The last one that gives rows becomes the table `into`. */
export async function runScript(
  { tables, engine }: Workspace,
  source: Source,
  into: string | undefined,
): Promise<void> {
  const statements = readScript(source, engine.spelling.tokens);
  const result = statements.findLast(returnsRows);
  if (into !== undefined) parseTableName(into);
  for (const statement of statements) {
    if (statement === result && into !== undefined) await tables.store(statement, into);
    else await tables.execute(statement);
  }
  // Said last, because a misspelt SELECT is no query either, and the engine names that better.
  if (into !== undefined && !result) {
    throw new FramespecError(
      `There is no query in ${source.label}, so nothing can go into the table ${quote(into)}. End it with a SELECT, or leave out "into table".`,
    );
  }
}
