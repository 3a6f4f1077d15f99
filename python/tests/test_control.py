"""A graph that is converted once, groups, and the keywords that steer a run."""

import gc
import os
import weakref
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import maxclique
from maxclique import Graph

GROUPS = [[0, 1, 2], [2, 3]]
INCIDENCE = np.array([[1, 1, 1, 0, 0], [0, 0, 1, 1, 0]])
WEIGHTS = [7, 1, 6, 2, 4]


@pytest.fixture(scope="module")
def hard():
    return Graph(nx.gnp_random_graph(500, 0.9, seed=1))


def test_every_form_of_groups_gives_the_same_graph():
    sets = [{"car"}, {"car"}, {"car", "van"}, {"van"}, set()]
    for graph in [
        Graph.from_groups(GROUPS, WEIGHTS, nodes=5),
        Graph.from_groups(map(iter, GROUPS), WEIGHTS.__getitem__, nodes=range(5)),
        Graph.from_groups(dict(enumerate(GROUPS)), np.array(WEIGHTS), nodes=5),
        Graph.from_groups(INCIDENCE, WEIGHTS),
        Graph.from_groups(scipy.sparse.csc_array(INCIDENCE), WEIGHTS),
        Graph.from_sets(sets, WEIGHTS),
        Graph.from_sets(dict(enumerate(sets)), dict(enumerate(WEIGHTS))),
        Graph.from_sets(pd.Series(sets), WEIGHTS),
        Graph.from_sets(scipy.sparse.csr_matrix(INCIDENCE.T), WEIGHTS),
    ]:
        top = [(each.vertices, each.weight) for each in maxclique.top_independent_sets(graph, 9)]
        assert top == [([0, 3, 4], 13), ([2, 4], 10), ([1, 3, 4], 7)]
        assert (graph.nodes, len(graph), maxclique.clique_number(graph)) == ([0, 1, 2, 3, 4], 5, 3)
        assert len(list(maxclique.maximal_independent_sets(graph))) == 3
    assert maxclique.max_set_packing(sets, WEIGHTS, 1, exclude=[0]).vertices == [2, 4]


def test_what_only_looks_like_groups_is_refused():
    for groups in ["abc", ["ab", "bc"], [1, 2], pd.DataFrame({"bid": [1], "lot": [2]})]:
        for make in (Graph.from_groups, Graph.from_sets):
            with pytest.raises(TypeError):
                make(groups)
    with pytest.warns(UserWarning, match="tolist"):
        Graph.from_groups(np.array([[0, 1, 2], [2, 3, 4]]))


def test_threads_share_a_graph_and_each_has_its_own_weights():
    graph = Graph(nx.empty_graph(40), weight=[1] * 40)

    def heaviest(node):
        return maxclique.max_clique(graph, [2 if other == node else 1 for other in range(40)])

    with ThreadPoolExecutor(8) as pool:
        assert [each.vertices for each in pool.map(heaviest, range(40))] == [[n] for n in range(40)]
    assert maxclique.max_clique(graph).weight == 1
    with pytest.raises(TypeError, match="already read"):
        maxclique.max_clique(graph, above=0.5)


def test_a_gap_stops_a_hard_search(hard):
    result = maxclique.max_clique(hard, gap=4)
    assert result.status == "gap-reached"
    assert result.size < result.bound <= 5 * result.size
    with pytest.raises(ValueError, match="gap"):
        maxclique.max_clique(hard, gap=-1)


def test_a_start_is_kept_or_repaired(hard):
    good = maxclique.max_clique(hard, target=52)
    for start in (good, iter(good.vertices)):
        assert maxclique.max_clique(hard, time_limit=0, start=start).size >= good.size
    for start, warning in [(range(500), "repaired"), ([0, "ada"], "such as 'ada'")]:
        with pytest.warns(UserWarning, match=warning):
            maxclique.max_clique(hard, time_limit=0, start=start)


def test_on_solution_sees_results_and_can_stop_at_one(hard):
    seen = []
    result = maxclique.max_clique(hard, on_solution=lambda now: seen.append(now) or now.size >= 52)
    sizes = [each.size for each in seen]
    assert sizes == sorted(set(sizes))
    assert (result.status, result.vertices) == ("interrupted", seen[-1].vertices)
    assert maxclique.max_clique([(0, 1)], on_solution=seen.append).vertices == seen[-1].vertices


@pytest.mark.skipif(not os.path.exists("/proc/self/task"), reason="it counts threads in /proc")
@pytest.mark.parametrize("keyword", ["on_solution", "progress"])
def test_an_exception_in_a_callback_reaches_the_caller_and_leaves_nothing(hard, keyword):
    def callback(_):
        raise ZeroDivisionError

    def thread_count():
        return len(os.listdir("/proc/self/task"))

    before, reference = thread_count(), weakref.ref(callback)
    for _ in range(5):
        with pytest.raises(ZeroDivisionError):
            maxclique.max_clique(hard, **{keyword: callback})
    del callback
    gc.collect()
    assert reference() is None
    # A thread that has been joined may be listed a moment longer.
    assert thread_count() <= before + 2


def test_a_ranking_that_is_cut_short_says_so(hard):
    with pytest.warns(UserWarning, match="time limit"):
        assert not maxclique.top_cliques(hard, 3, time_limit=0.05)[0].is_optimal
