"""Turns the caller's graph into the solver's.

No graph library is imported: an object of one can only exist once the caller has imported it.
"""

import os
import sys
import warnings
from array import array
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import accumulate, chain, islice
from typing import Any

from . import _native


@dataclass(frozen=True)
class Converted:
    native: _native.Graph
    # The caller's node for each of the solver's vertices.
    node: Callable[[int], Any]
    # Lists an attribute of every node, for the graphs that have attributes.
    attribute: Callable[[str], list[Any]] | None = None
    is_ordered: bool = True
    # Whether a node that is in no edge would be missing from it.
    has_only_named_nodes: bool = False
    # The vertices that have a loop, in order. The diagonal of a matrix gives none.
    looped: Sequence[int] = ()

    def nodes(self, vertices: Iterable[int]) -> list[Any]:
        return list(map(self.node, vertices))


@dataclass(frozen=True)
class Reading:
    """The caller's choices of how a graph is understood."""

    label: str | None = None
    columns: Sequence[str | int] | None = None


def is_path(graph: object) -> bool:
    return isinstance(graph, str | os.PathLike)


def is_from(graph: object, module: str, *classes: str) -> bool:
    library = sys.modules.get(module)
    return any(isinstance(graph, getattr(library, name, ())) for name in classes)


def convert(graph: Any, reading: Reading) -> Converted:
    if is_path(graph):
        return read(graph, None, reading)
    if reading.columns is not None:
        raise TypeError("columns are for the path of a table")
    converted = _of_object(graph)
    if reading.label is None:
        return converted
    if converted.attribute is None:
        raise TypeError("this kind of graph has no attributes to take labels from")
    labels = converted.attribute(reading.label)
    if len(set(labels)) < len(labels):
        raise ValueError(f"two nodes have the same {reading.label!r}, so it cannot give the labels")
    return replace(converted, node=labels.__getitem__)


def _of_object(graph: Any) -> Converted:
    if is_from(graph, "networkx", "Graph"):
        return _of_networkx(graph)
    if is_from(graph, "igraph", "Graph"):
        return _of_igraph(graph)
    if is_from(graph, "rustworkx", "PyGraph", "PyDiGraph"):
        return _of_rustworkx(graph)
    if is_from(graph, "scipy.sparse", "spmatrix", "sparray"):
        return _of_sparse_matrix(graph)
    if is_from(graph, "numpy", "ndarray"):
        return _of_array(graph)
    if is_from(graph, "pandas", "DataFrame"):
        raise TypeError("pass a data frame as frame.to_numpy(), or as a list of pairs")
    # The edges of a NetworkX graph are a mapping too, but also a set.
    is_table = isinstance(graph, Mapping) and not isinstance(graph, Set)
    if is_table or isinstance(graph, bytes) or not isinstance(graph, Iterable):
        raise TypeError(
            f"expected a graph, an adjacency matrix, pairs or a path, not {type(graph).__name__}"
        )
    return _of_pairs(graph)


def read(path: str | os.PathLike[str], weight: str | None, reading: Reading) -> Converted:
    columns = None
    if reading.columns is not None:
        if isinstance(reading.columns, str) or len(reading.columns) != 2:
            raise ValueError(f"columns must be two names or numbers, not {reading.columns!r}")
        columns = (str(reading.columns[0]), str(reading.columns[1]))
    native, doubts = _native.Graph.read(path, weight, reading.label, columns)
    for doubt in doubts:
        warnings.warn(f"{path}: {doubt}", stacklevel=2)
    return Converted(
        native,
        native.label,
        is_ordered=False,
        has_only_named_nodes=native.has_only_named_vertices,
        looped=native.looped,
    )


def _packed(vertices: Iterable[int]) -> bytes:
    """It goes in steps, since Python looks for Ctrl-C only between them."""
    rest, packed, length = iter(vertices), array("I"), -1
    while len(packed) > length:
        length = len(packed)
        packed.extend(islice(rest, 1 << 16))
    return packed.tobytes()


def _refuse_directed(is_directed: bool, remedy: str) -> None:
    if is_directed:
        raise ValueError(f"the graph is directed; make it undirected first, with {remedy}")


def _attribute_of(nodes: Iterable[tuple[Any, Any]], name: str) -> list[Any]:
    values = []
    for node, data in nodes:
        if not isinstance(data, Mapping) or name not in data:
            raise KeyError(f"node {node!r} has no attribute {name!r}")
        values.append(data[name])
    return values


