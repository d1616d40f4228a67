const lines = (text: string): string[] => text.trim().split(/\s*\n\s*|\s+;\s+/);
const each = (values: string, ...forms: string[]): string[] =>
  lines(values).flatMap((value) => forms.map((form) => form.replaceAll('@', () => value)));

const PRINTED = `yyyy-MM-dd ; yyyy-MM-dd HH:mm:ss.SSS ; y/M/d H:m:s ; yy yyy MMM MMMM ; E EEEE D DDD ; h hh a ; Q QQ q ; S SSSSSS SSSSSSSSS ; X XX XXX xx xxx Z ; yyyyMMdd ; yyyy年MM月 ; yyyy-MM-dd'T'HH 'at' mm`;
const READ = `yyyy-MM-dd ; yyyy-MM-dd HH:mm:ss ; yyyy-M-d ; yyyy ; yyyyMMdd ; yyyyMMddHHmmss ; dd/MM/yyyy ; d/M/yyyy ; dd MMM yyyy ; dd MMMM yy ; MM-dd-yyyy hh:mm a ; yyyy-MM-dd H:m ; yyyy-MM-dd'T'HH:mm:ss.SSS ; yyyy-MM-dd'T'HH:mm:ssX ; yyyy-MM-dd HH:mm:ssXXX ; yyyy-MM-dd HH:mm:ss Z ; HH:mm:ss`;
const REGEXES = String.raw`a ; ^a ; a$ ; x$ ; ^$ ; $ ; . ; .* ; (?s).+ ; a* ; a+? ; a{2} ; (a)|(b) ; (a)?b ; \s+ ; \S ; \w+ ; \W ; \d\d? ; \D ; [a-c]+ ; [^a-z ] ; [\w.-]+ ; [\s,] ; [^\S] ; \b ; \bw ; (?i)hello ; (?i)[a-h]+ ; (?<=a)b ; a(?! ) ; (?:a,?)+ ; (\w)(\w) ; \p{L}+ ; \P{L} ; \p{Punct} ; \\ ; \% ; , ; \| ; | ; \x61 ; \u00e9 ; 😀 ; \A\t ; x\Z ; x\z ; ] ; [é-ü]`;
const PATHS = `$ ; $.a ; $.b ; $.A ; $.a.b ; $.a.b[1].c ; $.a[1] ; $[0] ; $[1] ; $[3] ; $[4].a ; $[1].b ; $.a b ; $['a b']`;
const SCHEMAS = `a int, b string ; a bigint, b boolean ; a double, b decimal(3,1) ; a string ; a date, b timestamp ; a array<int> ; struct<a:struct<d:string>> ; array<struct<a:int>> ; map<string,string> ; map<string,int>`;
const FIELDS = `year ; yearofweek ; quarter ; month ; week ; day ; dayofweek ; dow_iso ; doy ; hour ; minute ; second ; YRS ; m ; secs`;
const UNITS = `year ; quarter ; month ; week ; day ; hour ; minute ; second ; millisecond ; microsecond`;

