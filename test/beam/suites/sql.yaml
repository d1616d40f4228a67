pipeline:
  transforms:
    - {type: Create, name: Rows, config: {elements: [{a: 7, b: 2, d: 2.5, s: xy}, {a: -7, b: 2, d: -3.5, s: ''}, {a: 5, b: 2, d: 1.7, s: Y z}]}}
    - {type: Create, name: Names, config: {elements: [{a: 7, s: seven}, {a: 8, s: eight}]}}
    - type: Sql
      name: Scalars
      input: Rows
      config:
        query: |
          SELECT a / b AS q, a / d AS r, d / (b - 2) AS z, MOD(a, b) AS m, FLOOR(a) / 2 AS f, ROUND(d) AS near, ROUND(1.005e0, 2) AS cent,
            CAST(d AS INTEGER) AS i, CAST(d / 3 AS DECIMAL(5, 1)) * 0 + CAST(d / 3 AS DECIMAL) AS cut, CAST(a > 0 AS VARCHAR) || '!' AS t,
            SUBSTRING(s FROM 0 FOR 2) AS head, SUBSTRING(s, -1) AS `all_text`, EXTRACT(DOW FROM DATE '2024-01-07') AS w
          FROM PCOLLECTION WHERE a <> 5 -- a / 0
    - type: Sql
      name: Aggregates
      input: Rows
      config: {query: 'select avg(a) as i, avg(d) as f, sum(a) / count(*) as q, min(s) as s from PCOLLECTION'}
    - {type: Sql, name: Top, input: Rows, config: {query: 'select nullif(a, 7) as n from PCOLLECTION order by n desc limit 2'}}
    - {type: Sql, name: Aliases, input: {l: Rows, r: Names}, config: {query: 'select l.a, r.a, r.s from l join r on l.a = r.a'}}
    - {type: MapToFields, name: Mapped, input: Rows, config: {language: sql, append: true, drop: [d, s], fields: {q: a / b}}}
    - {type: Filter, name: Kept, input: Mapped, config: {language: sql, keep: q >= 2}}
    - {type: Combine, name: Combined, input: Kept, config: {language: sql, group_by: b, combine: {total: {value: q, fn: sum}, n: count(*)}}}
    - {type: AssignTimestamps, name: Stamped, input: Rows, config: {language: python, timestamp: a + 10}}
    - {type: Sql, name: Windowed, input: Stamped, windowing: {type: fixed, size: 10s}, config: {query: 'select b, count(*) as n from PCOLLECTION group by b'}}
    - {type: Join, name: Inner, input: {l: Rows, r: Names}, config: {equalities: a}}
    - {type: Join, name: Left, input: {l: Rows, r: Names}, config: {type: left, equalities: [{l: a, r: a}], fields: {l: [a], r: {word: s}}}}
    - {type: Join, name: Outer, input: {l: Rows, r: Names}, config: {type: {outer: [l, r]}, equalities: a, fields: {l: [a], r: [s]}}}
    - {type: Join, name: Clash, input: {l: Rows, r: Names}, config: {equalities: a, fields: {l: [s], r: [s]}}}
    - {type: Join, name: Keyless, input: {l: Rows, r: Names}, config: {equalities: b}}
    - {type: Sql, name: ByZero, input: Rows, config: {query: select a / (b - 2) as q from PCOLLECTION}}
    - {type: Sql, name: Capital, input: Rows, config: {query: select A as x from PCOLLECTION}}
    - {type: Sql, name: Quoted, input: Rows, config: {query: select "a" as x from PCOLLECTION}}
    - {type: Sql, name: Nameless, input: Rows, config: {query: select count(*) from PCOLLECTION}}
    - {type: Sql, name: Ducky, input: Rows, config: {query: "select * from read_csv('data/items.csv')"}}
    - {type: Sql, name: Lone, input: {l: Rows}, config: {query: select a from l}}
    - {type: Sql, name: Percent, input: Rows, config: {query: select a % 2 as m from PCOLLECTION where a != 5}}
tests:
  - name: pass queries
    expected_outputs:
      - name: Scalars
        elements:
          - {q: 3, r: 2.8, z: .inf, m: 1, f: 3, near: 3, cent: 1.01, i: 2, cut: 0, t: TRUE!, head: x, all_text: xy, w: 1}
          - {q: -3, r: 2, z: -.inf, m: -1, f: -3, near: -4, cent: 1.01, i: -3, cut: -1, t: FALSE!, head: '', all_text: '', w: 1}
      - {name: Aggregates, elements: [{i: 1, f: 0.2333333333, q: 1, s: ''}]}
      - {name: Top, elements: [{}, n: 5]}
      - {name: Aliases, elements: [{a: 7, a0: 7, s: seven}]}
  - name: pass SQL in other transforms, and in windows
    expected_outputs:
      - {name: Mapped, elements: [{a: 7, b: 2, q: 3}, {a: -7, b: 2, q: -3}, {a: 5, b: 2, q: 2}]}
      - {name: Combined, elements: [{b: 2, total: 5, n: 2}]}
      - {name: Windowed, elements: [{b: 2, n: 2}, {b: 2, n: 1}]}
  - name: pass joins
    expected_outputs:
      - {name: Inner, elements: [{a: 7, b: 2, d: 2.5, s: xy, a0: 7, s0: seven}]}
      - {name: Left, elements: [{a: 7, word: seven}, a: -7, a: 5]}
      - {name: Outer, elements: [{a: 7, s: seven}, a: -7, a: 5, s: eight]}
  - {name: fail has a field "s" already, expected_outputs: [{name: Clash, elements: []}]}
  - {name: fail The input "r" has no field "b", expected_outputs: [{name: Keyless, elements: []}]}
  - {name: fail Division by zero, expected_outputs: [{name: ByZero, elements: [{}, {}, {}]}]}
  - {name: fail minds letter case, expected_outputs: [{name: Capital, elements: [x: 7, x: -7, x: 5]}]}
  - {name: fail has no double quotes, expected_outputs: [{name: Quoted, elements: [x: 7, x: -7, x: 5]}]}
  - {name: fail Column 1 of the query has no name, expected_outputs: [{name: Nameless, elements: []}]}
  - {name: fail "read_csv" is not known, expected_outputs: [{name: Ducky, elements: []}]}
  - {name: fail has no table "l", expected_outputs: [{name: Lone, elements: [a: 7, a: -7, a: 5]}]}
  - name: differs, since Beam takes these operators only with an option
    expected_outputs: [{name: Percent, elements: [m: 1, m: -1]}]
