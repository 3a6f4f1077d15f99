"""The functions that find one best set."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ._graphs import refuse_as_networkx_does
from ._prepared import Graph, convert_with_weights
from ._progress import Observer
from ._questions import Loops, ask
from ._reading import Reading, ReadingKeywords
from ._results import Result
from ._search import FilePath, Listener, Start, solve
from ._weights import Weight

if TYPE_CHECKING:
    from typing_extensions import Unpack


def max_clique(
    graph: Any,
    weight: Weight = None,
    threads: int | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    *,
    gap: float | None = None,
    start: Start = None,
    progress: bool | Observer = False,
    on_solution: Listener = None,
    include: Iterable[Any] = (),
    exclude: Iterable[Any] = (),
    reproducible: bool = False,
    checkpoint: FilePath = None,
    proof: FilePath = None,
    loops: Loops = None,
    **reading: "Unpack[ReadingKeywords]",
) -> Result:
    """Finds a largest or heaviest set of mutually adjacent nodes, and proves it best.

    Args:
        graph: A NetworkX, igraph or rustworkx graph, an adjacency matrix (SciPy, NumPy or nested
            lists), a pandas or Polars frame, pairs, edges in two rows, a mapping of neighbours, the
            path of a file, or a `Graph`. Repeated edges are ignored.
        weight: The name of a node attribute, a mapping or a function from nodes to numbers, or a
            sequence in the graph's order of nodes. By default every node weighs 1, unless the graph
            is a `Graph` that has weights.
        threads: By default, the cores that the process may use.
        time_limit: Seconds after which the search returns its best solution and a proven bound.
        target: Stop at the first solution at least this good, or prove that there is none.
        gap: Stop once the bound is within this share of the solution, such as 0.01.
        start: A `Result` or the nodes of a solution to start from. One that is not valid is
            repaired, with a warning.
        on_solution: A function to call with a `Result` for each better solution. If it returns a
            true value, the search stops and gives that solution.
        progress: True for a bar on standard error, or a function to call with a `Progress`.
        include: Nodes that the solution must have.
        exclude: Nodes that it must not have.
        reproducible: If the search finishes, give the same nodes whatever the threads and the CPU.
        checkpoint: A file that saves the search each minute, at the time limit and on Ctrl-C. If it
            exists, the search goes on from there.
        proof: A stem for the two files of a proof, which `veripb STEM.opb STEM.pbp` checks. If the
            time limit passes or the disk fills, there is a warning and no file.
        label: The node attribute, such as igraph's "name", that gives the nodes of the result.
        columns: For a frame or the path of a table, the two that hold an edge's ends, by name or by
            number from 1.
        loops: With "conflict", a node with a loop is in no independent set and in every cover.
            By default loops are dropped, with a warning for those problems that "ignore" turns off.
        directed: "either" makes an edge of any arc, and "mutual" only of two opposite arcs.
        above, below: A pair is an edge only if its value is strictly above, or below, this.
        absolute: Set the magnitude of each value against those.
        value: The column or the edge attribute that holds the values, where several could.
        nodes: Nodes that exist even without an edge. A number `n` means `range(n)`.
        strict: Raise `ValueError` in place of any warning about how the graph was understood.
        format, header: For a file, its format, and whether a table's first row is a header.

    Raises:
        TypeError, ValueError, KeyError: The graph, a weight or an option is not valid.
        OSError: A file cannot be read or written.
        MemoryError: The graph is too large.

    >>> path = [("a", "b"), ("b", "c")]
    >>> result = max_clique(path, weight={"a": 1, "b": 1, "c": 2.5})
    >>> result.vertices, result.weight, result.is_optimal
    (['b', 'c'], 3.5, True)
    """
    converted = convert_with_weights(graph, weight, Reading.of(reading))
    question = ask("clique", converted, loops, include, exclude, threads, time_limit)
    return solve(
        question,
        converted,
        target=target,
        gap=gap,
        start=start,
        progress=progress,
        on_solution=on_solution,
        reproducible=reproducible,
        checkpoint=checkpoint,
        proof=proof,
    )


def max_independent_set(
    graph: Any,
    weight: Weight = None,
    threads: int | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    *,
    gap: float | None = None,
    start: Start = None,
    progress: bool | Observer = False,
    on_solution: Listener = None,
    include: Iterable[Any] = (),
    exclude: Iterable[Any] = (),
    reproducible: bool = False,
    checkpoint: FilePath = None,
    proof: FilePath = None,
    loops: Loops = None,
    **reading: "Unpack[ReadingKeywords]",
) -> Result:
    """Finds a largest or heaviest set of nodes of which no two are adjacent.

    The arguments are those of `max_clique`.

    >>> max_independent_set([("a", "b"), ("b", "c")]).vertices
    ['a', 'c']
    """
    converted = convert_with_weights(graph, weight, Reading.of(reading))
    question = ask("independent-set", converted, loops, include, exclude, threads, time_limit)
    return solve(
        question,
        converted,
        target=target,
        gap=gap,
        start=start,
        progress=progress,
        on_solution=on_solution,
        reproducible=reproducible,
        checkpoint=checkpoint,
        proof=proof,
    )


def min_vertex_cover(
    graph: Any,
    weight: Weight = None,
    threads: int | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    *,
    gap: float | None = None,
    start: Start = None,
    progress: bool | Observer = False,
    on_solution: Listener = None,
    include: Iterable[Any] = (),
    exclude: Iterable[Any] = (),
    reproducible: bool = False,
    checkpoint: FilePath = None,
    proof: FilePath = None,
    loops: Loops = None,
    **reading: "Unpack[ReadingKeywords]",
) -> Result:
    """Finds a smallest or lightest set of nodes that has an end of every edge.

    The arguments are those of `max_clique`. The target is a ceiling, and the bound is a lower one.

    >>> min_vertex_cover([("a", "b"), ("b", "c")]).vertices
    ['b']
    """
    converted = convert_with_weights(graph, weight, Reading.of(reading))
    question = ask("vertex-cover", converted, loops, include, exclude, threads, time_limit)
    return solve(
        question,
        converted,
        target=target,
        gap=gap,
        start=start,
        progress=progress,
        on_solution=on_solution,
        reproducible=reproducible,
        checkpoint=checkpoint,
        proof=proof,
    )


def max_set_packing(sets: Any, weight: Weight = None, *arguments: Any, **keywords: Any) -> Result:
    """Finds the most or the heaviest sets of which no two share an item.

    It is `max_independent_set` of `Graph.from_sets(sets, weight)`, and takes its other arguments.

    >>> bids = {"ada": {"car", "van"}, "bo": {"car"}, "cy": {"van"}}
    >>> max_set_packing(bids, weight={"ada": 5, "bo": 2, "cy": 4}).vertices
    ['bo', 'cy']
    """
    return max_independent_set(Graph.from_sets(sets, weight), None, *arguments, **keywords)


def clique_number(graph: Any, *, threads: int | None = None) -> int:
    """The size of a largest clique.

    >>> clique_number([(0, 1), (1, 2), (0, 2), (2, 3)])
    3
    """
    weight = (lambda _: 1) if isinstance(graph, Graph) else None
    return max_clique(graph, weight, threads).size


def max_weight_clique(G: Any, weight: Weight = "weight") -> tuple[list[Any], float]:
    """A drop-in for `networkx.max_weight_clique`, which also takes fractional weights.

    It returns the nodes of a heaviest clique, and their weight. With `weight=None` each weighs 1.

    >>> import networkx as nx
    >>> G = nx.path_graph(3)
    >>> nx.set_node_attributes(G, {0: 1, 1: 1, 2: 5}, "weight")
    >>> max_weight_clique(G)
    ([1, 2], 6)
    """
    refuse_as_networkx_does(G)
    result = max_clique(G, weight)
    return result.vertices, result.weight