def _of_networkx(graph: Any) -> Converted:
    _refuse_directed(graph.is_directed(), "to_undirected()")
    nodes, adjacency = list(graph), dict(graph.adjacency())
    vertex_of = {node: vertex for vertex, node in enumerate(nodes)}
    rows = [adjacency[node] for node in nodes]
    starts = array("Q", accumulate(map(len, rows), initial=0)).tobytes()
    columns = _packed(map(vertex_of.__getitem__, chain.from_iterable(rows)))
    return Converted(
        _native.Graph.from_rows(starts, columns),
        nodes.__getitem__,
        lambda name: _attribute_of(graph.nodes(data=True), name),
        looped=[vertex for vertex, node in enumerate(nodes) if node in rows[vertex]],
    )


def _of_igraph(graph: Any) -> Converted:
    _refuse_directed(graph.is_directed(), "as_undirected()")
    ends = _packed(chain.from_iterable(graph.get_edgelist()))
    native = _native.Graph.from_pairs(graph.vcount(), ends)
    return Converted(native, int, graph.vs.__getitem__, looped=native.looped)


def _of_rustworkx(graph: Any) -> Converted:
    _refuse_directed(is_from(graph, "rustworkx", "PyDiGraph"), "to_undirected()")
    # Removing nodes leaves gaps among the indices.
    indices = list(graph.node_indices())
    vertex_of = {index: vertex for vertex, index in enumerate(indices)}
    ends = _packed(map(vertex_of.__getitem__, chain.from_iterable(graph.edge_list())))
    native = _native.Graph.from_pairs(len(indices), ends)
    return Converted(
        native,
        indices.__getitem__,
        lambda name: _attribute_of(zip(indices, graph.nodes(), strict=True), name),
        looped=native.looped,
    )


def _check_matrix(shape: tuple[int, ...], values: Any) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"an adjacency matrix must be square, but its shape is {shape}")
    if values.dtype.kind not in "biuf":
        raise TypeError(f"an adjacency matrix must hold real numbers, not {values.dtype}")
    if values.dtype.kind == "f" and (values != values).any():
        raise ValueError("the adjacency matrix holds NaN, which is neither an edge nor none")


def _of_rows(starts: Any, columns: Any) -> Converted:
    packed = columns if columns.dtype == "int32" else columns.astype("uint32")
    return Converted(
        _native.Graph.from_rows(starts.astype("uint64").tobytes(), packed.tobytes()), int
    )


def _of_sparse_matrix(matrix: Any) -> Converted:
    # A symmetric or triangular matrix gives the same graph by columns as by rows.
    rows = matrix if matrix.format in ("csr", "csc") else matrix.tocsr()
    _check_matrix(rows.shape, rows.data)
    if not rows.data.all():
        rows = rows.copy()
        rows.eliminate_zeros()
    return _of_rows(rows.indptr, rows.indices[: rows.indptr[-1]])


def _of_array(matrix: Any) -> Converted:
    numpy = sys.modules["numpy"]
    cells = numpy.asarray(matrix)
    if cells.ndim == 2 and cells.shape[1] == 2 and cells.shape[0] != 2:
        return _of_pairs(cells.tolist())
    _check_matrix(cells.shape, cells)
    if cells.shape == (2, 2) and cells.dtype.kind in "iu" and cells.max() > 1:
        warnings.warn("a 2 x 2 array is read as a matrix; pass two edges as a list", stacklevel=2)
    starts = numpy.append(0, numpy.count_nonzero(cells, axis=1).cumsum())
    return _of_rows(starts, cells.nonzero()[1])


def _of_pairs(pairs: Iterable[Any]) -> Converted:
    vertex_of: dict[Hashable, int] = {}

    def ends() -> Iterator[int]:
        for pair in pairs:
            try:
                u, v = pair
            except (TypeError, ValueError):
                raise ValueError(f"an edge must be a pair of nodes, not {pair!r}") from None
            yield vertex_of.setdefault(u, len(vertex_of))
            yield vertex_of.setdefault(v, len(vertex_of))

    packed = _packed(ends())
    native = _native.Graph.from_pairs(len(vertex_of), packed)
    return Converted(
        native,
        list(vertex_of).__getitem__,
        is_ordered=False,
        has_only_named_nodes=True,
        looped=native.looped,
    )
