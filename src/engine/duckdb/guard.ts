import { showPlace, spanText } from '../../sql/source.js';
import { isQuery, type Statement, writesRows } from '../../sql/statements.js';
import { isWord, nameOf } from '../../sql/tokens.js';
import { SqlError } from '../sql-error.js';
import { SET_REFUSAL } from './errors.js';

const CONTAINED_VERBS =
  'create drop alter comment begin start commit end rollback abort set reset use describe summarize show'.split(' ');
// The instance's own catalogs, its secrets, its logging switches, and SQL built from text, which could name any of them.
const REACHES_INSTANCE = /\b(memory|system|secret|(en|dis)able_\w+|query\s*\(|json_execute_serialized_sql)/i;

/** The locked configuration refuses every other SET. These few are open, so their scope must be checked. */
export function refuseLastingSetting(statement: Statement): void {
  const { tokens, source } = statement;
  const global = tokens.find((token, i) => isWord(token, 'global') && isWord(tokens[i - 1], 'set', 'reset'));
  const isSetting = ['set', 'reset', 'pragma'].includes(statement.verb) && !isWord(tokens[1], 'variable');
  const threads = isSetting ? tokens.find((token) => /^(worker_)?threads$/i.test(nameOf(token) ?? '')) : undefined;
  const lasting = threads ?? (writesRows(statement) ? undefined : global);
  if (lasting) throw new SqlError(SET_REFUSAL, showPlace(source, lasting.start), false);
}

/** Whether the statement might leave something in the instance, beyond the scenario's connection and catalog. */
export function mayOutlastScenario(statement: Statement): boolean {
  const contained = isQuery(statement) || writesRows(statement) || CONTAINED_VERBS.includes(statement.verb);
  return !contained || mayReachInstance(spanText(statement));
}

export function mayReachInstance(text: string): boolean {
  return REACHES_INSTANCE.test(text);
}
