"""Polars reads and writes Arrow by itself."""

from __future__ import annotations

import io
from typing import Any

import polars as pl

from .channel import Message
from .mistakes import mistake, reason_of


class PolarsLibrary:
    def argument(self, given: dict[str, Any], blobs: list[bytes]) -> object:
        frame = pl.read_ipc_stream(io.BytesIO(blobs[given["blob"]]), use_pyarrow=False)
        return frame.lazy() if "LazyFrame" in given.get("annotation", "") else frame

    def is_frame(self, value: object) -> bool:
        return isinstance(value, (pl.DataFrame, pl.LazyFrame))

    def result(self, frame: Any) -> Message:
        eager = frame.collect() if isinstance(frame, pl.LazyFrame) else frame
        for name, kind in eager.schema.items():
            if kind == pl.Object or "Int128" in str(kind):
                raise mistake(f'the column "{name}" is {kind}, which Arrow cannot hold. Cast it to another type.')
        stream = io.BytesIO()
        eager.write_ipc_stream(stream, compat_level=pl.CompatLevel.oldest())
        return Message({}, [stream.getvalue()])

    def reason(self, error: BaseException) -> str:
        return reason_of(error).split("\n\nResolved plan until failure")[0]
