"""Graphs as groups of nodes that all conflict, and as the sets of items that nodes use."""

import sys
from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import accumulate, chain
from typing import Any

from . import _native
from ._converted import Converted, packed
from ._graphs import is_from
from ._reading import Reading


def of_groups(groups: Any) -> Converted:
    if _is_matrix(groups):
        return _of_matrix(groups)
    rows = _listed(groups.values() if isinstance(groups, Mapping) else groups, "group", "nodes")
    nodes = list(dict.fromkeys(chain.from_iterable(rows)))
    vertex_of = {node: vertex for vertex, node in enumerate(nodes)}
    members = [[vertex_of[node] for node in row] for row in rows]
    native = _of_lists(len(nodes), members)
    return Converted(native, nodes.__getitem__, is_ordered=False, has_only_named_nodes=True)


def of_sets(sets: Any) -> Converted:
    if _is_matrix(sets):
        return _of_matrix(sets.T)
    is_keyed = isinstance(sets, Mapping) or is_from(sets, "pandas", "Series")
    rows = _listed((sets[key] for key in sets.keys()) if is_keyed else sets, "set", "items")  # noqa: SIM118
    users = defaultdict(list)
    for vertex, items in enumerate(rows):
        for item in items:
            users[item].append(vertex)
    native = _of_lists(len(rows), list(users.values()))
    return Converted(native, list(sets.keys()).__getitem__ if is_keyed else int)


def _listed(rows: Any, noun: str, contents: str) -> list[list[Any]]:
    """Text and frames can be iterated too, and would silently give their letters or their names."""

    def is_collection(each: object) -> bool:
        is_frame = is_from(each, "pandas", "DataFrame") or is_from(each, "polars", "DataFrame")
        return isinstance(each, Iterable) and not (isinstance(each, str | bytes) or is_frame)

    if not is_collection(rows):
        raise TypeError(f"expected {noun}s of {contents} or a matrix, not {type(rows).__name__}")
    listed = []
    for row in rows:
        if not is_collection(row):
            raise TypeError(f"each {noun} is a collection of {contents}, such as [{row!r}]")
        listed.append(list(row))
    return listed


def _of_lists(count: int, groups: list[list[int]]) -> _native.Graph:
    starts = array("Q", accumulate(map(len, groups), initial=0)).tobytes()
    return _native.Graph.from_groups(count, starts, packed(chain.from_iterable(groups)))


def _is_matrix(data: object) -> bool:
    return is_from(data, "scipy.sparse", "spmatrix", "sparray") or (
        is_from(data, "numpy", "ndarray") and getattr(data, "ndim", 0) == 2
    )


def _of_matrix(matrix: Any) -> Converted:
    """It has a row for each group, and a column for each node."""
    if matrix.dtype.kind not in "biuf":
        raise TypeError(f"a matrix of groups must hold real numbers, not {matrix.dtype}")
    numpy = sys.modules["numpy"]
    if not is_from(matrix, "numpy", "ndarray"):
        matrix = matrix.tocsr()
    if (matrix != 0).sum() != (matrix == 1).sum():
        Reading().doubt(
            "the matrix has entries other than 0 and 1, and each counts as 1; "
            "if its rows list members, pass matrix.tolist()"
        )
    rows, columns = matrix.nonzero()
    starts = numpy.searchsorted(rows, numpy.arange(matrix.shape[0] + 1)).astype("uint64")
    members = columns.astype("uint32").tobytes()
    return Converted(_native.Graph.from_groups(matrix.shape[1], starts.tobytes(), members), int)
