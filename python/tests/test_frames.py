"""Data frames, and directed graphs."""

import igraph
import networkx as nx
import pandas as pd
import polars as pl
import pytest
import rustworkx
from scipy import sparse

import maxclique

FROM, TO = ["a", "a", "b", "c"], ["b", "c", "c", "d"]
CELLS = {"d": [0, 0, 1, 1], "a": [1, 1, 1, 0], "b": [1, 1, 1, 0], "c": [1, 1, 1, 1]}
ARCS = [(0, 1), (1, 0), (0, 2), (1, 2), (2, 3)]

either_library = pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])


def cliques(graph, **keywords):
    return sorted(map(sorted, maxclique.maximal_cliques(graph, **keywords)))


@either_library
@pytest.mark.parametrize(
    ("data", "columns"),
    [
        ({"p": FROM, "q": TO}, None),
        ({"id": [1, 2, 3, 4], "target": TO, "source": FROM, "year": [1, 2, 3, 4]}, None),
        ({"x1": [0.5] * 4, "x2": [1.5] * 4, "ID1": FROM, "ID2": TO}, None),
        ({"buyer": FROM, "seller": TO, "amount": [1, 2, 3, 4]}, None),
        ({"kind": list("wxyz"), "buyer": FROM, "seller": TO}, ("buyer", 3)),
        ({"kind": list("wxyz"), "buyer": FROM, "seller": TO}, None),
        ({"query": FROM, "subject": TO, "start": [1, 2, 3, 4], "end": [7, 8, 9, 10]}, None),
        ({"factor": FROM, "target": TO, "source": ["db"] * 4}, None),
        ({"a": FROM, "b": TO}, None),
        ({"name": list("abcd"), **CELLS}, None),
        ({name: CELLS[name] for name in "abcd"}, None),
        ({name: list(map(bool, CELLS[name])) for name in "abcd"}, None),
    ],
)
def test_a_frame_is_a_table_of_edges_or_a_matrix(frame, data, columns):
    assert cliques(frame(data), columns=columns) == [["a", "b", "c"], ["c", "d"]]


def test_the_columns_of_a_matrix_are_matched_to_its_index_by_name():
    matrix = pd.DataFrame(CELLS, index=list("abcd"))
    assert cliques(matrix) == [["a", "b", "c"], ["c", "d"]]
    prices = pd.Series({"d": 5, "a": 1, "b": 1, "c": 1})
    assert maxclique.max_clique(matrix, prices).vertices == ["c", "d"]
    graph = nx.les_miserables_graph()
    assert cliques(nx.to_pandas_adjacency(graph)) == cliques(graph)
    assert cliques(nx.to_pandas_edgelist(graph)) == cliques(graph)


@either_library
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"p": ["a", None, "c"], "q": ["b", "c", "d"]}, "row 1: an edge needs two vertices"),
        ({"p": [1.0, 2.0, 3.0], "q": [2.0, 3.0, float("nan")]}, "row 2: an edge needs two"),
        ({"a": [0, 1, 1], "b": [1, 0, 1], "c": [1, 1, 0], "d": [1, 1, 1]}, "3 x 4 matrix"),
        ({"p": FROM, "q": [0.5, 0.25, 1.0, 2.0]}, r"columns=\('p', 'q'\)"),
        (
            {"p": list("aaabbbccc"), "q": list("abcabcabc"), "n": [0, 1, 0, 1, 0, 1, 0, 1, 0]},
            "above=0",
        ),
        ({"source": [1, 2, 3], "target": ["2", "3", "x"]}, "both 2 and '2'"),
        ({"a": [0, 1, 0], "c": [1, 0, 0], "e": [1, 0, 0]}, "directed=.*strict=True"),
    ],
)
def test_a_doubtful_frame_is_refused(frame, data, cause):
    with pytest.raises(ValueError, match=cause):
        maxclique.max_clique(frame(data), strict=cause.startswith("directed"))


def test_a_small_table_is_no_matrix_and_a_matrix_is_no_table():
    assert cliques(pd.DataFrame([(1, 2), (2, 3)])) == [[1, 2], [2, 3]]
    weighted = pd.DataFrame([(7, 8, 0.5), (8, 9, 0.5), (9, 6, 0.5)])
    assert cliques(weighted, directed="either") == [[6, 9], [7, 8], [8, 9]]
    upper = [[int(row < column) for column in range(4)] for row in range(4)]
    assert cliques(pd.DataFrame(upper, range(1, 5), list("abcd"))) == [list("abcd")]


def test_an_end_may_be_in_the_index():
    frame = pd.DataFrame({"source": FROM, "target": TO, "n": [3, 1, 2, 2], "k": [5, 7, 8, 9]})
    for index in ["source", ["source", "target"]]:
        assert cliques(frame.set_index(index)) == [["a", "b", "c"], ["c", "d"]]
    unnamed = frame.set_index(["source", "target"]).rename_axis([None, None])
    assert cliques(unnamed) == [["a", "b", "c"], ["c", "d"]]


def test_a_frames_own_values_come_back_in_the_order_that_they_appear():
    for nodes in [
        [9, 2, 5],
        [" a", "a", ""],
        ["# x", 'y,"z"', "1"],
        [(1, 2), (2, 1), (0,)],
        [2.0, 7.0, -3.0],
    ]:
        frame = pd.DataFrame({"source": nodes, "target": [*nodes[1:], nodes[0]]})
        assert repr(maxclique.max_clique(frame).vertices) == repr(nodes)


def test_a_label_beside_a_gap_is_a_node_without_edges():
    frame = pd.DataFrame({"source": [1, 2, 7], "target": [2, 3, None]})
    assert maxclique.max_independent_set(frame).vertices == [1, 3, 7]


def directed_forms(path):
    digraph = nx.DiGraph(ARCS)
    nx.write_graphml(digraph, path)
    in_rustworkx = rustworkx.PyDiGraph()
    in_rustworkx.extend_from_edge_list(ARCS)
    matrix = nx.to_numpy_array(digraph)
    frames = [pd.DataFrame(matrix), pd.DataFrame(ARCS), pl.DataFrame(ARCS, orient="row")]
    graphs = [digraph, nx.MultiDiGraph(ARCS + ARCS), igraph.Graph(ARCS, directed=True)]
    return [*graphs, in_rustworkx, matrix, sparse.csc_array(matrix), *frames, ARCS, path]


def test_every_kind_of_directed_graph_is_taken_on_request(tmp_path):
    for graph in directed_forms(tmp_path / "arcs.graphml"):
        assert cliques(graph, directed="either") == [[0, 1, 2], [2, 3]], graph
        assert cliques(graph, directed="mutual") == [[0, 1], [2], [3]], graph
    for undirected in (nx.Graph(ARCS), igraph.Graph(ARCS)):
        assert cliques(undirected, directed="mutual") == [[0, 1, 2], [2, 3]]
    with pytest.raises(ValueError, match='"either" or "mutual"'):
        maxclique.max_clique(ARCS, directed=True)
