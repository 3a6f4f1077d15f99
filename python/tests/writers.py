"""Writes a graph through the real libraries, with their default options and their usual others."""

import json
from dataclasses import dataclass
from functools import partial

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.io


@dataclass(frozen=True)
class Writer:
    name: str
    extension: str
    write: object
    is_default: bool = False
    # Whether the file has the labels, or only numbers them from this.
    first_number: int | None = None
    has_isolated: bool = False
    needs_numbers: bool = False
    needs_ascii: bool = False
    # Makes the data frame that the file is written from, if there is one.
    frame: object = None
    # Whether the reader may put the vertices in another order than that of their numbers.
    may_reorder: bool = False


def to_igraph(graph):
    index = {node: position for position, node in enumerate(graph)}
    copy = igraph.Graph(len(graph), [(index[u], index[v]) for u, v in graph.edges])
    copy.vs["name"] = [str(node) for node in graph]
    if nx.is_weighted(graph):
        copy.es["weight"] = [weight for _, _, weight in graph.edges(data="weight")]
    return copy


def with_igraph(method, **options):
    return lambda graph, path: getattr(to_igraph(graph), method)(str(path), **options)


def as_json(make):
    return lambda graph, path: path.write_text(json.dumps(make(graph)))


def edge_frame(graph, names=("source", "target", "weight")):
    frame = nx.to_pandas_edgelist(graph)
    frame.columns = list(names)[: len(frame.columns)]
    return frame


def as_csv(make, **options):
    return lambda graph, path: make(graph).to_csv(path, **options)


def as_declared(declare):
    """An edge list below some lines that say what its vertices are."""

    def write(graph, path):
        graph = nx.convert_node_labels_to_integers(graph)
        lines = [declare(graph), *nx.generate_edgelist(graph, data=False), ""]
        path.write_text("\n".join(lines))

    return write


def as_text(make, **options):
    return lambda graph, path: np.savetxt(path, make(graph), **options)


def as_market(make, **options):
    def write(graph, path):
        with path.open("wb") as file:
            scipy.io.mmwrite(file, make(graph), **options)

    return write


def edge_array(graph):
    return np.array(list(graph.edges))


def networkx_writers():
    yield Writer("edgelist", "edgelist", nx.write_edgelist, True)
    yield Writer("weighted edgelist", "edgelist", nx.write_weighted_edgelist, True)
    for delimiter, extension in [(" ", "txt"), (",", "csv"), ("\t", "tsv"), (";", "csv")]:
        for data in [True, False, ["weight"]]:
            write = partial(nx.write_edgelist, delimiter=delimiter, data=data)
            yield Writer(f"edgelist {delimiter!r} {data}", extension, write)
        write = partial(nx.write_adjlist, delimiter=delimiter)
        yield Writer(f"adjlist {delimiter!r}", "adjlist", write, delimiter == " ", None, True)
    yield Writer("multiline", "adjlist", nx.write_multiline_adjlist, True, None, True)
    for name, extension, write in [
        ("gml", "gml", nx.write_gml),
        ("graphml", "graphml", nx.write_graphml),
        ("gexf", "gexf", nx.write_gexf),
        ("pajek", "net", nx.write_pajek),
        ("node-link", "json", as_json(partial(nx.node_link_data, edges="links"))),
        ("node-edge", "json", as_json(partial(nx.node_link_data, edges="edges"))),
        ("adjacency", "json", as_json(nx.adjacency_data)),
        ("cytoscape", "cyjs", as_json(nx.cytoscape_data)),
    ]:
        yield Writer(name, extension, write, True, None, True)
    for name, extension, write in [
        ("graph6", "g6", nx.write_graph6),
        ("sparse6", "s6", nx.write_sparse6),
    ]:
        for header in [True, False]:
            numbered = partial(with_numbers, partial(write, header=header))
            yield Writer(f"{name} {header}", extension, numbered, header, 0, True)


def with_numbers(write, graph, path):
    write(nx.convert_node_labels_to_integers(graph), path)


def igraph_writers():
    yield Writer("igraph edgelist", "edges", with_igraph("write_edgelist"), True, 0)
    yield Writer("igraph ncol", "ncol", with_igraph("write_ncol"), True, needs_ascii=True)
    yield Writer("igraph lgl", "lgl", with_igraph("write_lgl"), True, None, True, needs_ascii=True)
    yield Writer("igraph gml", "gml", with_igraph("write_gml"), True, 0, True)
    yield Writer("igraph graphml", "graphml", with_igraph("write_graphml"), True, 0, True)
    yield Writer("igraph graphmlz", "graphmlz", with_igraph("write_graphmlz"), True, 0, True)
    yield Writer("igraph pajek", "net", with_igraph("write_pajek"), True, 1, True)
    yield Writer("igraph dot", "dot", with_igraph("write_dot"), True, None, True)
    yield Writer("igraph adjacency", "txt", with_igraph("write_adjacency"), True, 0, True)
    frame = as_csv(lambda graph: to_igraph(graph).get_edge_dataframe())
    yield Writer("igraph frame", "csv", frame, True, 0)


