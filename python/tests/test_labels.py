import igraph
import networkx as nx
import pytest

import maxclique


def test_a_node_with_a_weight_and_no_edge_is_added(tmp_path):
    (path := tmp_path / "pairs.txt").write_text("a b\n")
    for graph in [[("a", "b")], path]:
        with pytest.warns(UserWarning, match="'h', have a weight and no edge"):
            result = maxclique.max_independent_set(graph, weight={"a": 2, "b": 1, "h": 5})
        assert (result.vertices, result.weight) == (["a", "h"], 7)
    with pytest.warns(UserWarning, match="no edge"):
        assert maxclique.max_independent_set([(0, 2)], weight=[1, 5, 2]).weight == 7


def test_a_graph_that_declares_its_nodes_gains_none():
    assert maxclique.max_independent_set(nx.path_graph(2), weight={0: 1, 1: 2, 9: 5}).weight == 2


def test_an_attribute_gives_the_labels(tmp_path):
    graph = igraph.Graph.TupleList([("a", "b"), ("b", "c")])
    graph.write_graphml(str(path := tmp_path / "named.graphml"))
    assert maxclique.min_vertex_cover(graph).vertices == [1]
    for given in [graph, path]:
        assert maxclique.min_vertex_cover(given, label="name").vertices == ["b"]


def test_columns_choose_the_ends(tmp_path):
    (path := tmp_path / "pairs.csv").write_text("via,one,other\nx,a,b\ny,b,c\n")
    assert maxclique.min_vertex_cover(path, columns=("one", 3)).vertices == ["b"]


@pytest.mark.parametrize("make", [list, nx.Graph, igraph.Graph])
def test_loops_are_dropped_with_a_warning_or_conflict(make):
    graph = make([(0, 1), (1, 2), (2, 2)])
    with pytest.warns(UserWarning, match="loops"):
        assert maxclique.min_vertex_cover(graph).size == 1
    assert maxclique.min_vertex_cover(graph, loops="ignore").size == 1
    assert maxclique.min_vertex_cover(graph, loops="conflict").size == 2
    assert maxclique.max_clique(graph).size == 2
