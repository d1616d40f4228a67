/// <reference types="chai" preserve="true" />
import { type CompareOptions, compareTables } from './api.js';
import type { TableData } from './session/table-data.js';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- chai's types can be extended in no other way
  namespace Chai {
    interface Assertion {
      /** Compares a Table, an array of rows or a Danfo frame as `the table … contains` does. */
      equalTable(expected: TableData, options?: CompareOptions): Assertion;
    }
  }
}

/** The plugin for chai's `use`. */
export default function chaiTables(chai: Chai.ChaiStatic, utils: Chai.ChaiUtils): void {
  chai.Assertion.addMethod(
    'equalTable',
    function (this: Chai.AssertionStatic, expected: TableData, options?: CompareOptions) {
      const difference = compareTables(utils.flag(this, 'object') as TableData, expected, options);
      const negated = utils.flag(this, 'negate') === true;
      if ((difference === undefined) !== negated) return;
      const prefix = utils.flag(this, 'message') as string | undefined;
      const message = difference?.message ?? 'The table equals the one that it should differ from.';
      // Chai's own `assert` would fill in any #{…} that a cell holds.
      throw new chai.AssertionError(
        prefix ? `${prefix}: ${message}` : message,
        { showDiff: false },
        utils.flag(this, 'ssfi') as () => void,
      );
    },
  );
}

export { chaiTables };
