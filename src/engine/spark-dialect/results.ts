import { type Field, holds, isInterval, STRING, storedType, typeName } from '../../sql/spark/types.js';
import { castOf } from '../../sql/spark/values/cast.js';
import { Table } from '../../table/table.js';
import type { Column } from '../../table/types.js';
import { foldName } from '../../text/names.js';

/** A second column called n becomes n_1, as on the other engines. */
export function withDistinctNames(fields: readonly Field[]): Field[] {
  const taken = new Set<string>();
  return fields.map(({ name, type }) => {
    let free = name;
    for (let copy = 1; taken.has(foldName(free)); copy++) free = `${name}_${copy}`;
    taken.add(foldName(free));
    return { name: free, type };
  });
}

/** The stored rows as real Spark hands them over: an interval as its text, and a bare NULL as of no type. */
export function present(rows: Table, fields: readonly Field[], zone: string): Table {
  return new Table(
    fields.map(({ name, type }, i): Column => {
      const { values } = rows.columns[i]!;
      if (!holds(type, isInterval))
        return { name, type: storedType(type), values, ...(type.kind === 'Null' && { fromJavaScript: true }) };
      return {
        name,
        type: { kind: 'Other', name: typeName(type), comparable: isInterval(type) },
        values: values.map(castOf(type, STRING, zone)!),
      };
    }),
  );
}

/** DuckDB keeps columns by position, so that any name can be had. */
export function byPosition({ columns }: Table): Table {
  return new Table(columns.map((column, i) => ({ ...column, name: `c${i}` })));
}