/** What signatures cannot make up: syntax, constants, patterns and lambdas. */
export const WRITTEN_CASES = [
  ...lines(String.raw`
    'a''b' ; "a""b'" ; 'a' "b" ; '\%\_\q\101\u00e9\U0001F600\Z\0\f\n\\\'' ; r'a\n' ; R"\d" ; x'1aF' ; true ; NULL
    1. ; .5 ; 00.10 ; 1e3 ; 1.5E-7 ; 1.5BD ; 1e3bd ; 0.0000001 ; 2147483648 ; -2147483648 ; 9223372036854775808 ; - 1 ; -(1) ; 1F ; 0.1f ; 1D ; 1Y ; 1S ; 1L
    date'2024-2-9' ; timestamp '2024-03-31 02:30:00.5' ; timestamp_ntz "2024-01-01" ; timestamp_ltz'2024-06-01T10:00:00Z'
    interval 1 day ; interval '1' month ; interval 1 year 2 months ; interval 2 weeks ; interval 1 day -2 hours ; interval '3 days 1 hour' ; interval 90 minutes ; interval -1.5 seconds
    interval 5 milliseconds ; interval '-1-2' year to month ; interval '1 2:3:4.5' day to second ; interval '10:30' hour to minute ; interval '1 02' day to hour ; interval '5:06.7' minute to second
    1 + 2 * k - 4 / 2 ; k - 1 - 2 ; 7 div 2 * k ; -k * -2 ; k -1 ; 1 | k ^ 3 & 6 ; 1 << k + 1 ; k & 3 << 1 ; ~k + 1 ; 1 + k || 'a' ; k = 1 = b ; k == 1 ; k <> 1 ; k != 1 ; !b
    not k = 1 ; not b and c ; b or c and k > 0 ; k + 1 is null ; k = 1 is not true ; b is false ; b is unknown ; k = 1 in (b) ; k between 0 and 2 and b ; k not between j and 2 ; k not in (1, j) ; k in (1, '2')
    k is distinct from j ; k is not distinct from j ; - k::string::int ; xs[0]::string ; (k, s) = (1, 'a') ; (k, u) in ((1, 'a'), (2, 'b')) ; st = (1, 'x') ; st < (1, 'y')
    k <> 0 and 1 / k > 0 ; k = 0 or 1 / k > 0 ; 1 / k > 0 and k <> 0 ; if(k = 0, null, 1 / k) ; coalesce(j, 1 / k) ; j + 1 / k ; nvl2(j, 1, 1 / k) ; try_cast(1 / k as int)
    case when k > 0 then 'a' when k < 0 then 1 end ; case k when 1 then m when 2 then 0.5 else 7 end ; case when b then xs else array() end ; case when k = 0 then 0 else 1 / k end
    st.a ; st.B ; st['a'] ; pairs.v ; pairs[0].k ; mp.a ; mp['ab'] ; mi[k] ; mp[u] ; nest[1][0] ; named_struct('p', st).p.a ; struct(st.a, k + 1, s as q, K) ; struct(st.*) ; (k, k + 1)
    element_at(mp, u) ; try_element_at(mp, u) ; map_contains_key(mp, u) ; map(u, k, 'a', 1.5) ; map() ; array() ; array(k, '1', 2L) ; named_struct('a', k, 'B', s) ; map_concat(mp, map(u, 1)) ; map_from_arrays(ss, ss)
    s like 'a%' ; s not like '%a' ; s like '_' ; s like '%\\_' ; s like '%/%%' escape '/' ; s like '_x_' ; s like '%a%a%' ; s ilike 'HELLO%' ; s like any ('a%', u) ; s not like all ('a%', '%b') ; s not rlike 'a' ; s regexp 'b'
    trim(both 'a ' from s) ; trim(leading u from s) ; trim(trailing from s) ; trim('a' from s) ; substring(s from k for 2) ; substr(s from -2) ; position(u in s) ; overlay(s placing 'x' from 2 for k)
    m * 2 ; m / 3 ; 100 * m / n ; m + 1L ; m * 1.1 ; w * w ; w / 3 ; m % 7 ; m > 1 ; 0.1 + 0.2 ; 1 / 3 ; 1.0 / 3 ; 10 div 3.0
    concat_ws(u, s, ss, k) ; concat(s, k, d, b) ; elt(k, 'a', s) ; hash(s, k, xs, st) ; xxhash64(s, l, m) ; mask(s, '*') ; mask(s, null, null, null, '-') ; luhn_check(num) ; unhex(num) ; unbase64(base64(bin))
    sha2(s, 0) ; sha2(s, 256) ; sha2(s, 512) ; encode(s, 'utf-8') ; decode(bin, 'UTF-8') ; url_decode(url_encode(s)) ; str_to_map('a:1,b,c:2:3') ; split(s, '') ; split(s, ',', k)
    format_string('%s|%5s|%-5s|%%', s, k, b) ; format_string('%d %05d %,d', i, k, l) ; printf('%f %.2f %8.1f %,.0f %08.3f', x, x, x, x, x) ; format_string('%s', x) ; format_number(x, 2) ; format_number(m, 1) ; format_number(l, 0)
    regexp_replace(s, '(a)(b)?', '<$2$1$0\\$>') ; regexp_extract(s, '(a)(b)?', k) ; regexp_extract_all(s, '(\\w)(\\w)', 2)
    trunc(d, unit) ; next_day(d, unit) ; date_trunc(unit, ts) ; date_trunc('week', d) ; from_utc_timestamp(ts, zone) ; to_utc_timestamp(ts, zone) ; convert_timezone(zone, 'Europe/Paris', ntz) ; months_between(ts, tt, false)
    make_date(2023, k, j) ; make_date(2024, 2, 29) ; make_timestamp(2024, 3, 31, k, j, n) ; make_timestamp_ntz(2024, k, 1, 2, 3, 4) ; date_add(d, '3') ; dateadd(day, k, ts) ; datediff(hour, ts, tt) ; date_diff(MONTH, d, e)
    d + interval 1 hour ; ts - interval 1 month ; interval 1 day + d ; ts + interval 1 day ; d + k * interval 1 day ; cast(d - e as int) ; cast(ts - tt as bigint) ; d - e > interval 30 days ; d > '2024-01-31' ; ts <= '2024-03-31 02:30'
    sequence(k, 5) ; sequence(1, 10, k) ; sequence(d, d + 3) ; sequence(d, d + 70, interval 1 month) ; sequence(d, d - 20, interval -1 week) ; sort_array(ss, false) ; arrays_zip(xs, array(1))
    transform(xs, p -> p + k) ; transform(xs, (p, q) -> p * q) ; transform(nest, p -> transform(p, q -> q + size(p))) ; transform(pairs, k -> k.v) ; filter(xs, p -> p > 1) ; filter(ss, (p, q) -> q > 0)
    exists(xs, p -> p > 1) ; forall(xs, p -> p > 0) ; aggregate(xs, 0, (p, q) -> p + q) ; reduce(xs, 0L, (p, q) -> p + q, p -> p / 2) ; zip_with(xs, ss, (p, q) -> concat(p, q))
    array_sort(array_compact(xs), (p, q) -> case when p > q then -1 when p < q then 1 else 0 end) ; map_filter(mp, (p, q) -> q > 0) ; transform_keys(mp, (p, q) -> length(p)) ; transform_values(mi, (p, q) -> p + 1)
    json_array_length(json) ; json_object_keys(json) ; to_json(struct(s, x, w, b)) ; to_json(struct(d, ts, ntz, bin)) ; to_json(struct(f, l, days, null))
    assert_true(b, 'it is not so') ; raise_error(concat('bad ', u))
  `),
  ...each(
    '0 ; 1 ; 2 ; -1 ; -3 ; 20',
    'round(x, @)',
    'bround(x, @)',
    'round(f, @)',
    'round(m, @)',
    'bround(n, @)',
    'round(w, @)',
    'round(i, @)',
    'bround(y, @)',
    'floor(m, @)',
    'ceil(m, @)',
    'ceiling(n, @)',
  ),
  ...each(PRINTED, 'date_format(ts, "@")'),
  ...each(
    READ,
    'to_timestamp(dated, "@")',
    'to_date(dated, "@")',
    'to_timestamp_ntz(dated, "@")',
    'try_to_timestamp(dated, "@")',
    'unix_timestamp(dated, "@")',
  ),
  ...each(
    REGEXES,
    "regexp_replace(s, r'@', '<$0>')",
    "split(s, r'@')",
    "regexp_extract(s, r'@')",
    "regexp_substr(s, r'@')",
  ),
  ...each(PATHS, 'get_json_object(json, "@")'),
  ...each(SCHEMAS, "from_json(json, '@')"),
  ...each(FIELDS, 'extract(@ from ts)', "date_part('@', d)", "datepart('@', ntz)"),
  ...each(UNITS, 'timestampadd(@, k, ts)', 'timestampadd(@, i, ntz)', 'timestampdiff(@, ts, tt)'),
];
