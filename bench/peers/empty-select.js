const SQL_TYPES = { Int: 'int', String: 'text' };

/** A parent model that only gives a table's columns their types. */
export const emptySelect = ({ columns }) =>
  `select ${columns.map(([name, type]) => `null::${SQL_TYPES[type]} as ${name}`).join(', ')}`;
