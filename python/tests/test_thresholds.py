"""Every way of holding values gives the edges that a plain comparison does."""

from itertools import combinations

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import rustworkx
import scipy.io
from scipy import sparse

import maxclique

COUNT = 9
RNG = np.random.default_rng(5)
TRIPLES = [(u, v, float(RNG.integers(-4, 5)) / 4) for u, v in combinations(range(COUNT), 2)]


def forms(folder):
    graph, in_rustworkx = nx.Graph(), rustworkx.PyGraph()
    graph.add_weighted_edges_from(TRIPLES, weight="score")
    in_rustworkx.extend_from_weighted_edge_list(TRIPLES)
    matrix = nx.to_numpy_array(graph, weight="score")
    rows, columns, values = zip(*TRIPLES, strict=True)
    stored = sparse.coo_array((values, (rows, columns)), shape=matrix.shape)
    frame = nx.to_pandas_edgelist(graph)
    in_igraph = igraph.Graph(list(zip(rows, columns, strict=True)), edge_attrs={"score": values})
    yield from [
        graph,
        in_rustworkx,
        in_igraph,
        TRIPLES,
        np.array(TRIPLES),
        nx.to_dict_of_dicts(graph),
    ]
    yield from [matrix, np.triu(matrix), matrix.tolist(), stored, stored.tocsr()]
    yield from [frame, pl.DataFrame(frame.to_dict("list")), pd.DataFrame(matrix)]
    for name, write in [
        ("a.graphml", nx.write_graphml),
        ("a.gexf", nx.write_gexf),
        ("a.gml", nx.write_gml),
        ("a.edgelist", nx.write_edgelist),
        ("a.csv", lambda _, path: frame.to_csv(path)),
        ("a.txt", lambda _, path: np.savetxt(path, np.tril(matrix))),
        ("a.dot", lambda _, path: in_igraph.write_dot(str(path))),
    ]:
        write(graph, folder / name)
        yield folder / name


@pytest.mark.parametrize(
    ("keywords", "holds"),
    [
        ({"above": 0.25}, lambda value: value > 0.25),
        ({"below": 0.5}, lambda value: value < 0.5),
        ({"above": 0.25, "absolute": True}, lambda value: abs(value) > 0.25),
        ({"above": -0.5, "below": 0.5}, lambda value: -0.5 < value < 0.5),
        ({"above": 1}, lambda _: False),
    ],
)
def test_each_form_takes_a_threshold(tmp_path, keywords, holds):
    expected = nx.empty_graph(COUNT)
    expected.add_edges_from((u, v) for u, v, value in TRIPLES if holds(value))
    for form in forms(tmp_path):
        found = (sorted(map(int, each)) for each in maxclique.maximal_cliques(form, **keywords))
        assert sorted(found) == sorted(map(sorted, nx.find_cliques(expected))), form


def test_a_stored_zero_of_a_file_is_a_value(tmp_path):
    distances = sparse.coo_array(([0.0, 0.1], ([1, 3], [0, 2])), shape=(4, 4))
    scipy.io.mmwrite(tmp_path / "a.mtx", distances, symmetry="symmetric")
    assert maxclique.max_independent_set(tmp_path / "a.mtx", below=0.5).size == 2


def test_several_values_need_a_name():
    frame = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "r": [0.9, 0.1], "p": [0, 1]})
    for graph in [frame, nx.from_pandas_edgelist(frame, edge_attr=True)]:
        with pytest.raises(ValueError, match="value='p'"):
            maxclique.max_clique(graph, above=0.5)
        assert maxclique.max_clique(graph, above=0.5, value="r").vertices == ["a", "b"]
        assert maxclique.max_clique(graph, above=0.5, value="p").vertices == ["b", "c"]
