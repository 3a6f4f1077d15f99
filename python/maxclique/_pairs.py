"""Graphs in Python's own containers: pairs, a mapping of neighbours, and nested lists."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from numbers import Real
from typing import Any

from . import _native
from ._converted import Converted, packed
from ._reading import Reading
from ._tables import of_matrix_rows

# Attributes that may be numbers, and are no measure of anything.
IDENTIFIERS = ("id", "key", "source", "target", "label", "index")


class Values:
    """Sets the data of one edge after another against the threshold."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._name: Any = reading.value
        self._with_value = self._without_value = 0

    def keeps(self, data: Any) -> bool:
        """`data` is a number, or a mapping of attributes."""
        value = self._in_attributes(data) if isinstance(data, Mapping) else data
        if not isinstance(value, Real) or value != value:
            self._without_value += 1
            return False
        self._with_value += 1
        return bool(self._reading.passes(value))

    def judge(self) -> None:
        if self._without_value and not self._with_value:
            what = "value" if self._name is None else f"number named {self._name!r}"
            raise ValueError(f"the edges have no {what} to set against above= or below=")
        if self._without_value:
            self._reading.doubt(f"{self._without_value} pairs have no value, and are not edges")

    def _in_attributes(self, attributes: Mapping[Any, Any]) -> Any:
        for name, value in attributes.items() if self._reading.value is None else ():
            if isinstance(value, Real) and name not in IDENTIFIERS:
                if self._name not in (None, name):
                    raise ValueError(
                        f"the value could be {self._name!r} or {name!r}; "
                        f"name one, as in value={name!r}"
                    )
                self._name = name
        return attributes.get(self._name)


def kept(edges: Iterable[tuple[Any, Any, Any]], reading: Reading) -> list[tuple[Any, Any]]:
    """The ends of the edges whose data meet the threshold."""
    values = Values(reading)
    pairs = [(u, v) for u, v, data in edges if values.keeps(data)]
    values.judge()
    return pairs


def of_pairs(pairs: Iterable[Any], reading: Reading, nodes: Iterable[Hashable] = ()) -> Converted:
    """With a threshold, each pair has its value after it."""
    vertex_of = {node: vertex for vertex, node in enumerate(nodes)}
    values, has_threshold = Values(reading), reading.has_threshold

    def ends() -> Iterator[int]:
        for pair in pairs:
            try:
                if has_threshold:
                    u, v, data = pair
                else:
                    u, v = pair
            except (TypeError, ValueError):
                form = "two nodes and a value" if has_threshold else "a pair of nodes"
                raise ValueError(f"an edge must be {form}, not {pair!r}") from None
            u = vertex_of.setdefault(u, len(vertex_of))
            v = vertex_of.setdefault(v, len(vertex_of))
            if not has_threshold or values.keeps(data):
                yield u
                yield v

    all_ends = packed(ends())
    values.judge()
    native = _native.Graph.from_pairs(len(vertex_of), all_ends, reading.directed == "mutual")
    return Converted(
        native,
        list(vertex_of).__getitem__,
        is_ordered=False,
        has_only_named_nodes=True,
        looped=native.looped,
    )


def of_mapping(mapping: Mapping[Any, Any], reading: Reading) -> Converted:
    """From each node to its neighbours, which may be a mapping to the data of their edges."""
    for node, others in mapping.items():
        if isinstance(others, str | bytes) or not isinstance(others, Iterable):
            raise TypeError(f"the neighbours of {node!r} must be a collection, not {others!r}")
    lists = {
        u: others if isinstance(others, Mapping) else list(others) for u, others in mapping.items()
    }
    is_even = len(lists) > 1 and len(set(map(len, lists.values()))) == 1
    if (
        is_even
        and any(lists.values())
        and not any(v in lists for others in lists.values() for v in others)
    ):
        reading.doubt(
            "no neighbour is a key, so the mapping may be the columns of a table; "
            "if so, pass a data frame"
        )
    edges: Iterable[Any] = ((u, v) for u, others in lists.items() for v in others)
    if reading.has_threshold:
        edges = (
            (u, v, data.get(v) if isinstance(data := lists[u], Mapping) else None) for u, v in edges
        )
    return of_pairs(edges, reading, nodes=lists)


def is_grid(rows: Any) -> bool:
    """Whether it is lists of one length, which are a matrix or two rows of ends, and no edges."""
    if not isinstance(rows, list | tuple) or not rows or not isinstance(rows[0], list | tuple):
        return False
    width = len(rows[0])
    if width == 2 or len(rows) not in (2, width):
        return False
    # Three tuples of three are far more often edges with values.
    if (
        width == 3
        and isinstance(rows[0], tuple)
        and not all(cell in (0, 1) for row in rows for cell in row)
    ):
        return False
    return all(isinstance(row, list | tuple) and len(row) == width for row in rows) and (
        len(rows) == 2 or all(isinstance(cell, Real) for cell in rows[0])
    )


def of_grid(rows: Sequence[Sequence[Any]], reading: Reading) -> Converted:
    if len(rows) == 2:
        if reading.has_threshold or any(isinstance(row[-1], float | Mapping) for row in rows):
            return of_pairs(rows, reading)
        return of_pairs(zip(*rows, strict=True), reading)
    return of_matrix_rows(rows, reading)
