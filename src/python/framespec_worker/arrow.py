"""Tables cross to and from Node as Arrow streams."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pyarrow as pa


def read_stream(blob: bytes) -> pa.Table:
    import pyarrow as pa

    return pa.ipc.open_stream(blob).read_all()


def write_stream(table: pa.Table) -> bytes:
    import pyarrow as pa

    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return bytes(sink.getvalue())


def python_values(column: pa.ChunkedArray) -> list[object]:
    """Lists, dicts and plain values. pyarrow alone would give a map as a list of pairs."""
    return [_plain(value, column.type) for value in column.to_pylist()]


def _plain(value: object, kind: pa.DataType) -> object:
    import pyarrow as pa

    if isinstance(value, dict):
        return {field.name: _plain(value[field.name], field.type) for field in kind}
    if not isinstance(value, list):
        return value
    if pa.types.is_map(kind):
        return {key: _plain(item, kind.item_type) for key, item in value}
    return [_plain(item, kind.value_type) for item in value]
