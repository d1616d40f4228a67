"""Writes fixtures/psql.txt. The arguments go to psql, and name a scratch server."""

import subprocess
import sys

from samples import SAMPLES, save

SETUP = "\n".join(sample.as_sql(name) for name, sample in SAMPLES.items()).replace("create table", "create temp table")
STYLES = {
    "border 0": [r"\pset border 0"],
    "border 2": [r"\pset border 2"],
    "unicode": [r"\pset linestyle unicode"],
    "unicode border 2": [r"\pset linestyle unicode", r"\pset border 2"],
    "expanded": [r"\x"],
    "expanded border 0": [r"\x", r"\pset border 0"],
    "expanded border 2": [r"\x", r"\pset border 2"],
    "expanded unicode": [r"\x", r"\pset linestyle unicode"],
}
NESTED = """select array[1, null, 3] as numbers, array['a b', 'c'] as words, row(1, 'x') as pair,
  'hi'::bytea as bytes, array[[1, 2], [3, 4]] as square, timestamptz '2024-06-01 10:00+02' as instant;"""


def run(*lines: str) -> str:
    script = "\n".join([SETUP, "set timezone = 'UTC';", *lines])
    command = ["psql", "--no-psqlrc", "--quiet", *sys.argv[1:]]
    return subprocess.run(command, input=script, capture_output=True, text=True, check=True).stdout


def main() -> None:
    pastes = {name: run(f"table {name};") for name in SAMPLES if name not in ("tall", "wide", "dozen")}
    for style, commands in STYLES.items():
        for name in ("stalls", "notes", "lines", "single"):
            pastes[f"{name}, {style}"] = run(*commands, f"table {name};")
    pastes["stalls, title and timing"] = run(r"\pset title 'Market stalls'", r"\timing on", "table stalls;")
    pastes["stalls, no footer"] = run(r"\pset footer off", "table stalls;")
    double = [rf"\pset unicode_{part}_linestyle double" for part in ("border", "column", "header")]
    pastes["stalls, double lines"] = run(*STYLES["unicode border 2"], *double, "table stalls;")
    wrapped = [r"\pset format wrapped", r"\pset columns 40"]
    pastes["story, wrapped"] = run(*wrapped, "table story;")
    pastes["story, wrapped unicode"] = run(*wrapped, *STYLES["unicode"], "table story;")
    pastes["story, wrapped expanded"] = run(*wrapped, r"\x", "table story;")
    pastes["lines, old-ascii"] = run(r"\pset linestyle old-ascii", "table lines;")
    pastes["gaps, null shown"] = run(r"\pset null NULL", "table gaps;")
    pastes["nested"] = run(NESTED)
    save("psql", pastes)


if __name__ == "__main__":
    main()
