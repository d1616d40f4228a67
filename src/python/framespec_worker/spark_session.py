"""One scenario's Spark session."""

from __future__ import annotations

import json
import re
from typing import Any

from .arrow import read_stream, write_stream
from .channel import Message
from .spark_versions import arrow_from_frame, frame_from_arrow, materialised

# These would not come back the same from Arrow.
OPAQUE_TYPES = ("interval", "variant", "geometry", "geography")
UNKEPT_TYPES = (*OPAQUE_TYPES, "void", "collate")


class ScenarioSession:
    def __init__(self, spark: Any, for_large_data: dict[str, str]) -> None:
        self.spark, self._for_large_data = spark, for_large_data
        self.databases: list[str] = []
        self._kept: list[Any] = []

    def execute(self, text: str, is_query: bool) -> None:
        frame = self.spark.sql(text)
        if is_query:
            frame.write.format("noop").mode("overwrite").save()

    def load(self, view: str, blob: bytes) -> None:
        frame_from_arrow(self.spark, read_stream(blob)).createOrReplaceTempView(view)

    def fetch(self, frame: Any, limit: int, keep: bool) -> Message:
        """Its first rows. With `keep`, a frame that they do not stand for is worked out once and kept as a view."""
        frame = _with_distinct_names(frame)
        types = [field.dataType.simpleString() for field in frame.schema]
        head = None if keep and any(word in kind for kind in types for word in UNKEPT_TYPES) else _head(frame, limit)
        view = None
        if head is None or (keep and head.num_rows == limit):
            view = f"framespec_result_{len(self._kept)}"
            for key, value in self._for_large_data.items() if head is not None else ():
                self.spark.conf.set(key, value)
            self._kept.append(materialised(frame, f"{view}_rows"))
            self._kept[-1].createOrReplaceTempView(view)
            head = _head(self._kept[-1], limit)
        opaque = [kind if _is_opaque(field.dataType) else None for field, kind in zip(frame.schema, types)]
        return Message({"view": view, "opaque": opaque}, [write_stream(head)])

    def drop_everything(self) -> None:
        for database in self.databases:
            self.spark.sql(f"drop database if exists {database} cascade")


def _is_opaque(kind: Any) -> bool:
    parts = [field.dataType for field in getattr(kind, "fields", [])]
    parts += [getattr(kind, name) for name in ("elementType", "keyType", "valueType") if hasattr(kind, name)]
    if parts:
        return any(map(_is_opaque, parts))
    return hasattr(kind, "sqlType") or kind.simpleString().startswith(OPAQUE_TYPES)


def _with_distinct_names(frame: Any) -> Any:
    """A second column called n becomes n_1, as on the embedded engine."""
    names: list[str] = []
    for name in frame.columns:
        candidates = (f"{name}_{n}" if n else name for n in range(len(frame.columns) + 1))
        names.append(next(new for new in candidates if new.lower() not in map(str.lower, names)))
    return frame if names == frame.columns else frame.toDF(*names)


def _head(frame: Any, limit: int) -> Any:
    casts = [_type_for_arrow(field) for field in frame.schema]
    if any(casts):
        columns = [frame["`" + name.replace("`", "``") + "`"] for name in frame.columns]
        frame = frame.select(*(c.cast(kind) if kind else c for c, kind in zip(columns, casts))).toDF(*frame.columns)
    return arrow_from_frame(frame.limit(limit))


def _type_for_arrow(field: Any) -> Any:
    """None for a column that Arrow can hold as it is. It cannot hold the elements of array(), which have no type."""
    if _is_opaque(field.dataType):
        return "string"
    typed = re.sub(r'("(?:type|\w+Type)":)"void"', r'\1"string"', field.json())
    is_kept = typed == field.json() or field.dataType.typeName() == "void"
    return None if is_kept else field.fromJson(json.loads(typed)).dataType
