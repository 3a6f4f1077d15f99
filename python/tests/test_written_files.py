"""No file from a common writer becomes another graph without a message."""

import os
import random
import re
import warnings

import networkx as nx
import pytest
from writers import WRITERS

from maxclique._graphs import convert
from maxclique._reading import Reading

FILES = int(os.environ.get("MAXCLIQUE_FILES", 6000))
SEED = int(os.environ.get("MAXCLIQUE_SEED", 1))

ALPHABETS = {
    "names": "abcdefghiklmnoprstuvz",
    "Cyrillic": "абвгдежиклмнопрст",
    "Chinese": "王李张刘陈杨黄赵周吴徐孙马朱胡郭",
}

# A message names the cause if it has one of these.
CAUSES = ["format=", "columns=", "header=", "directed=", "above=", "needs two columns"]

# One graph in this many has more edges than the rows that a first look takes.
LONG = 23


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


def in_order(graph, rng):
    """The writers list its edges sorted, or else shuffled."""
    nodes, edges = sorted(graph), sorted(map(sorted, graph.edges))
    if rng.random() < 0.5:
        rng.shuffle(nodes)
        rng.shuffle(edges)
    copy = nx.Graph()
    copy.add_nodes_from(nodes)
    copy.add_edges_from(edges)
    return copy


def random_graph(kind, rng, is_long):
    count = rng.choice([rng.randint(3, 8), rng.randint(3, 60), rng.randint(3, 60)])
    graph = nx.gnp_random_graph(count, rng.choice([2 / count, 0.2, 0.5, 0.9]), rng)
    graph.add_edge(*rng.sample(range(count), 2))
    if is_long:
        # Sorted, its first rows all have the hub and show nothing else.
        graph.add_edges_from((0, leaf) for leaf in range(1, 260))
        graph.add_edges_from(rng.sample(range(1, 260), 2) for _ in range(rng.choice([3, 300])))
    graph.add_nodes_from(range(len(graph), len(graph) + rng.choice([0, 0, 2])))
    graph, count = in_order(graph, rng), len(graph)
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


def read(source, **keywords):
    """The labels and the edges, or None if it is refused, and any messages."""
    with warnings.catch_warnings(record=True) as doubts:
        warnings.simplefilter("always")
        try:
            graph = convert(source, Reading(**keywords))
        except ValueError as error:
            return None, [str(error)]
    found = list(map(str, graph.index.nodes)), graph.native.edges()
    return found, [str(doubt.message) for doubt in doubts]


def found_in(path, writer):
    """Like `expected_of`, and the messages."""
    found, doubts = read(path)
    if found is None:
        return None, doubts
    labels, edges = found
    if writer.first_number is not None and writer.has_isolated and not writer.may_reorder:
        labels = [str(vertex) for vertex in range(len(labels))]
    elif writer.needs_numbers:
        labels = [f"{float(label):.0f}" for label in labels]
    return (len(labels), {frozenset((labels[u], labels[v])) for u, v in edges}), doubts


def cases(count, writers):
    rng = random.Random(SEED)
    for number in range(count):
        writer = writers[number % len(writers)]
        kinds = ["numbers", "gapped", *ALPHABETS]
        kinds = kinds[:2] if writer.needs_numbers else kinds[:3] if writer.needs_ascii else kinds
        graph = random_graph(rng.choice(kinds), rng, is_long=rng.randrange(LONG) == 0)
        yield writer, graph, f"{number}.{rng.choice([writer.extension, 'txt'])}"


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    """For each file: its writer, its path, whether it gave the graph, and any messages."""
    folder, results = tmp_path_factory.mktemp("written"), []
    for writer, graph, name in cases(FILES, WRITERS):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            writer.write(graph, folder / name)
        found, messages = found_in(folder / name, writer)
        results.append((writer, folder / name, found == expected_of(graph, writer), messages))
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


def test_a_frame_and_its_file_give_the_same_graph_and_the_same_doubts(tmp_path):
    def outcome(source, **keywords):
        found, messages = read(source, **keywords)
        labels, edges = found or ([], [])
        # A file has its name and its lines where a frame has its rows.
        messages = [re.sub(r"^/\S+: |(line|row) \d+", "", message) for message in messages]
        return set(labels), {frozenset((labels[u], labels[v])) for u, v in edges}, messages

    path, doubted = tmp_path / "frame.csv", 0
    for writer, graph, _ in cases(FILES // 5, [writer for writer in WRITERS if writer.frame]):
        frame = writer.frame(graph)
        frame.to_csv(path, index=type(frame.index).__name__ != "RangeIndex")
        of_frame = outcome(frame)
        assert of_frame == outcome(path, header=True), (writer.name, frame)
        doubted += bool(of_frame[2])
    assert doubted > 0
