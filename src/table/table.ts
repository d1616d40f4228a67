import { printTable } from './print-table.js';
import { type Row, toJavaScript } from './to-javascript.js';
import { type Column, typeName } from './types.js';

/** Named, typed columns of equal length. A table never changes. */
export class Table {
  /** @internal */
  readonly columns: readonly Column[];
  readonly rowCount: number;

  /** @internal */
  constructor(columns: readonly Column[], rowCount = columns[0]?.values.length ?? 0) {
    this.columns = columns;
    this.rowCount = rowCount;
  }

  /** Each column's name, and its type as a header spells it. */
  get schema(): { name: string; type: string }[] {
    return this.columns.map(({ name, type }) => ({ name, type: typeName(type) }));
  }

  /** One new object for each row. */
  rows(): Row[] {
    return Array.from({ length: this.rowCount }, (_, row) =>
      Object.fromEntries(this.columns.map(({ name, type, values }) => [name, toJavaScript(values[row]!, type)])),
    );
  }

  /** The whole table in Gherkin, with typed headers. */
  toString(): string {
    return printTable(this.columns);
  }
}