def pandas_writers():
    headers = [("source", "target", "weight"), ("u", "v", "w"), ("node1", "node2", "score")]
    headers += [("person", "friend", "years"), ("откуда", "куда", "вес"), ("起点", "终点", "权重")]
    for names in headers:
        frame = partial(edge_frame, names=names)
        yield Writer(f"frame {names}", "csv", as_csv(frame), True, frame=frame)
        yield Writer(f"frame {names} no index", "csv", as_csv(frame, index=False))
    for options in [
        {"header": False},
        {"header": False, "index": False},
        {"sep": "\t"},
        {"sep": ";", "decimal": ","},
        {"sep": " "},
        {"quoting": 1},
        {"index_label": "edge_id"},
        {"encoding": "utf-16", "index": False},
    ]:
        yield Writer(f"frame {options}", "csv", as_csv(edge_frame, **options))
    unnamed = partial(edge_frame, names=range(3))
    yield Writer("unnamed frame", "csv", as_csv(unnamed), True, frame=unnamed)
    yield Writer(
        "printed frame", "txt", lambda graph, path: path.write_text(edge_frame(graph).to_string())
    )
    yield Writer(
        "records", "json", lambda graph, path: edge_frame(graph).to_json(path, orient="records")
    )
    for options in [
        {},
        {"sep": "\t"},
        {"sep": " "},
        {"index_label": "node"},
        {"index_label": False},
        {"index": False},
        {"header": False},
    ]:
        for kind in [float, int]:
            frame = partial(adjacency_frame, kind=kind)
            name, write = f"matrix frame {options} {kind}", as_csv(frame, **options)
            yield Writer(name, "csv", write, not options, None, True, frame=frame)
    gaps = partial(nx.to_pandas_adjacency, nonedge=np.nan)
    yield Writer("matrix frame with gaps", "csv", as_csv(gaps), False, None, True, frame=gaps)
    for columns in [["kind", "buyer", "seller"], ["query", "subject", "start", "end"]]:
        frame = partial(with_other_columns, columns=columns)
        yield Writer(f"frame {columns}", "csv", as_csv(frame, index=False), frame=frame)


def with_other_columns(graph, columns):
    edges = nx.to_pandas_edgelist(graph)
    rows = pd.Series(range(len(edges)))
    data = {"kind": "sale", "start": 10**6 + rows % 7, "end": 10**6 + 5 + rows % 11}
    data |= dict.fromkeys(["buyer", "query"], edges.source)
    data |= dict.fromkeys(["seller", "subject"], edges.target)
    return pd.DataFrame({name: data[name] for name in columns})


def declaring_writers():
    for name, declare in [
        ("counts", lambda graph: f"{len(graph)} {graph.size()}"),
        ("count", lambda graph: f"{len(graph)}\n{graph.size()}"),
        ("SNAP", lambda graph: f"# Nodes: {len(graph)} Edges: {graph.size()}"),
        ("list", lambda graph: "\n".join(map(str, graph))),
    ]:
        write = as_declared(declare)
        yield Writer(f"declared by {name}", "txt", write, False, 0, True, may_reorder=True)


def adjacency_frame(graph, kind):
    frame = nx.to_pandas_adjacency(graph)
    return frame if kind is float else pd.DataFrame(frame != 0, dtype=int)


def array_writers():
    for options in [
        {},
        {"fmt": "%g"},
        {"fmt": "%.2f", "delimiter": ","},
        {"delimiter": "\t"},
        {"header": "my graph"},
    ]:
        yield Writer(
            f"matrix {options}", "txt", as_text(nx.to_numpy_array, **options), not options, 0, True
        )
        write = as_text(edge_array, **options)
        yield Writer(f"edge array {options}", "txt", write, not options, needs_numbers=True)
    upper = as_text(lambda graph: np.triu(nx.to_numpy_array(graph)), fmt="%g")
    yield Writer("upper triangle", "txt", upper, False, 0, True)
    # Two edges on their side are, byte for byte, a plain list of two others.
    transposed = as_text(
        lambda graph: edge_array(graph) if graph.size() == 2 else edge_array(graph).T, fmt="%d"
    )
    yield Writer("edge index", "txt", transposed, needs_numbers=True)
    yield Writer("market", "mtx", as_market(nx.to_scipy_sparse_array), True, 1, True)
    yield Writer("market array", "mtx", as_market(nx.to_numpy_array), True, 1, True)
    for options in [{"field": "pattern"}, {"symmetry": "general"}, {"comment": "my graph"}]:
        write = as_market(nx.to_scipy_sparse_array, **options)
        yield Writer(f"market {options}", "mtx", write, False, 1, True)


WRITERS = [
    *networkx_writers(),
    *igraph_writers(),
    *pandas_writers(),
    *array_writers(),
    *declaring_writers(),
]
