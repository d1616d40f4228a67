"""Writes fixtures/duckdb-VERSION.txt with the duckdb package, and duckdb-cli.txt with the command given, if any."""

import io
import subprocess
import sys
from contextlib import redirect_stdout

import duckdb
from samples import SAMPLES, save

SETUP = "\n".join(sample.as_sql(name) for name, sample in SAMPLES.items())
QUERIES = {name: f"from {name}" for name in SAMPLES if name not in ("tall", "wide", "story")} | {
    "nested": "select [1, null, 3] as numbers, ['a b', 'c'] as words, map {'k': 1, 'j': null} as counts,"
    " {'n': 1, 's': 'x'} as pair, 'hi\\x00'::blob as bytes",
    "kinds": "select 1::tinyint as small, [1::tinyint] as smalls, interval 1 day as span, time '10:30' as clock,"
    " timestamptz '2024-06-01 10:00:00+02' as instant, '7'::enum('7', '8') as kind, null as nothing",
    "large number": "select 1234567890 as total, 5 as n",
    "cut rows": "from tall",
    "cut rows, narrow": "select n from tall",
    "cut columns": "from wide",
}


def shown(query: str, width: int = 120) -> str:
    with redirect_stdout(io.StringIO()) as out:
        duckdb.sql(query).show(max_width=width)
    return out.getvalue()


def run(command: str, *lines: str) -> str:
    script = "\n".join([SETUP, "set TimeZone = 'UTC';", ".maxwidth 120", *lines]) + ";\n"
    return subprocess.run([command], input=script, capture_output=True, text=True, check=True).stdout


def print_with_command(command: str) -> None:
    pastes = {name: run(command, query) for name, query in QUERIES.items()}
    for mode in ("box", "table", "markdown"):
        for name in ("stalls", "notes", "lines"):
            pastes[f"{name}, {mode}"] = run(command, f".mode {mode}", f"from {name}")
    pastes["story"] = run(command, "from story")
    pastes["story, wrapped"] = run(command, ".maxwidth 80", "from story")
    pastes["wrapped struct"] = run(
        command, ".maxwidth 80", "select id, {'story': story, 'ids': [id, id]} as pair from story"
    )
    pastes["cut cell"] = run(command, ".maxwidth 80", "select story.* from story, range(15)")
    pastes["large number, footer"] = run(command, ".large_number_rendering footer", QUERIES["large number"])
    save("duckdb-cli", pastes)


def main() -> None:
    duckdb.execute(SETUP + "set TimeZone = 'UTC';")
    pastes = {name: shown(query) for name, query in QUERIES.items()}
    pastes["story"] = shown("from story")
    pastes["story, narrow"] = shown("from story", 80)
    pastes["cut rows, uncounted"] = shown("from range(20000)")
    save("duckdb-" + ".".join(duckdb.__version__.split(".")[:2]), pastes)
    if len(sys.argv) > 1:
        print_with_command(sys.argv[1])


if __name__ == "__main__":
    main()
