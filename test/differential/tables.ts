/** What the queries read. Both engines make these by the same statements. */
export const VIEWS = [
  `create temporary view people as select * from values
    (1, 'Ana', 10, 1200.50, date'2020-01-31', 1.5d, array('x', 'y'), true),
    (2, 'bob', 10, 900.00, date'2020-02-29', -0.0d, array('y'), false),
    (3, 'Çelik', 20, 900.00, date'2021-03-28', 0d, array(), null),
    (4, null, 20, null, null, double('NaN'), null, true),
    (5, '', null, -3.25, date'2020-02-29', null, array(null, 'z'), false),
    (6, 'Ana', 40, 15000.99, date'2020-03-01', 2.25d, array('z', 'z'), true)
    as t(id, name, dept, pay, hired, score, tags, active)`,
  `create temporary view depts as select * from values
    (10L, 'sales', named_struct('city', 'Oslo', 'floor', 2), map('a', 1, 'b', 2)),
    (20L, 'ops', named_struct('city', null, 'floor', 1), map()),
    (30L, 'legal', null, null),
    (null, 'none', named_struct('city', 'Oslo', 'floor', null), map('c', null))
    as t(dept, title, site, limits)`,
  `create temporary view numbers as select cast(id as int) as n, id % 3 as g, nullif(id * 7 % 11, 0) as v, cast(id * 37 % 50 as double) / 4 as x,
    timestamp_ntz'2024-03-30 00:00:00' + id * interval 5 hours as seen from range(40)`,
  `create temporary view extremes as select * from values (9223372036854775807L, 0, '1'), (1L, 2, 'x') as t(big, k, text)`,
];
