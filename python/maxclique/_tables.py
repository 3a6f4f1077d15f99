"""Files and data frames, which go through the same reader."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from . import _native
from ._converted import Converted
from ._reading import Reading, as_keywords


def read(path: str | os.PathLike[str], weight: str | None, reading: Reading) -> Converted:
    native = _judged(
        lambda: _native.Graph.read(path, weight, _as_text(reading)), reading, as_keywords
    )
    return Converted(
        native,
        native.label,
        is_ordered=False,
        has_only_named_nodes=native.has_only_named_vertices,
        looped=native.looped,
    )


def of_frame(frame: Any, reading: Reading) -> Converted:
    """It is read as its CSV file would be, with any index that is more than the rows' numbers."""
    if hasattr(frame, "iloc"):
        has_index = type(frame.index).__name__ != "RangeIndex" or frame.index.name is not None
        levels = range(frame.index.nlevels if has_index else 0)
        series = [frame.index.get_level_values(level) for level in levels]
        series += [frame.iloc[:, place] for place in range(frame.shape[1])]
        names = [*(frame.index.names if has_index else ()), *frame.columns]
        columns = [
            each.astype(object).where(each.notna(), None) if each.hasnans else each
            for each in series
        ]
    else:
        names, columns = list(frame.columns), frame.get_columns()
    cells = [column.to_list() for column in columns]
    first = len(names) - len(frame.columns)

    def place(column: str | int) -> int:
        if column in names:
            return names.index(column) + 1
        if isinstance(column, int) and 1 <= column <= len(frame.columns):
            return first + column
        raise KeyError(f"the frame has no column {column!r}; it has {names[:12]}")

    def in_frame(message: str) -> str:
        message = re.sub(r"\bline (\d+)", lambda line: f"row {int(line[1]) - 3}", message)
        return as_keywords(re.sub(r"(?<=--columns )\d+,\d+", own_numbers, message))

    def own_numbers(numbers: re.Match[str]) -> str:
        return ",".join(str(int(number) - first) for number in numbers[0].split(","))

    by_place = replace(
        reading,
        columns=reading.columns and [place(column) for column in reading.columns],
        value=None if reading.value is None else place(reading.value),
        label=None,
    )
    native = _judged(
        lambda: _native.Graph.of_table(names, cells, _as_text(by_place)), reading, in_frame
    )
    if native.end_columns is None:
        has_row_labels = len(names) > len(native)
        return _with_nodes(
            native, [*(cells[0] if has_row_labels else ()), *names[has_row_labels:]], is_matrix=True
        )
    ends = (cells[end] if end < len(cells) else () for end in native.end_columns)
    return _with_nodes(native, chain.from_iterable(zip(*ends, strict=False)), is_matrix=False)


def of_matrix_rows(rows: Sequence[Sequence[Any]], reading: Reading) -> Converted:
    names, columns = list(range(len(rows))), [list(column) for column in zip(*rows, strict=True)]
    as_matrix = _as_text(replace(reading, format="matrix", label=None))
    return Converted(
        _judged(lambda: _native.Graph.of_table(names, columns, as_matrix), reading, as_keywords),
        int,
    )


def _with_nodes(native: _native.Graph, values: Any, is_matrix: bool) -> Converted:
    """Gives each vertex the first of `values` that stands for it, and keeps their order."""
    distinct = list(dict.fromkeys(values))
    node_of: dict[int, Any] = {}
    for node, vertex in zip(distinct, native.vertices_of(distinct), strict=True):
        other = node if vertex is None else node_of.setdefault(vertex, node)
        # A table that was read from a file can have numbers in one column, and text in the other.
        if other is not node and not is_matrix:
            number, text = sorted([other, node], key=lambda each: isinstance(each, str))
            raise ValueError(f"the ends have both {number!r} and {text!r}; give them one type")
    for vertex in range(len(native)) if len(node_of) < len(native) else ():
        node_of.setdefault(vertex, native.label(vertex))
    native.reorder(list(node_of), len(node_of))
    return Converted(
        native,
        list(node_of.values()).__getitem__,
        is_ordered=is_matrix,
        has_only_named_nodes=not is_matrix,
        looped=native.looped,
    )


def _as_text(reading: Reading) -> Reading:
    return replace(
        reading,
        columns=reading.columns and tuple(map(str, reading.columns)),
        value=None if reading.value is None else str(reading.value),
        absolute=bool(reading.absolute),
    )


def _judged(
    load: Callable[[], tuple[_native.Graph, list[str]]],
    reading: Reading,
    reword: Callable[[str], str],
) -> _native.Graph:
    try:
        native, doubts = load()
    except ValueError as error:
        raise ValueError(reword(str(error))) from None
    for doubt in doubts:
        reading.doubt(reword(doubt))
    return native
