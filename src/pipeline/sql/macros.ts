const isFloat = (value: string): string => `typeof(${value}) in ('DOUBLE', 'FLOAT')`;
const DIGITS = 'p.x::varchar::decimal(38,18)';
const BY_ZERO = `error('Division by zero')`;

/** Each argument is worked out once, as a field of p, so that nested calls do not multiply. */
const macro = (name: string, parameters: string, body: string): string =>
  `create macro beam_${name}(${parameters}) as list_transform([{${parameters.replace(/\w+/g, "'$&': $&")}}], lambda p: ${body})[1]`;

/** Where Beam's SQL and DuckDB's differ, what Beam does. */
export const MACROS = [
  macro(
    'divide',
    'x, y',
    `case when p.y <> 0 or p.x is null or p.y is null then p.x // p.y
      when ${isFloat('p.x')} or ${isFloat('p.y')} then cast_to_type(p.x / p.y, p.x // p.y) else ${BY_ZERO} end`,
  ),
  macro('mod', 'x, y', `case when p.y = 0 and p.x is not null then ${BY_ZERO} else p.x % p.y end`),
  // The mean of integers is an integer, and any other has ten digits.
  macro(
    'avg',
    'total, n, x',
    `cast_to_type(case when ${isFloat('p.x // 1')} then printf('%.9e', p.total / p.n) else (p.total // p.n)::varchar end, p.x // 1)`,
  ),
  // A cast to an integer or a decimal drops the digits that do not fit, and does not round.
  macro(
    'cut',
    'x, pattern',
    `case when typeof(p.x) = 'VARCHAR' and p.pattern = '^-?\\d+' and p.x::varchar like '%.%' then error('"' || p.x::varchar || '" is no integer')
      else regexp_extract(${DIGITS}::varchar, p.pattern) end`,
  ),
  macro(
    'text',
    'x',
    `case when typeof(p.x) = 'BOOLEAN' then upper(p.x::varchar)
      when ${isFloat('p.x')} and regexp_matches(p.x::varchar, '^-?(\\d{8}|0\\.000)|[en]') then error('Beam prints ' || p.x::varchar || ' in a way of its own')
      else p.x::varchar end`,
  ),
  'create macro beam_double(x) as x::varchar::double',
  macro('floor', 'x', 'cast_to_type(floor(p.x), p.x)'),
  macro('ceil', 'x', 'cast_to_type(ceil(p.x), p.x)'),
  macro(
    'substring',
    'x, start, size',
    'case when p.start + p.size is not null then substring(p.x, greatest(p.start, 1), greatest(p.size + least(p.start, 1) - 1, 0)) end',
  ),
  // The places must stay a constant.
  `create macro beam_round(x, places) as list_transform([{'x': x}], lambda p: cast_to_type(round(${DIGITS}, places)::varchar, p.x))[1]`,
];
