"""Writes fixtures/pandas-MAJOR.txt. Needs pandas and tabulate."""

import pandas as pd
from samples import SAMPLES, save


def main() -> None:
    frames = {name: pd.DataFrame(sample.by_column()) for name, sample in SAMPLES.items()}
    stalls = frames["stalls"]
    pastes = {name: repr(frames[name]) for name in ("stalls", "empty", "notes", "gaps", "single", "lines", "thirds")}
    pastes["stalls, no index"] = stalls.to_string(index=False)
    pastes["stalls, named index"] = repr(stalls.set_index("id"))
    pastes["stalls, two indexes"] = repr(stalls.set_index(["id", "home city"]))
    pastes["stalls, shuffled"] = repr(stalls.set_axis([17, 4, 120]))
    pastes["stalls, nullable"] = repr(stalls.convert_dtypes())
    pastes["stalls, markdown"] = stalls.to_markdown()
    pastes["stalls, markdown without index"] = stalls.to_markdown(index=False)
    pastes["stalls, tabulate psql"] = stalls.to_markdown(tablefmt="psql")
    pastes["stalls, tabulate grid"] = stalls.to_markdown(tablefmt="grid")
    with pd.option_context("display.unicode.east_asian_width", True):
        pastes["stalls, east asian width"] = repr(stalls)
    with pd.option_context("display.show_dimensions", True):
        pastes["stalls, dimensions"] = repr(stalls)
    with pd.option_context("display.max_columns", None, "display.width", 40):
        pastes["stalls, folded"] = repr(stalls)
        pastes["stalls, folded with a named index"] = repr(stalls.set_index("id"))
    with pd.option_context("display.max_columns", None, "display.width", 80):
        pastes["wide"] = repr(frames["wide"])
    pastes["notes, no index"] = frames["notes"].to_string(index=False)
    pastes["story"] = frames["story"].to_string()
    pastes["dozen"] = repr(frames["dozen"])
    sales = pd.DataFrame({"shop": ["North End", "North End", "Quay"], "year": [2023, 2024, 2024], "sold": [1, 2, 3]})
    pastes["grouped"] = repr(sales.groupby(["shop", "year"]).sum())
    pastes["pivoted"] = repr(sales.pivot(index="shop", columns="year", values="sold"))
    pastes["two header levels"] = repr(sales.groupby("shop").agg({"sold": ["min", "max"]}))
    pastes["labelled"] = repr(sales.set_axis(["a", "b", "c"]))
    pastes["series"] = repr(sales["sold"])
    names = pd.DataFrame({"full name": ["Ada King", "Bob Hall"], "unit price": [1, 2], "n": [-1, -2]})
    pastes["aligned spaces"] = repr(names)
    pastes["aligned spaces, no index"] = names.to_string(index=False)
    times = pd.DataFrame({"id": [1, 2], "at": pd.to_datetime(["2024-06-01 10:00", "2024-06-02 11:30"])})
    pastes["times"] = repr(times)
    pastes["times, no index"] = times.to_string(index=False)
    pastes["nested"] = repr(pd.DataFrame({"numbers": [[1, None, 3]], "words": [["a b", "c"]], "pair": [{"n": 1}]}))
    with pd.option_context("display.max_columns", 6):
        pastes["cut columns"] = repr(frames["wide"])
    pastes["cut columns, no dimensions"] = frames["wide"].to_string(max_cols=4)
    pastes["cut rows"] = repr(frames["tall"])
    pastes["cut rows, no dimensions"] = frames["tall"].to_string(max_rows=4)
    pastes["cut cell"] = repr(frames["story"])
    save("pandas-" + pd.__version__.split(".")[0], pastes)


if __name__ == "__main__":
    main()
