"""Turns the caller's graph into the solver's.

No graph library is imported: an object of one can only exist once the caller has imported it.
"""

import os
import sys
import warnings
from array import array
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from dataclasses import replace
from itertools import accumulate, chain
from typing import Any

from . import _native
from ._converted import Converted, Directed, Reading, packed
from ._frames import Frame


def is_path(graph: object) -> bool:
    return isinstance(graph, str | os.PathLike)


def is_from(graph: object, module: str, *classes: str) -> bool:
    library = sys.modules.get(module)
    return any(isinstance(graph, getattr(library, name, ())) for name in classes)


def refuse_as_networkx_does(graph: Any) -> None:
    if is_from(graph, "networkx", "DiGraph"):
        raise sys.modules["networkx"].NetworkXNotImplemented("not implemented for directed type")


def convert(graph: Any, reading: Reading) -> Converted:
    if is_path(graph):
        return read(graph, None, reading)
    if is_from(graph, "pandas", "DataFrame") or is_from(graph, "polars", "DataFrame"):
        converted = _of_frame(Frame(graph), reading)
    elif reading.columns is not None:
        raise TypeError("columns are for a data frame, or the path of a table")
    else:
        converted = _of_object(graph, reading.directed)
    if reading.label is None:
        return converted
    if converted.attribute is None:
        raise TypeError("this kind of graph has no attributes to take labels from")
    labels = converted.attribute(reading.label)
    if len(set(labels)) < len(labels):
        raise ValueError(f"two nodes have the same {reading.label!r}, so it cannot give the labels")
    return replace(converted, node=labels.__getitem__)


def _of_object(graph: Any, directed: Directed) -> Converted:
    if is_from(graph, "networkx", "Graph"):
        return _of_networkx(graph, directed)
    if is_from(graph, "igraph", "Graph"):
        return _of_igraph(graph, directed)
    if is_from(graph, "rustworkx", "PyGraph", "PyDiGraph"):
        return _of_rustworkx(graph, directed)
    if is_from(graph, "scipy.sparse", "spmatrix", "sparray"):
        return _of_sparse_matrix(graph, directed)
    if is_from(graph, "numpy", "ndarray"):
        return _of_array(graph, directed)
    if is_from(graph, "polars", "LazyFrame"):
        raise TypeError("a lazy frame has no rows yet; pass frame.collect()")
    # The edges of a NetworkX graph are a mapping too, but also a set.
    is_table = isinstance(graph, Mapping) and not isinstance(graph, Set)
    if is_table or isinstance(graph, bytes) or not isinstance(graph, Iterable):
        raise TypeError(
            f"expected a graph, an adjacency matrix, pairs or a path, not {type(graph).__name__}"
        )
    return _of_pairs(graph, directed)


def read(path: str | os.PathLike[str], weight: str | None, reading: Reading) -> Converted:
    columns = None
    if reading.columns is not None:
        columns = (str(reading.columns[0]), str(reading.columns[1]))
    native, doubts = _native.Graph.read(path, weight, reading.label, columns, reading.directed)
    for doubt in doubts:
        warnings.warn(f"{path}: {doubt}", stacklevel=2)
    return Converted(
        native,
        native.label,
        is_ordered=False,
        has_only_named_nodes=native.has_only_named_vertices,
        looped=native.looped,
    )


def _is_mutual(is_directed: bool, directed: Directed) -> bool:
    if is_directed and directed is None:
        raise ValueError(
            'the graph is directed; pass directed="either" to make an edge of any arc, '
            'or directed="mutual" to make one only of two opposite arcs'
        )
    return is_directed and directed == "mutual"


def _attribute_of(nodes: Iterable[tuple[Any, Any]], name: str) -> list[Any]:
    values = []
    for node, data in nodes:
        if not isinstance(data, Mapping) or name not in data:
            raise KeyError(f"node {node!r} has no attribute {name!r}")
        values.append(data[name])
    return values


def _of_networkx(graph: Any, directed: Directed) -> Converted:
    is_mutual = _is_mutual(graph.is_directed(), directed)
    nodes, adjacency = list(graph), dict(graph.adjacency())
    vertex_of = {node: vertex for vertex, node in enumerate(nodes)}
    rows = [adjacency[node] for node in nodes]
    if graph.is_directed():
        ends = packed(map(vertex_of.__getitem__, chain.from_iterable(graph.edges())))
        native = _native.Graph.from_pairs(len(nodes), ends, is_mutual)
    else:
        starts = array("Q", accumulate(map(len, rows), initial=0)).tobytes()
        columns = packed(map(vertex_of.__getitem__, chain.from_iterable(rows)))
        native = _native.Graph.from_rows(starts, columns)
    return Converted(
        native,
        nodes.__getitem__,
        lambda name: _attribute_of(graph.nodes(data=True), name),
        looped=[vertex for vertex, node in enumerate(nodes) if node in rows[vertex]],
    )


