"""Turns the caller's graph into the solver's.

No graph library is imported: an object of one can only exist once the caller has imported it.
"""

import os
import sys
from array import array
from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from itertools import accumulate, chain
from numbers import Integral
from typing import Any

from . import _native
from ._arrays import of_array, of_sparse_matrix
from ._converted import Converted, packed
from ._pairs import is_grid, kept, of_grid, of_mapping, of_pairs
from ._reading import Reading
from ._tables import of_frame, read


def is_path(graph: object) -> bool:
    return isinstance(graph, str | os.PathLike)


def is_from(graph: object, module: str, *classes: str) -> bool:
    library = sys.modules.get(module)
    return any(isinstance(graph, getattr(library, name, ())) for name in classes)


def refuse_as_networkx_does(graph: Any) -> None:
    if is_from(graph, "networkx", "DiGraph"):
        raise sys.modules["networkx"].NetworkXNotImplemented("not implemented for directed type")


def convert(graph: Any, reading: Reading, weight_in_file: str | None = None) -> Converted:
    if is_path(graph):
        converted = read(graph, weight_in_file, reading)
    elif is_from(graph, "pandas", "DataFrame") or is_from(graph, "polars", "DataFrame"):
        converted = _labelled(of_frame(graph, reading), reading.label)
    elif (reading.columns, reading.format, reading.header) != (None, None, None):
        raise TypeError("columns, format and header are for a data frame, or the path of a table")
    else:
        converted = _labelled(_of_object(graph, reading), reading.label)
    return with_stated_nodes(replace(converted, reading=reading), is_path(graph))


def _labelled(converted: Converted, label: str | None) -> Converted:
    if label is None:
        return converted
    if converted.attribute is None:
        raise TypeError("this kind of graph has no attributes to take labels from")
    labels = converted.attribute(label)
    if len(set(labels)) < len(labels):
        raise ValueError(f"two nodes have the same {label!r}, so it cannot give the labels")
    return replace(converted, node=labels.__getitem__)


def with_stated_nodes(converted: Converted, is_file: bool) -> Converted:
    """Those come first, in their own order, so a sequence of weights can follow it."""
    stated = converted.reading.nodes
    if stated is None:
        return converted
    is_count = isinstance(stated, Integral)
    given = range(int(stated)) if isinstance(stated, int | Integral) else stated
    # A file does not say whether its labels are numbers or text.
    key = str if is_file else lambda node: node
    own = {key(node): (vertex, node) for vertex, node in enumerate(converted.index.nodes)}
    found = [(own.pop(key(node), (None,))[0], node) for node in dict.fromkeys(given)]
    if own and is_count:
        other = next(iter(own.values()))[1]
        converted.reading.doubt(
            f"nodes={stated} means range({stated}), which lacks the node {other!r}"
        )
    order = [*found, *own.values()]
    converted.native.reorder([vertex for vertex, _ in order], len(order))
    place = {vertex: new for new, (vertex, _) in enumerate(order)}
    old_attribute = converted.attribute

    def attribute(name: str) -> list[Any]:
        values = old_attribute(name) if old_attribute else []
        for vertex, node in order:
            if vertex is None:
                raise KeyError(f"node {node!r} has no attribute {name!r}")
        return [values[vertex] for vertex in place if vertex is not None]

    return replace(
        converted,
        node=[node for _, node in order].__getitem__,
        attribute=old_attribute and attribute,
        is_ordered=converted.is_ordered or not own,
        skips_numbers=False,
        looped=sorted(place[vertex] for vertex in converted.looped),
    )


