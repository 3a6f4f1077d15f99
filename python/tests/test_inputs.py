"""Each kind of graph and of weight, and what is refused."""

from fractions import Fraction

import igraph
import networkx as nx
import numpy as np
import pytest
import rustworkx
from scipy import sparse

import maxclique

PAIRS = [(0, 1), (1, 2), (1, 3), (2, 3), (3, 4), (4, 4), (2, 1)]
MATRIX = nx.to_numpy_array(nx.Graph(PAIRS))


def with_stored_zeros():
    matrix = sparse.csr_array(MATRIX + 2 * (MATRIX == 0))
    matrix.data[matrix.data == 2] = 0
    return matrix


def as_rustworkx():
    graph = rustworkx.PyGraph()
    graph.extend_from_edge_list(PAIRS)
    return graph


@pytest.mark.parametrize(
    "graph",
    [
        PAIRS,
        np.array(PAIRS[::-1]),
        nx.Graph(PAIRS).edges,
        nx.MultiGraph(PAIRS),
        nx.Graph([*PAIRS, (1, 5), (2, 5), (3, 5)]).subgraph(range(5)),
        igraph.Graph(PAIRS),
        as_rustworkx(),
        MATRIX,
        np.triu(MATRIX).astype(bool),
        sparse.csr_matrix(MATRIX),
        sparse.csc_array(np.tril(MATRIX)),
        sparse.coo_array(MATRIX),
        sparse.lil_array(MATRIX),
        np.array(PAIRS).T,
        np.array(PAIRS, dtype="uint8"),
        np.ma.masked_less(np.where(MATRIX > 0, 0.9, 0.1), 0.5),
        MATRIX.astype(int).tolist(),
        list(zip(*PAIRS, strict=True)),
        nx.to_dict_of_lists(nx.Graph(PAIRS)),
        nx.to_dict_of_dicts(nx.Graph(PAIRS)),
    ],
)
def test_each_kind_of_graph(graph):
    assert sorted(maxclique.max_clique(graph).vertices) == [1, 2, 3]
    for weight in [
        [9, 1, 1, 1, 1],
        np.array([9.0, 1, 1, 1, 1]),
        lambda node: 9 if node == 0 else Fraction(1),
    ]:
        result = maxclique.max_clique(graph, weight)
        assert (sorted(result.vertices), result.weight, result.bound) == ([0, 1], 10, 10)


def test_two_pairs_that_look_like_a_matrix_get_a_warning():
    with pytest.warns(UserWarning, match="2 x 2"):
        maxclique.max_clique(np.array([[0, 1], [2, 3]]))


def test_entries_that_cancel_are_no_edge():
    matrix = sparse.csr_array(([1, -1, 1, -1], [1, 1, 0, 0], [0, 2, 4]), shape=(2, 2))
    assert maxclique.max_clique(matrix).size == 1
    assert matrix.nnz == 4


@pytest.mark.parametrize("scale", [1, -3, 10**12, 2.0])
def test_an_array_of_pairs_is_its_list(scale):
    pairs = np.random.default_rng(1).integers(40, size=(200, 2)) * scale
    of_array, of_list = (
        maxclique.max_clique(each, reproducible=True) for each in (pairs, pairs.tolist())
    )
    assert repr(of_array.vertices) == repr(of_list.vertices)


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (np.array([[1, 0.9, 0.1], [0.9, 1, 0.2], [0.1, 0.2, 1]]), "above="),
        (with_stored_zeros(), "below="),
        (np.array([[0, 1], [1, 9], [0, 9]]), "nodes="),
        ({"source": ["a", "b"], "target": ["b", "c"]}, "data frame"),
    ],
)
def test_a_doubt_is_a_warning_at_the_callers_line_or_with_strict_an_error(graph, cause):
    with pytest.warns(UserWarning, match=cause) as caught:
        maxclique.max_independent_set(graph)
    assert caught[0].filename == __file__
    with pytest.raises(ValueError, match=cause):
        maxclique.max_independent_set(graph, strict=True)


def test_stated_nodes_exist_without_an_edge(tmp_path):
    pairs = [(3, 1), (1, 0), (0, 3)]
    (tmp_path / "pairs.txt").write_text("3 1\n1 0\n0 3\n")
    for graph in [pairs, np.array(pairs), nx.Graph(pairs), tmp_path / "pairs.txt"]:
        assert maxclique.max_independent_set(graph, [1, 5, 1, 1, 1], nodes=5).vertices == [1, 2, 4]
        assert maxclique.max_independent_set(graph, nodes=["x", 1]).size == 2
        with pytest.warns(UserWarning, match="lacks the node 3"):
            maxclique.max_independent_set(graph, nodes=3)


