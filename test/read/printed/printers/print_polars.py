"""Writes fixtures/polars-MAJOR.txt."""

from datetime import time, timedelta

import polars as pl
from samples import SAMPLES, moment, save

PRESETS = (
    "UTF8_FULL",
    "UTF8_NO_BORDERS",
    "UTF8_BORDERS_ONLY",
    "ASCII_FULL",
    "ASCII_FULL_CONDENSED",
    "ASCII_NO_BORDERS",
    "ASCII_MARKDOWN",
)


def shown(frame: pl.DataFrame, **options: bool | int | str) -> str:
    with pl.Config(**options):
        return str(frame)


def main() -> None:
    frames = {name: pl.DataFrame(sample.by_column()) for name, sample in SAMPLES.items()}
    stalls = frames["stalls"]
    pastes = {name: shown(frames[name]) for name in ("stalls", "gaps", "single", "lines", "thirds", "money")}
    pastes["empty"] = shown(stalls.clear())
    pastes["notes"] = shown(frames["notes"], tbl_rows=-1)
    pastes["notes, ascii"] = shown(frames["notes"], tbl_rows=-1, ascii_tables=True)
    for preset in PRESETS:
        pastes[f"stalls, {preset}"] = shown(stalls, tbl_formatting=preset)
    pastes["stalls, inline types"] = shown(stalls, tbl_column_data_type_inline=True, tbl_width_chars=200)
    pastes["stalls, no types"] = shown(stalls, tbl_hide_column_data_types=True)
    pastes["stalls, no dashes"] = shown(stalls, tbl_hide_dtype_separator=True)
    pastes["stalls, no shape"] = shown(stalls, tbl_hide_dataframe_shape=True)
    pastes["stalls, shape below"] = shown(stalls, tbl_dataframe_shape_below=True)
    pastes["stalls, right"] = shown(stalls, tbl_cell_alignment="RIGHT")
    pastes["stalls, wrapped"] = shown(stalls, tbl_width_chars=70)
    pastes["stalls, squeezed"] = shown(stalls, tbl_width_chars=50)
    pastes["story"] = shown(frames["story"], fmt_str_lengths=200, tbl_width_chars=200)
    pastes["story, wrapped"] = shown(frames["story"], fmt_str_lengths=200, tbl_width_chars=50)
    pastes["broken word"] = shown(pl.DataFrame({"id": [1], "w": ["abcdefghij" * 2 + " k"]}), tbl_width_chars=20)
    nested = {"numbers": [[1, None, 3]], "words": [["a b", "c"]], "pair": [{"n": 1, "s": "x"}], "bytes": [b"hi\x00"]}
    pastes["nested"] = shown(pl.DataFrame(nested))
    kinds = pl.DataFrame(
        {
            "small": pl.Series([1], dtype=pl.Int8),
            "kind": pl.Series(["7"], dtype=pl.Categorical),
            "clock": [time(10, 30)],
            "span": [timedelta(days=1, minutes=5)],
            "paris": pl.Series([moment("2024-06-01 10:00")]).dt.replace_time_zone("Europe/Paris"),
            "utc": pl.Series([moment("2024-06-01 10:00")]).dt.replace_time_zone("UTC"),
            "nothing": [None],
            "big": [12345678912.345],
        }
    )
    pastes["kinds"] = shown(kinds, tbl_width_chars=200)
    pastes["series"] = str(stalls["id"])
    pastes["cut rows"] = shown(frames["tall"])
    pastes["cut rows, no shape"] = shown(frames["tall"], tbl_hide_dataframe_shape=True)
    pastes["cut rows, ascii"] = shown(frames["tall"], ascii_tables=True, tbl_hide_dataframe_shape=True)
    pastes["cut columns"] = shown(frames["wide"])
    pastes["cut cell"] = shown(frames["story"])
    pastes["cut cell, ascii"] = shown(frames["story"], ascii_tables=True)
    pastes["cut list"] = shown(pl.DataFrame({"words": [list("abcdef")]}))
    pastes["cut name"] = shown(pl.DataFrame({"a_name_that_goes_on_for_more_than_thirty_letters": [1]}))
    save("polars-" + pl.__version__.split(".")[0], pastes)


if __name__ == "__main__":
    main()
