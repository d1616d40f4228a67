import { fieldsOf, withFields } from '../data/collection.js';
import { Row } from '../data/datum.js';
import { printFlow } from '../yaml/print.js';
import { only, type TransformType } from './transform.js';

const HOLDERS = ['failed_row', 'element', 'record'];

export const stripErrorMetadata: TransformType = {
  keys: [],
  inputs: 'one',
  prepare: (config) => ({
    apply(input) {
      if (!input.fields) return only(input);
      const holder = HOLDERS.find((name) => input.fields!.has(name));
      if (!holder)
        return config.fail('Its input is no error output: it has no field "element", "failed_row" or "record".');
      const rows = input.elements.map(({ row }) => {
        const failed = row.get(holder);
        return failed instanceof Row
          ? failed
          : config.fail(`The field "${holder}" must hold the row that failed, not ${printFlow(failed)}.`);
      });
      const fields = input.failedFields ?? fieldsOf(rows);
      return only({
        fields,
        elements: input.elements.map((element, i) => ({ ...element, row: withFields(rows[i]!, fields!) })),
      });
    },
  }),
};
