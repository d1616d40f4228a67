"""Writes the workbook and the Parquet files of test/read/files/fixtures. Needs openpyxl, pandas and pyarrow."""

from datetime import time, timedelta
from pathlib import Path

import pandas as pd
from openpyxl import Workbook
from samples import SAMPLES

FOLDER = Path(__file__).parents[2] / "files" / "fixtures"


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    stalls = SAMPLES["stalls"]
    book = Workbook()
    sheet = book.worksheets[0]
    for row in (["Market stalls"], [], list(stalls.columns), *stalls.rows):
        sheet.append(row)
    sheet.merge_cells("A1:F1")
    kinds = book.create_sheet("Odd kinds")
    kinds.append(["zip", "padded", "clock", "span", "share"])
    kinds.append(["12345", 7, time(9, 30), timedelta(hours=26), 0.125])
    kinds["B2"].number_format = "00000"
    kinds["E2"].number_format = "0.0%"
    book.save(FOLDER / "stalls.xlsx")
    sheet["C4"] = "=1+1"
    book.save(FOLDER / "never-calculated.xlsx")
    frame = pd.DataFrame(stalls.by_column()).set_axis([7, 3, 9])
    frame.astype({"seen": "datetime64[ns]"}).to_parquet(FOLDER / "stalls.parquet")


if __name__ == "__main__":
    main()
