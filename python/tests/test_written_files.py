"""No file from a common writer becomes another graph without a message."""

import os
import random
import warnings

import networkx as nx
import pytest
from writers import WRITERS

from maxclique import _native

FILES = int(os.environ.get("MAXCLIQUE_FILES", 6000))
SEED = int(os.environ.get("MAXCLIQUE_SEED", 1))

ALPHABETS = {
    "names": "abcdefghiklmnoprstuvz",
    "Cyrillic": "абвгдежиклмнопрст",
    "Chinese": "王李张刘陈杨黄赵周吴徐孙马朱胡郭",
}

# A message names the cause if it has one of these.
CAUSES = ["`--format`", "`--columns`", "`--header`", "`--directed", "needs two columns"]


def labels_of(kind, count, rng):
    if kind == "numbers":
        first = rng.randrange(2)
        return list(range(first, first + count))
    if kind == "gapped":
        return rng.sample(range(rng.choice([3 * count, 100_000])), count)
    names = set()
    while len(names) < count:
        names.add("".join(rng.choices(ALPHABETS[kind], k=rng.randint(2, 6))).title())
    return rng.sample(sorted(names), count)


def random_graph(kind, rng):
    count = rng.choice([rng.randint(3, 8), rng.randint(3, 60), rng.randint(3, 60)])
    graph = nx.gnp_random_graph(count, rng.choice([2 / count, 0.2, 0.5, 0.9]), rng)
    graph.add_edge(*rng.sample(range(count), 2))
    weigh = rng.choice(
        [None, None, lambda: rng.randint(1, 9), lambda: round(rng.uniform(0.1, 5), 2)]
    )
    if weigh:
        nx.set_edge_attributes(graph, {edge: weigh() for edge in graph.edges}, "weight")
    return nx.relabel_nodes(graph, dict(enumerate(labels_of(kind, count, rng))))


def expected_of(graph, writer):
    """The vertex count, and the edges by label."""
    if writer.first_number is not None:
        graph = nx.convert_node_labels_to_integers(graph)
    count = len(graph) - (0 if writer.has_isolated else nx.number_of_isolates(graph))
    return count, {frozenset(map(str, edge)) for edge in graph.edges}


def found_in(path, writer):
    """Likewise, and the warnings."""
    graph, doubts = _native.Graph.read(path, None, None, None, None)
    labels = [str(graph.label(vertex)) for vertex in range(len(graph))]
    if writer.first_number is not None and writer.has_isolated:
        labels = [str(vertex) for vertex in range(len(graph))]
    elif writer.needs_numbers:
        labels = [f"{float(label):.0f}" for label in labels]
    return (len(graph), {frozenset((labels[u], labels[v])) for u, v in graph.edges()}), doubts


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    """For each file: its writer, its path, whether it gave the graph, and any messages."""
    rng, folder, results = random.Random(SEED), tmp_path_factory.mktemp("written"), []
    for number in range(FILES):
        writer = WRITERS[number % len(WRITERS)]
        kinds = ["numbers", "gapped", *ALPHABETS]
        kinds = kinds[:2] if writer.needs_numbers else kinds[:3] if writer.needs_ascii else kinds
        graph = random_graph(rng.choice(kinds), rng)
        path = folder / f"{number}.{rng.choice([writer.extension, 'txt'])}"
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            writer.write(graph, path)
        try:
            found, messages = found_in(path, writer)
        except ValueError as error:
            found, messages = None, [str(error)]
        results.append((writer, path, found == expected_of(graph, writer), messages))
    return results


def test_another_graph_comes_with_its_cause(outcomes):
    unexplained = [
        (writer.name, str(path), messages)
        for writer, path, is_right, messages in outcomes
        if not is_right and not any(cause in "".join(messages) for cause in CAUSES)
    ]
    assert unexplained == []


def test_default_options_are_simply_read(outcomes):
    simple = [
        is_right and not messages for writer, _, is_right, messages in outcomes if writer.is_default
    ]
    print(f"{sum(simple)} of {len(simple)} files with default options are simply read")
    assert sum(simple) >= 0.95 * len(simple) > 0
