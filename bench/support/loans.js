// The work that every contender does: a join of three small tables and an aggregation. No two cases share rows or a query.

/** `from` writes a table's name as the contender wants it. With `wrong`, one expected cell is off by one. */
export const loanCase = (n, { from = (name) => name, wrong = false } = {}) => ({
  name: `loans_${n}`,
  inputs: {
    members: table('id:Int name:String', [1, `Ana ${n}`], [2, 'Ben'], [3, 'Chi']),
    books: table('id:Int title:String', [1, `Tides ${n}`], [2, 'Maps']),
    loans: table('member_id:Int book_id:Int days:Int', [1, 2, n], [1, 2, 3], [3, 1, 7], [4, 1, 2]),
  },
  query:
    `select m.name, b.title, count(*) as times, sum(l.days) + ${n} as due from ${from('loans')} l ` +
    `join ${from('members')} m on m.id = l.member_id join ${from('books')} b on b.id = l.book_id group by m.name, b.title`,
  expected: table(
    'name:String title:String times:Long due:Long',
    [`Ana ${n}`, 'Maps', 2, 2 * n + 3],
    ['Chi', `Tides ${n}`, 1, n + (wrong ? 8 : 7)],
  ),
});

export const loanCases = (count, options) => Array.from({ length: count }, (_, n) => loanCase(n, options));

function table(header, ...rows) {
  const columns = header.split(' ').map((cell) => cell.split(':'));
  return { columns, rows, records: rows.map((row) => Object.fromEntries(columns.map(([name], i) => [name, row[i]]))) };
}

export function featureOf(cases, background = '') {
  const cells = ({ columns, rows }) =>
    [columns.map((column) => column.join(':')), ...rows].map((row) => `      | ${row.join(' | ')} |\n`).join('');
  const scenarios = cases.map(({ name, inputs, query, expected }) => {
    const givens = Object.entries(inputs).map(
      ([input, rows]) => `    Given a table called "${input}" containing\n${cells(rows)}`,
    );
    return `
  Scenario: ${name}
${givens.join('')}    When I execute the following SQL into table "out"
      """
      ${query}
      """
    Then the table "out" contains
${cells(expected)}`;
  });
  return `Feature: Loans\n${background}${scenarios.join('')}`;
}
