"""Our answers against those of NetworkX and igraph."""

import itertools
import random

import igraph
import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import maxclique

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)

graphs = st.builds(
    nx.gnp_random_graph, st.integers(1, 24), st.floats(0, 1), st.integers(0, 1 << 32)
)


@seeded
@given(graphs)
def test_sizes_and_lists_agree_with_igraph(graph):
    theirs = igraph.Graph(len(graph), list(graph.edges))
    assert maxclique.clique_number(graph) == theirs.clique_number()
    assert maxclique.max_independent_set(theirs).size == theirs.independence_number()
    assert maxclique.min_vertex_cover(theirs).size == len(graph) - theirs.independence_number()
    assert sorted(maxclique.all_max_cliques(theirs)) == sorted(
        map(sorted, theirs.largest_cliques())
    )


@seeded
@given(graphs, st.sampled_from([(1, 3), (0, 100), (1, 1 << 56)]), st.integers())
def test_weights_agree_with_networkx(graph, weight_range, seed):
    draw = random.Random(seed)
    nx.set_node_attributes(graph, {node: draw.randint(*weight_range) for node in graph}, "weight")
    expected = nx.max_weight_clique(graph)[1]
    for nodes, weight in [
        maxclique.max_weight_clique(graph),
        nx.max_weight_clique(graph, backend="maxclique"),
    ]:
        assert all(graph.has_edge(*pair) for pair in itertools.combinations(nodes, 2))
        assert weight == sum(graph.nodes[node]["weight"] for node in nodes) == expected
        assert isinstance(weight, int)


def test_the_backend_sees_each_change_and_does_not_warn():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, 1, "weight")
    assert nx.max_weight_clique(graph, backend="maxclique")[1] == 2
    graph.nodes[0]["weight"] = 7.5
    assert nx.max_weight_clique(graph, backend="maxclique") == ([0, 1], 8.5)
    assert nx.max_weight_clique(graph, None, backend="maxclique")[1] == 2


def test_the_drop_in_fails_as_networkx_does():
    for function in [nx.max_weight_clique, maxclique.max_weight_clique]:
        assert function(nx.Graph()) == ([], 0)
        with pytest.raises(KeyError):
            function(nx.path_graph(2))
        with pytest.raises(nx.NetworkXNotImplemented):
            function(nx.DiGraph([(0, 1)]), None)


def test_a_clique_far_deeper_than_the_recursion_limit():
    assert maxclique.clique_number(igraph.Graph.Full(1500)) == 1500


def test_a_target_is_reached_or_impossible():
    statuses = [maxclique.max_clique(nx.cycle_graph(5), target=size).status for size in (2, 3)]
    assert statuses == ["target-reached", "target-impossible"]


def test_solutions_near_the_optimum_are_counted_and_listed():
    path = [("a", "b"), ("b", "c")]
    assert maxclique.count_optima(path) == 2
    covers = maxclique.count_optima(path, "vertex-cover", within=1)
    assert (covers, list(covers.by_value.items())) == (4, [(1, 1), (2, 3)])
    weights = {"a": 0.1, "b": 0.3, "c": 0.2}
    sets = maxclique.count_optima(path, "independent-set", 0.1, weight=weights)
    assert sets.by_value == {0.3: 2, 0.2: 1}
    listed = maxclique.all_max_independent_sets(path, within=1)
    assert sorted(listed) == [["a"], ["a", "c"], ["b"], ["c"]]

    edges = [(2 * edge, 2 * edge + 1) for edge in range(100)]
    many = maxclique.count_optima(edges, problem="independent-set", within=1)
    assert many.by_value == {100: 2**100, 99: 100 * 2**99}
    with pytest.raises(ValueError, match="within"):
        maxclique.count_optima(path, within=-1)
    with pytest.raises(ValueError, match="independent-set"):
        maxclique.count_optima(path, "set")
    with pytest.raises(TimeoutError):
        maxclique.count_optima(edges, within=1, time_limit=0)