def test_the_callers_own_nodes_come_back():
    a, b = object(), ("b", 1)
    assert maxclique.max_clique(nx.Graph([(a, b)])).vertices == [a, b]
    assert maxclique.max_clique(iter([(a, b)])).vertices == [a, b]


def test_attributes_of_igraph_and_rustworkx():
    theirs = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"mass": [1, 1, 3]})
    assert maxclique.max_clique(theirs, "mass").vertices == [1, 2]
    graph = rustworkx.PyGraph()
    graph.add_nodes_from({"mass": mass} for mass in [9, 1, 1, 3])
    graph.extend_from_edge_list([(0, 1), (1, 2), (2, 3)])
    graph.remove_node(0)
    assert maxclique.max_clique(graph, "mass").vertices == [2, 3]


def test_a_file_has_its_labels_its_weights_and_its_warnings(tmp_path):
    path = tmp_path / "graph.clq"
    path.write_text("p edge 3 1\nn 1 1\nn 2 1\nn 3 5\ne 1 2\n")
    assert maxclique.max_clique(path).vertices == [1, 2]
    assert maxclique.max_weight_clique(str(path)) == ([3], 5)
    path.write_text("p edge 3 5\ne 1 2\n")
    with pytest.warns(UserWarning, match="5"):
        maxclique.max_clique(path)
    (tmp_path / "names.csv").write_text("source,target\nAda,Bo\nBo,Cy\n")
    assert maxclique.max_clique(tmp_path / "names.csv", {"Ada": 1, "Bo": 1, "Cy": 2}).vertices == [
        "Bo",
        "Cy",
    ]


@pytest.mark.parametrize(
    ("graph", "options", "error", "words"),
    [
        (7, {}, TypeError, "not int"),
        ({0: 1}, {}, TypeError, "neighbours of 0"),
        (PAIRS, {"abov": 1}, TypeError, "abov"),
        (PAIRS, {"above": 1}, ValueError, "two nodes and a value"),
        (nx.Graph(PAIRS), {"above": 1}, ValueError, "no value"),
        (MATRIX, {"absolute": True}, ValueError, "need above="),
        (MATRIX, {"above": 2, "below": 1}, ValueError, "no value is both"),
        (MATRIX, {"nodes": "abc"}, TypeError, "nodes"),
        ([(0, 1, 2)], {}, ValueError, "pair"),
        ("no such file", {}, FileNotFoundError, "no such file"),
        (__file__, {"weight": "mass"}, ValueError, "test_inputs"),
        (nx.DiGraph(PAIRS), {}, ValueError, "directed"),
        (igraph.Graph(PAIRS, directed=True), {}, ValueError, "directed"),
        (np.ones((3, 4)), {}, ValueError, "square"),
        (np.roll(np.eye(3), 1, axis=0), {}, ValueError, "symmetric"),
        (np.full((3, 3), np.nan), {}, ValueError, "NaN"),
        (MATRIX, {"weight": "mass"}, TypeError, "no attributes"),
        (MATRIX, {"weight": [1]}, ValueError, "1 weights for 5"),
        ([("a", "b")], {"weight": [1, 2]}, ValueError, "mapping"),
        ([("a", "b")], {"weight": {"a": 1, "b": float("inf")}}, ValueError, "'b' is not finite"),
        ([("a", "b")], {"weight": {"a": 1, "b": "2"}}, TypeError, "'b' is not a number"),
        ([(0, 1)], {"weight": [1 << 62, 1 << 62]}, ValueError, "63 bits"),
        ([(0, 1)], {"weight": [1 << 70, 1]}, ValueError, "63 bits"),
        (PAIRS, {"threads": 0}, ValueError, "threads"),
        (PAIRS, {"time_limit": float("nan")}, ValueError, "time_limit"),
        (PAIRS, {"target": float("nan")}, ValueError, "target"),
    ],
)
def test_bad_input_raises_an_ordinary_exception(graph, options, error, words):
    with pytest.raises(error, match=words):
        maxclique.max_clique(graph, **options)