def _of_igraph(graph: Any, directed: Directed) -> Converted:
    is_mutual = _is_mutual(graph.is_directed(), directed)
    ends = packed(chain.from_iterable(graph.get_edgelist()))
    native = _native.Graph.from_pairs(graph.vcount(), ends, is_mutual)
    return Converted(native, int, graph.vs.__getitem__, looped=native.looped)


def _of_rustworkx(graph: Any, directed: Directed) -> Converted:
    is_mutual = _is_mutual(is_from(graph, "rustworkx", "PyDiGraph"), directed)
    # Removing nodes leaves gaps among the indices.
    indices = list(graph.node_indices())
    vertex_of = {index: vertex for vertex, index in enumerate(indices)}
    ends = packed(map(vertex_of.__getitem__, chain.from_iterable(graph.edge_list())))
    native = _native.Graph.from_pairs(len(indices), ends, is_mutual)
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


def _of_rows(starts: Any, columns: Any, directed: Directed) -> Converted:
    columns = columns if columns.dtype == "int32" else columns.astype("uint32")
    if directed is None:
        native = _native.Graph.from_rows(starts.astype("uint64").tobytes(), columns.tobytes())
    else:
        numpy, count = sys.modules["numpy"], len(starts) - 1
        rows = numpy.arange(count, dtype=columns.dtype).repeat(numpy.diff(starts))
        ends = numpy.column_stack([rows, columns]).tobytes()
        native = _native.Graph.from_pairs(count, ends, directed == "mutual")
    return Converted(native, int)


def _of_sparse_matrix(matrix: Any, directed: Directed) -> Converted:
    # A matrix gives the same graph by columns as by rows.
    rows = matrix if matrix.format in ("csr", "csc") else matrix.tocsr()
    _check_matrix(rows.shape, rows.data)
    if not rows.data.all():
        rows = rows.copy()
        rows.eliminate_zeros()
    return _of_rows(rows.indptr, rows.indices[: rows.indptr[-1]], directed)


def _of_array(matrix: Any, directed: Directed) -> Converted:
    numpy = sys.modules["numpy"]
    cells = numpy.asarray(matrix)
    if cells.ndim == 2 and cells.shape[1] == 2 and cells.shape[0] != 2:
        return _of_pairs(cells.tolist(), directed)
    _check_matrix(cells.shape, cells)
    if cells.shape == (2, 2) and cells.dtype.kind in "iu" and cells.max() > 1:
        warnings.warn("a 2 x 2 array is read as a matrix; pass two edges as a list", stacklevel=2)
    starts = numpy.append(0, numpy.count_nonzero(cells, axis=1).cumsum())
    return _of_rows(starts, cells.nonzero()[1], directed)


def _of_frame(frame: Frame, reading: Reading) -> Converted:
    matrix = frame.as_matrix() if reading.columns is None else None
    if matrix is None:
        first, second = map(frame.values, frame.ends(reading.columns))
        converted = _of_pairs(zip(first, second, strict=True), reading.directed)
        _refuse_numbers_that_are_also_text(converted.nodes(range(len(converted.native))))
        return converted
    rows = [frame.nonzero_rows(place) for place in matrix.columns]
    if reading.directed is None:
        starts = array("Q", accumulate(map(len, rows), initial=0)).tobytes()
        native = _native.Graph.from_rows(starts, packed(chain.from_iterable(rows)))
    else:
        ends = packed(end for u, row in enumerate(rows) for v in row for end in (u, v))
        native = _native.Graph.from_pairs(len(rows), ends, reading.directed == "mutual")
    return Converted(native, matrix.nodes.__getitem__)


def _refuse_numbers_that_are_also_text(nodes: list[Any]) -> None:
    """A table that was read from a file can have numbers in one column, and text in the other."""
    texts = {node for node in nodes if isinstance(node, str)}
    for node in nodes if texts else ():
        if not isinstance(node, str) and str(node) in texts:
            raise ValueError(f"the ends have both {node!r} and {str(node)!r}; give them one type")


def _of_pairs(pairs: Iterable[Any], directed: Directed) -> Converted:
    vertex_of: dict[Hashable, int] = {}

    def ends() -> Iterator[int]:
        for pair in pairs:
            try:
                u, v = pair
            except (TypeError, ValueError):
                raise ValueError(f"an edge must be a pair of nodes, not {pair!r}") from None
            yield vertex_of.setdefault(u, len(vertex_of))
            yield vertex_of.setdefault(v, len(vertex_of))

    all_ends = packed(ends())
    native = _native.Graph.from_pairs(len(vertex_of), all_ends, directed == "mutual")
    return Converted(
        native,
        list(vertex_of).__getitem__,
        is_ordered=False,
        has_only_named_nodes=True,
        looped=native.looped,
    )
