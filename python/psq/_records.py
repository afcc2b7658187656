"""Nodes and edges as the rows of tables."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any, Protocol

from ._errors import refusal

Record = dict[Any, Any]


class DataFrame(Protocol):
    def to_dict(self, orient: Any) -> Any: ...


Records = Iterable[Mapping[Any, Any]] | DataFrame


def _is_missing(value: object) -> bool:
    if isinstance(value, float):
        return value != value
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def _rows(records: Records | None) -> Iterator[Record]:
    if records is None:
        return
    rows = records if not hasattr(records, "to_dict") else records.to_dict("records")
    for row in rows:
        if not isinstance(row, Mapping):
            raise TypeError(f"a record is a mapping, not {type(row).__name__}")
        yield {key: value for key, value in row.items() if not _is_missing(value)}


def _take(row: Record, column: str, kind: str, number: int, option: str) -> Hashable:
    if column not in row:
        advice = f"fill it in, or name another column with `{option}=`"
        raise refusal("format", f"{kind} record {number} has no `{column}`", advice)
    value: Hashable = row.pop(column)
    return value


def read_nodes(records: Records | None, id: str) -> Iterator[tuple[Hashable, Record]]:
    seen = set()
    for number, row in enumerate(_rows(records)):
        node = _take(row, id, "node", number, "id")
        if node in seen:
            message = f"node record {number} has the id {node!r} again"
            raise refusal("duplicate", message, "give each node one record")
        seen.add(node)
        yield node, row


def read_edges(
    records: Records | None, source: str, target: str, key: str | None
) -> Iterator[tuple[Any, ...]]:
    for number, row in enumerate(_rows(records)):
        ends = (
            _take(row, source, "edge", number, "source"),
            _take(row, target, "edge", number, "target"),
        )
        yield (*ends, row.pop(key), row) if key is not None and key in row else (*ends, row)


def record(columns: Record, data: Record) -> Record:
    """The columns that say which item it is, and then its data."""
    both = columns | data
    if len(both) < len(columns) + len(data):
        clash = next(column for column in columns if column in data)
        advice = "give the column another name, with `id=`, `source=`, `target=` or `key=`"
        raise refusal("usage", f"an item has an attribute `{clash}` of its own", advice)
    return both
