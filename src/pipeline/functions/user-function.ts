import type { DataType } from '../../table/types.js';
import { type Collection, type Fields, rowsOf } from '../data/collection.js';
import type { Datum, Row } from '../data/datum.js';
import { isOfType, readOutputType } from '../data/json-schema.js';
import { orRaised, raise, Raised } from '../data/raised.js';
import type { Run } from '../run.js';
import type { Entry } from '../yaml/entry.js';
import { printFlow } from '../yaml/print.js';
import type { Code, Outcome } from './code.js';
import { genericFunction, termFunction } from './generic.js';
import { javaScriptFunction } from './javascript.js';
import { callPython } from './python.js';

export interface UserFunction {
  /** A value or an exception for each row. */
  call(input: Collection): Promise<Outcome[]>;
  typeIn(fields: Fields | undefined): DataType | undefined;
}

export type Language = 'generic' | 'python' | 'javascript' | 'sql';

export function readLanguage(config: Entry, takesSql: boolean, run: Run): Language {
  const entry = config.get('language');
  if (entry?.text() === 'java') entry.fail('Java functions cannot run here. Mock the output of this transform.');
  const language =
    entry?.oneOf(['generic', 'python', 'javascript', ...(takesSql ? (['sql', 'calcite'] as const) : [])]) ?? 'generic';
  if (language === 'javascript' && run.beamTest && !run.beamTest.features.includes(language))
    entry!.fail(
      'Beam runs JavaScript only with an option. Add "yaml_experimental_features: [javascript]" under "options".',
    );
  return language === 'calcite' ? 'sql' : language;
}

/** `mayCompare` is whether the generic language takes a comparison here. */
export function readFunction(spec: Entry, language: Language, run: Run, mayCompare = false): UserFunction {
  const code = readCode(spec, run);
  if (language === 'generic' && code.expression === undefined)
    spec.fail('A callable or a path needs a language. Add "language: python" to the config.');
  const outputType = spec.isMapping ? spec.get('output_type') : undefined;
  const type = outputType && readOutputType(outputType);
  const checked = (value: Datum): Datum =>
    !type || isOfType(value, type)
      ? value
      : raise('TypeError', `${printFlow(value)} is not of the output_type ${printFlow(outputType.datum())}`);
  const outcomesOf = async (input: Collection): Promise<Outcome[]> => {
    const { expression } = code;
    if (!input.fields) return [];
    const simple: ((row: Row) => Datum) | undefined =
      expression === undefined
        ? undefined
        : language === 'generic'
          ? genericFunction(expression, code.entry, input.fields, mayCompare, run)
          : termFunction(expression, input.fields, language === 'python');
    const call = simple ?? (language === 'javascript' ? javaScriptFunction(code, run) : undefined);
    return call ? rowsOf(input).map((row) => orRaised(() => call(row))) : callPython(code, rowsOf(input), run);
  };
  return {
    typeIn: (fields) => type ?? fields?.get(code.expression ?? ''),
    call: async (input) =>
      (await outcomesOf(input)).map((outcome) => {
        const result = outcome instanceof Raised ? outcome : orRaised(() => checked(outcome));
        return result instanceof Raised ? Object.assign(result, { entry: code.entry }) : result;
      }),
  };
}

function readCode(spec: Entry, run: Run): Code {
  if (spec.isList) spec.fail('YAML reads this as a list. Put the expression in quotes.');
  if (!spec.isMapping) return { entry: spec, expression: expressionOf(spec) };
  spec.allow(['expression', 'callable', 'path', 'name', 'output_type'], 'A function');
  const [expression, callable, path] = [spec.get('expression'), spec.get('callable'), spec.get('path')];
  if ([expression, callable, path].filter(Boolean).length !== 1 || Boolean(path) !== Boolean(spec.get('name')))
    spec.fail('A function is one of these: "expression", "callable", or "path" with "name".');
  if (expression) return { entry: expression, expression: expressionOf(expression) };
  if (callable) return { entry: callable, callable: callable.text() };
  return { entry: path!, path: run.findFile(path!), name: spec.require('name').text() };
}

/** Beam takes Python's text of what YAML has read, so `yes` is `True` and `010` is `8`. */
function expressionOf(entry: Entry): string {
  const value = entry.text() && entry.datum();
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  return typeof value === 'string' ? value : printFlow(value);
}