def _of_object(graph: Any, reading: Reading) -> Converted:
    if is_from(graph, "networkx", "Graph"):
        return _of_networkx(graph, reading)
    if is_from(graph, "igraph", "Graph"):
        return _of_igraph(graph, reading)
    if is_from(graph, "rustworkx", "PyGraph", "PyDiGraph"):
        return _of_rustworkx(graph, reading)
    if is_from(graph, "scipy.sparse", "spmatrix", "sparray"):
        return of_sparse_matrix(graph, reading)
    if is_from(graph, "numpy", "ndarray"):
        return of_array(graph, reading)
    if is_from(graph, "polars", "LazyFrame"):
        raise TypeError("a lazy frame has no rows yet; pass frame.collect()")
    # The edges of a NetworkX graph are a mapping too, but also a set.
    if isinstance(graph, Mapping) and not isinstance(graph, Set):
        return of_mapping(graph, reading)
    if isinstance(graph, bytes) or not isinstance(graph, Iterable):
        raise TypeError(
            f"expected a graph, an adjacency matrix, pairs or a path, not {type(graph).__name__}"
        )
    return of_grid(graph, reading) if is_grid(graph) else of_pairs(graph, reading)


def _is_mutual(is_directed: bool, reading: Reading) -> bool:
    if is_directed and reading.directed is None:
        raise ValueError(
            'the graph is directed; pass directed="either" to make an edge of any arc, '
            'or directed="mutual" to make one only of two opposite arcs'
        )
    return is_directed and reading.directed == "mutual"


def _attribute_of(nodes: Iterable[tuple[Any, Any]], name: str) -> list[Any]:
    values = []
    for node, data in nodes:
        if not isinstance(data, Mapping) or name not in data:
            raise KeyError(f"node {node!r} has no attribute {name!r}")
        values.append(data[name])
    return values


def _of_networkx(graph: Any, reading: Reading) -> Converted:
    is_mutual = _is_mutual(graph.is_directed(), reading)
    nodes, adjacency = list(graph), dict(graph.adjacency())
    vertex_of = {node: vertex for vertex, node in enumerate(nodes)}
    if graph.is_directed() or reading.has_threshold:
        edges = kept(graph.edges(data=True), reading) if reading.has_threshold else graph.edges()
        ends = packed(map(vertex_of.__getitem__, chain.from_iterable(edges)))
        native = _native.Graph.from_pairs(len(nodes), ends, is_mutual)
        looped = native.looped
    else:
        rows = [adjacency[node] for node in nodes]
        starts = array("Q", accumulate(map(len, rows), initial=0)).tobytes()
        columns = packed(map(vertex_of.__getitem__, chain.from_iterable(rows)))
        native = _native.Graph.from_rows(starts, columns)
        looped = [vertex for vertex, node in enumerate(nodes) if node in rows[vertex]]
    return Converted(
        native,
        nodes.__getitem__,
        lambda name: _attribute_of(graph.nodes(data=True), name),
        looped=looped,
    )


def _of_igraph(graph: Any, reading: Reading) -> Converted:
    is_mutual, edges = _is_mutual(graph.is_directed(), reading), graph.get_edgelist()
    if reading.has_threshold:
        edges = kept(((*edge.tuple, edge.attributes()) for edge in graph.es), reading)
    native = _native.Graph.from_pairs(graph.vcount(), packed(chain.from_iterable(edges)), is_mutual)
    return Converted(native, int, graph.vs.__getitem__, looped=native.looped)


def _of_rustworkx(graph: Any, reading: Reading) -> Converted:
    is_mutual = _is_mutual(is_from(graph, "rustworkx", "PyDiGraph"), reading)
    # Removing nodes leaves gaps among the indices.
    indices = list(graph.node_indices())
    vertex_of = {index: vertex for vertex, index in enumerate(indices)}
    edges = (
        kept(graph.weighted_edge_list(), reading) if reading.has_threshold else graph.edge_list()
    )
    ends = packed(map(vertex_of.__getitem__, chain.from_iterable(edges)))
    native = _native.Graph.from_pairs(len(indices), ends, is_mutual)
    return Converted(
        native,
        indices.__getitem__,
        lambda name: _attribute_of(zip(indices, graph.nodes(), strict=True), name),
        looped=native.looped,
    )
