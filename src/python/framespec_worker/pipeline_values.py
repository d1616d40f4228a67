"""The values of a pipeline's rows, to and from the JSON of src/pipeline/functions/python.ts."""

from __future__ import annotations

import base64
import re
from collections.abc import Iterator, MappingView, Set
from datetime import date, datetime, time, timezone
from decimal import Decimal
from typing import Any, Callable

# Objects that Node cannot hold. It sends their number back when a later function needs them.
_kept: list[Any] = []


class Row:
    """What functions use of beam.Row, so that they run without Beam."""

    def __init__(self, /, **fields: Any) -> None:
        self.__dict__.update(fields)

    def _asdict(self) -> dict[str, Any]:
        return dict(self.__dict__)

    as_dict = _asdict

    def __iter__(self) -> Iterator[Any]:
        return iter(self.__dict__.values())

    # After a shuffle, Beam's rows are named tuples.
    @property
    def _fields(self) -> tuple[str, ...]:
        return tuple(self.__dict__)

    def _replace(self, /, **fields: Any) -> Row:
        return Row(**{**self.__dict__, **fields})

    def __len__(self) -> int:
        return len(self.__dict__)

    def __getitem__(self, index: int) -> Any:
        return tuple(self)[index]

    def __eq__(self, other: Any) -> bool:
        return hasattr(other, "_asdict") and list(self.__dict__.items()) == list(other._asdict().items())

    def __hash__(self) -> int:
        return hash(tuple(self.__dict__.items()))

    def __repr__(self) -> str:
        return f"Row({', '.join(f'{name}={value!r}' for name, value in self.__dict__.items())})"


def _iso(text: str) -> str:
    """Before 3.11, Python reads no Z, and only three or six decimals."""
    return re.sub(r"\.\d+", lambda fraction: fraction[0].ljust(7, "0"), text).replace("Z", "+00:00")


_READERS: dict[str, Callable[[str], Any]] = {
    "int": int,
    "float": float,
    "bytes": base64.b64decode,
    "object": lambda number: _kept[int(number)],
    "Decimal": Decimal,
    "Date": date.fromisoformat,
    "Time": lambda text: time.fromisoformat(_iso(text)),
    "Timestamp": lambda text: datetime.fromisoformat(_iso(text)),
    "TimestampTz": lambda text: datetime.fromisoformat(_iso(text)),
}


def decode(wire: Any) -> Any:
    if not isinstance(wire, list):
        return wire
    kind, *parts = wire
    if kind in _READERS:
        return _READERS[kind](parts[0])
    items = [decode(part) for part in parts]
    if kind == "list":
        return items
    pairs = dict(zip(items[::2], items[1::2]))
    return Row(**pairs) if kind == "row" else pairs


def encode(value: Any) -> Any:
    if type(value).__module__ == "numpy" and getattr(value, "shape", None) == ():
        value = value.item()
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, (int, float)):
        return ["int", str(int(value))] if isinstance(value, int) else ["float", repr(float(value))]
    if isinstance(value, bytes):
        return ["bytes", base64.b64encode(value).decode()]
    if isinstance(value, list):
        return ["list", *map(encode, value)]
    if hasattr(type(value), "_asdict") or type(value) is dict:
        kind, pairs = ("dict", value) if type(value) is dict else ("row", value._asdict())
        return [kind, *(encode(part) for pair in pairs.items() for part in pair)]
    if isinstance(value, dict):
        return encode(dict(value))
    return _encode_typed(value) or _keep(value)


def _encode_typed(value: Any) -> list[str] | None:
    if isinstance(value, Decimal) and value.is_finite():
        return ["Decimal", format(value, "f")]
    if type(value).__module__ == "apache_beam.utils.timestamp" and hasattr(value, "to_utc_datetime"):
        value = value.to_utc_datetime().replace(tzinfo=timezone.utc)
    if isinstance(value, datetime):
        if value.tzinfo is None:
            return ["Timestamp", _trimmed(value.isoformat())]
        return ["TimestampTz", _trimmed(value.astimezone(timezone.utc).replace(tzinfo=None).isoformat()) + "Z"]
    if isinstance(value, (date, time)):
        return ["Date" if isinstance(value, date) else "Time", _trimmed(value.isoformat())]
    return None


def _trimmed(text: str) -> str:
    return text.rstrip("0") if "." in text else text


def _keep(value: Any) -> list[Any]:
    is_iterable = isinstance(value, (tuple, range, Set, MappingView, Iterator)) or type(value).__name__ == "ndarray"
    items = list(value) if is_iterable else None
    # Listing an iterator has used it up.
    _kept.append(items if isinstance(value, Iterator) else value)
    return ["object", str(len(_kept) - 1), type(value).__name__, repr(value), *([encode(items)] if is_iterable else [])]
