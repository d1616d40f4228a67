"""Writes fixtures/mariadb.txt. The arguments go to the mariadb client, and name a scratch database."""

import subprocess
import sys

from samples import SAMPLES, save

SETUP = "set sql_mode = 'NO_BACKSLASH_ESCAPES';\n" + "\n".join(
    sample.as_sql(f"`{name}`", "`").replace("create table", "create temporary table")
    for name, sample in SAMPLES.items()
)


def run(query: str, *options: str) -> str:
    """What the client prints for the query, without the echo of the statements."""
    command = ["mariadb", *sys.argv[1:], "--default-character-set=utf8mb4", "--table", "-vvv", *options]
    script = f"{SETUP}\nset sql_mode = '';\n{query}"
    out = subprocess.run(command, input=script, capture_output=True, text=True, check=True).stdout
    return out.rpartition("--------------\n\n")[2].removesuffix("Bye\n")


def main() -> None:
    pastes = {name: run(f"select * from `{name}`;") for name in SAMPLES if name not in ("tall", "wide", "dozen")}
    for name in ("stalls", "notes", "gaps", "lines"):
        pastes[f"{name}, vertical"] = run(f"select * from `{name}`\\G")
    pastes["warning"] = run("select 1 / 0 as ratio, x'6869' as bytes;", "--binary-as-hex")
    save("mariadb", pastes)


if __name__ == "__main__":
    main()
