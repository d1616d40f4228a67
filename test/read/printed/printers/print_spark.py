"""Writes fixtures/spark-VERSION.txt with the PySpark that is installed."""

import io
from contextlib import redirect_stdout

from pyspark.sql import DataFrame, SparkSession
from samples import SAMPLES, literal, save

NESTED = """
select array(1, null, 3) as numbers, array('a b', 'c') as words, map('k', 1, 'j', null) as counts,
       named_struct('n', 1, 's', 'x') as pair, cast('hi' as binary) as bytes,
       array(named_struct('n', 2, 's', cast(null as string))) as pairs
"""


def shown(frame: DataFrame, rows: int = 20, truncate: bool | int = True, vertical: bool = False) -> str:
    with redirect_stdout(io.StringIO()) as out:
        frame.show(rows, truncate, vertical)
    return out.getvalue()


def load(spark: SparkSession, name: str) -> DataFrame:
    sample = SAMPLES[name]
    kinds = [kind.replace(" precision", "").replace("varchar(400)", "string") for kind in sample.columns.values()]

    def select(row: tuple[object, ...]) -> str:
        cells = zip(row, kinds, sample.columns, strict=True)
        return "select " + ", ".join(f"cast({literal(v)} as {kind}) as `{column}`" for v, kind, column in cells)

    rows = sample.rows or [(None,) * len(kinds)]
    return spark.sql(" union all ".join(map(select, rows)).replace("\\", "\\\\")).limit(len(sample.rows))


def main() -> None:
    spark = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false").getOrCreate()
    frames = {name: load(spark, name) for name in SAMPLES if name not in ("tall", "wide")}
    pastes = {}
    for name in ("stalls", "empty", "notes", "gaps", "single", "lines"):
        pastes[name] = shown(frames[name])
        pastes[f"{name}, left"] = shown(frames[name], truncate=False)
        pastes[f"{name}, vertical"] = shown(frames[name], vertical=True)
    for name in ("story", "thirds", "money"):
        pastes[name] = shown(frames[name], truncate=False)
    pastes["nested"] = shown(spark.sql(NESTED), truncate=False)
    pastes["expressions"] = shown(spark.sql("select count(1), 1 + 2, concat('a:', 'b'), 5 | 2, 1e10d as big"))
    pastes["cut rows"] = shown(frames["dozen"], 2)
    pastes["cut rows, vertical"] = shown(frames["dozen"], 1, vertical=True)
    pastes["cut cell"] = shown(frames["story"])
    pastes["cut cell, at 8"] = shown(frames["story"], truncate=8)
    pastes["cut cell, vertical"] = shown(frames["story"], vertical=True)
    save("spark-" + ".".join(spark.version.split(".")[:2]), pastes)
    spark.stop()


if __name__ == "__main__":
    main()
