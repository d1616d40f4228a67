pipeline:
  transforms:
    - {type: Create, name: Rows, config: {elements: [{k: a, t: 1}, {k: a, t: 9.5}, {k: a, t: 10}, {k: b, t: 13}, {k: a, t: 16}, {k: a, t: -1}]}}
    - {type: AssignTimestamps, name: Stamped, input: Rows, config: {timestamp: t}}
    - {type: WindowInto, name: Tens, input: Stamped, windowing: {type: fixed, size: 10s}}
    - {type: Combine, name: Fixed, input: Tens, config: {group_by: k, combine: {t: count}}}
    - {type: Combine, name: Shifted, input: Stamped, windowing: {type: fixed, size: 10, offset: 2s}, config: {group_by: k, combine: {t: count}}}
    - {type: WindowInto, name: Overlapping, input: Stamped, config: {windowing: {type: sliding, size: 20s, period: 10s}}}
    - {type: Combine, name: Sliding, input: Overlapping, config: {group_by: k, combine: {t: count}}}
    - {type: Combine, name: Sessions, input: Stamped, windowing: {type: sessions, gap: 6s}, config: {group_by: k, combine: {t: count}}}
    - {type: Combine, name: Again, input: Fixed, windowing: {type: fixed, size: 20s, offset: 5s}, config: {group_by: k, combine: {t: sum}}}
    - {type: Combine, name: Global, input: Fixed, windowing: {type: global}, config: {group_by: k, combine: {t: sum}}}
    - {type: Combine, name: Days, input: Stamped, windowing: {type: fixed, size: 1d}, config: {group_by: k, combine: {t: count}}}
    - {type: WindowInto, name: Triggered, input: Stamped, windowing: {type: fixed, size: 10s, trigger: early}}
tests:
  - name: pass each kind
    expected_outputs:
      - {name: Fixed, elements: [{k: a, t: 1}, {k: a, t: 2}, {k: a, t: 2}, {k: b, t: 1}]}
      - {name: Shifted, elements: [{k: a, t: 2}, {k: a, t: 2}, {k: a, t: 1}, {k: b, t: 1}]}
      - {name: Sliding, elements: [{k: a, t: 1}, {k: a, t: 3}, {k: a, t: 4}, {k: a, t: 2}, {k: b, t: 1}, {k: b, t: 1}]}
      - {name: Sessions, elements: [{k: a, t: 2}, {k: a, t: 2}, {k: a, t: 1}, {k: b, t: 1}]}
      - {name: Again, elements: [{k: a, t: 1}, {k: a, t: 4}, {k: b, t: 1}]}
      - {name: Global, elements: [{k: a, t: 5}, {k: b, t: 1}]}
  - name: pass with a day of twelve hours
    mock_outputs: [{name: Rows, elements: [{k: a, t: 43199}, {k: a, t: 43200}]}]
    expected_outputs: [{name: Days, elements: [{k: a, t: 1}, {k: a, t: 1}]}]
  - {name: fail differs, expected_outputs: [{name: Fixed, elements: [{k: a, t: 5}, {k: b, t: 1}]}]}
  - {name: 'fail Unknown key "trigger"', expected_outputs: [{name: Triggered, elements: []}]}
