import type { Collection } from '../data/collection.js';
import { checkCompatible, compileSchema, withoutNullFields } from '../data/json-schema.js';
import { raise } from '../data/raised.js';
import type { Entry } from '../yaml/entry.js';
import { ERROR_HANDLING, mapElements, type Result, type TransformType } from './transform.js';

export const validateWithSchema: TransformType = {
  keys: ['schema', ERROR_HANDLING],
  inputs: 'one',
  prepare: (config) => ({ apply: validator(config.require('schema')) }),
};

export function validator(schema: Entry): (input: Collection) => Result {
  const problemOf = compileSchema(schema);
  return (input) => {
    if (input.fields) checkCompatible(schema, input.fields);
    return mapElements(input, undefined, (element) => {
      const problem = problemOf(withoutNullFields(element.row));
      return problem ? raise('ValidationError', problem) : [element];
    });
  };
}
