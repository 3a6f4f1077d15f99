"""Lists of maximal and of optimal sets, and fixed nodes."""

import gc
import itertools
import json
import os
import random
import subprocess
import sys
from collections import Counter

import igraph
import networkx as nx
import pytest

import maxclique

TRIPLES = nx.complete_multipartite_graph(*[3] * 40)


def as_sets(lists):
    return sorted(map(sorted, lists))


def seeded_graph(seed):
    rng = random.Random(seed)
    igraph.set_random_number_generator(rng)
    n = rng.choice([rng.randint(1, 40), rng.randint(40, 400)])
    return rng.choice(
        [
            lambda: igraph.Graph.Erdos_Renyi(n, rng.random() * min(1, 40 / n)),
            lambda: igraph.Graph.Barabasi(n, rng.randint(1, 15)),
            lambda: igraph.Graph.GRG(n, rng.random() * min(1, (20 / n) ** 0.5)),
        ]
    )()


def test_counts_by_size_agree_with_igraph():
    for seed in range(int(os.environ.get("MAXCLIQUE_GRAPHS", 300))):
        graph = seeded_graph(seed)
        expected = Counter(map(len, graph.maximal_cliques()))
        for threads in (1, 2, 7):
            found = maxclique.maximal_cliques(graph, threads=threads)
            assert Counter(map(len, found)) == expected, seed


def test_the_backend_finds_the_cliques_of_networkx():
    graph = nx.les_miserables_graph()
    for nodes in (None, ["Valjean"], ["Valjean", "Javert"]):
        ours = nx.find_cliques(graph, nodes, backend="maxclique")
        assert as_sets(ours) == as_sets(nx.find_cliques(graph, nodes))
    with pytest.raises(ValueError, match="'Napoleon' and 'Valjean' are not adjacent"):
        list(nx.find_cliques(graph, ["Valjean", "Napoleon"], backend="maxclique"))
    with pytest.raises(nx.NetworkXNotImplemented):
        list(nx.find_cliques(nx.DiGraph(graph), backend="maxclique"))
    assert list(nx.find_cliques(nx.Graph(), backend="maxclique")) == []


def test_independent_sets_are_the_cliques_of_the_complement():
    graph = nx.gnp_random_graph(25, 0.3, seed=1)
    maximal = as_sets(nx.find_cliques(nx.complement(graph)))
    assert as_sets(maxclique.maximal_independent_sets(graph)) == maximal
    largest = [nodes for nodes in maximal if len(nodes) == max(map(len, maximal))]
    assert as_sets(maxclique.maximal_independent_sets(graph, min_size=len(largest[0]))) == largest
    assert as_sets(maxclique.all_max_independent_sets(graph)) == largest
    covers = as_sets(set(graph) - set(nodes) for nodes in largest)
    assert as_sets(maxclique.all_min_vertex_covers(graph)) == covers


def test_an_endless_list_can_be_dropped_or_timed_out():
    assert len(list(itertools.islice(maxclique.maximal_cliques(TRIPLES), 5))) == 5
    with pytest.raises(TimeoutError):
        sum(1 for _ in maxclique.maximal_cliques(TRIPLES, time_limit=0.05))


def test_fixed_nodes_are_the_callers_own():
    path = [("a", "b"), ("b", "c"), ("c", "d")]
    assert maxclique.max_clique(path, include=["d"]).vertices == ["c", "d"]
    assert maxclique.max_independent_set(path, exclude={"a"}).vertices == ["b", "d"]
    assert maxclique.min_vertex_cover(path, include=iter("a")).vertices == ["a", "c"]
    assert list(maxclique.all_max_cliques(path, include=["b"], exclude=["a"])) == [["b", "c"]]
    with pytest.raises(ValueError, match="'e', which is not a node"):
        maxclique.max_clique(path, include=["e"])
    with pytest.raises(TypeError, match="a collection of nodes"):
        maxclique.max_clique(path, include="ab")


def test_each_agrees_with_networkx():
    graphs = nx.graph_atlas_g()[1:]
    lines = b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs)
    command = [sys.executable, "-m", "maxclique", "solve", "-", "--each", "--json"]
    answers = map(json.loads, subprocess.check_output(command, input=lines).splitlines())
    for graph, answer in zip(graphs, answers, strict=True):
        assert answer["size"] == nx.max_weight_clique(graph, None)[1]
        assert answer["vertices"] in as_sets(nx.find_cliques(graph))


@pytest.mark.parametrize("is_enabled", [True, False])
def test_a_list_leaves_the_cycle_collector_as_it_was(is_enabled):
    (gc.enable if is_enabled else gc.disable)()
    try:
        cliques = list(maxclique.maximal_cliques(nx.complete_multipartite_graph(*[3] * 11)))
        assert gc.isenabled() == is_enabled
    finally:
        gc.enable()
    assert len(cliques) == len(set(map(frozenset, cliques))) == 3**11


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the system cannot fork")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_an_iterator_that_a_child_inherits_raises():
    cliques = maxclique.maximal_cliques(nx.gnp_random_graph(200, 0.8, 1))
    next(cliques)
    child = os.fork()
    if child == 0:
        try:
            for _ in cliques:
                pass
        except RuntimeError as error:
            os._exit(7 if "fork" in str(error) else 1)
        finally:
            os._exit(1)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 7
    assert next(cliques)
