"""pandas frames that look as usual, except where the usual dtype would lose a value."""

from __future__ import annotations

from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from .arrow import python_values, read_stream, write_stream
from .channel import Message
from .mistakes import mistake, reason_of

CONVERSION_ERRORS = (pa.ArrowException, OverflowError, TypeError, ValueError)


class PandasLibrary:
    def __init__(self) -> None:
        self._types: dict[str, pa.DataType] = {}
        self._held_nan: set[str] = set()

    def argument(self, given: dict[str, Any], blobs: list[bytes]) -> object:
        table = read_stream(blobs[given["blob"]])
        return pd.DataFrame({name: self._series(name, table[name]) for name in table.column_names})

    def is_frame(self, value: object) -> bool:
        return isinstance(value, pd.DataFrame)

    def result(self, frame: Any) -> Message:
        if frame.columns.nlevels > 1:
            raise mistake("its columns have several levels. Give each column one name.")
        levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
        flat = frame.reset_index(level=levels) if levels else frame
        columns = [self._array(str(name), series) for name, series in flat.items()]
        return Message({}, [write_stream(pa.Table.from_arrays(columns, names=[str(name) for name in flat.columns]))])

    def reason(self, error: BaseException) -> str:
        return reason_of(error)

    def _series(self, name: str, column: pa.ChunkedArray) -> pd.Series:
        kind = self._types[name] = column.type
        if pa.types.is_nested(kind):
            return pd.Series(python_values(column), dtype=object)
        if pa.types.is_floating(kind) and pc.any(pc.is_nan(column)).as_py():
            self._held_nan.add(name)
            if column.null_count:
                return pd.Series(pd.arrays.ArrowExtensionArray(column))
        if column.null_count and (pa.types.is_integer(kind) or pa.types.is_boolean(kind)):
            nullable = str(kind).replace("uint", "UInt").replace("int", "Int").replace("bool", "boolean")
            return pd.Series(column.to_pylist(), dtype=nullable)
        return column.to_pandas()

    def _array(self, name: str, series: pd.Series) -> pa.Array:
        try:
            # Arrow would hold a month as its number since 1970.
            if isinstance(series.dtype, (pd.PeriodDtype, pd.IntervalDtype)):
                return pa.array([None if pd.isna(value) else str(value) for value in series], pa.string())
            if series.dtype == object:
                return self._objects(name, series)
            # pandas writes NaN for a missing value, so NaN is one only where it came in as one.
            is_plain_float = str(series.dtype).startswith("float") and "[" not in str(series.dtype)
            return pa.array(series.to_numpy()) if is_plain_float and name in self._held_nan else pa.array(series)
        except CONVERSION_ERRORS as error:
            cause = error.args[0] if error.args else type(error).__name__
            raise mistake(f'the column "{name}" has no one type ({cause}). Convert it with astype().') from None

    def _objects(self, name: str, series: pd.Series) -> pa.Array:
        """A column of Python objects keeps its input's type, if that changes no value."""
        values = [None if _is_missing(value) else value for value in series]
        if name in self._types:
            try:
                typed = pa.array(values, self._types[name])
                if all(map(_is_same, python_values(typed), values)):
                    return typed
            except CONVERSION_ERRORS:
                pass
        kinds = {type(value).__name__ for value in values if value is not None}
        # pyarrow would cut a time down to a date, or take text for bytes.
        if len(kinds) > 1 and kinds & {"date", "str", "bool"}:
            raise ValueError(f"it mixes {' and '.join(sorted(kinds))}")
        return pa.array(values)


def _is_missing(value: object) -> bool:
    return value is None or value is pd.NA or value is pd.NaT or (isinstance(value, float) and value != value)


def _is_same(a: object, b: object) -> bool:
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_is_same(a[key], b[key]) for key in a)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(_is_same, a, b))
    return (isinstance(a, type(b)) or isinstance(b, type(a))) and (a == b or (a != a and b != b))
