// On a few rows, handing work to other threads costs DuckDB more than the work. So a scenario has one thread until it
// shows that it may have many rows. The clock has no say in this, since the order of unsorted rows depends on it.

const MAKES_MANY_ROWS = /\b(read_\w+|\w+_scan|range|generate_series)\s*\(|\.(parquet|[ct]sv|(nd)?jsonl?|gz|zst)\b/i;

export const mayMakeManyRows = (sql: string): boolean => MAKES_MANY_ROWS.test(sql);

export const setThreads = (many: boolean): string => (many ? 'reset threads' : 'set threads = 1');
