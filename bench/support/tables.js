const MIXED = [
  (salt) => `'customer ' || hash(range, ${salt}) % 5000`,
  (salt) => `(hash(range, ${salt}) % 100000)::double / 7`,
  (salt) => `date '2024-01-01' + (hash(range, ${salt}) % 365)::int`,
  (salt) => `(hash(range, ${salt}) % 977)::int`,
];
const DOUBLE = MIXED[1];

/**
 * A query for an id and other columns, in an order that depends on `salt`. The third column is a Double, which is 100 more
 * in the first `changed` rows. With `numbers`, all are Doubles, and `shift` is added to each.
 */
export function shuffledTable({ rows, columns, salt, changed = 0, numbers = false, shift = 0 }) {
  const values = Array.from({ length: columns }, (_, i) => {
    if (numbers) return `${i === 0 ? 'range::double' : DOUBLE(i)} + ${shift}`;
    return i === 0 ? 'range' : MIXED[(i - 1) % MIXED.length](i);
  });
  values[2] += ` + if(range < ${changed}, 100, 0)`;
  return `select ${values.map((value, i) => `${value} as c${i}`)} from range(${rows}) order by hash(range, -1 - ${salt})`;
}
