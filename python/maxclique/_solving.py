"""The package's functions."""

import sys
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, Literal

from . import _native
from ._graphs import Converted, Reading, is_from
from ._progress import Observer, observing
from ._results import Progress, Result
from ._weights import Weight, convert_with_weights

Loops = Literal["ignore", "conflict"] | None


def max_clique(
    graph: Any,
    weight: Weight = None,
    threads: int | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    *,
    progress: bool | Observer = False,
    label: str | None = None,
    columns: Sequence[str | int] | None = None,
    loops: Loops = None,
) -> Result:
    """Finds a largest or heaviest set of mutually adjacent nodes, and proves it best.

    Args:
        graph: A NetworkX, igraph or rustworkx graph, a SciPy sparse or square NumPy adjacency
            matrix, an iterable of pairs, or the path of a file. Repeated edges are ignored.
        weight: The name of a node attribute, a mapping or a function from nodes to numbers, or a
            sequence in the graph's order of nodes. By default every node weighs 1.
        threads: By default, the cores that the process may use.
        time_limit: Seconds after which the search returns its best solution and a proven bound.
        target: Stop at the first solution at least this good, or prove that there is none.
        progress: True for a bar on standard error, or a function to call with a `Progress`.
        label: The node attribute, such as igraph's "name", that gives the nodes of the result.
        columns: For the path of a table, the two that hold an edge's ends, by name or by number
            from 1.
        loops: With "conflict", a node with a loop is in no independent set and in every cover.
            By default loops are dropped, with a warning for those problems that "ignore" turns off.

    Raises:
        TypeError, ValueError, KeyError: The graph, a weight or an option is not valid.
        OSError: The file cannot be read.
        MemoryError: The graph is too large.

    >>> path = [("a", "b"), ("b", "c")]
    >>> result = max_clique(path, weight={"a": 1, "b": 1, "c": 2.5})
    >>> result.vertices, result.weight, result.is_optimal
    (['b', 'c'], 3.5, True)
    """
    converted = convert_with_weights(graph, weight, Reading(label, columns))
    return _solve("clique", converted, loops, threads, time_limit, target, progress)


def max_independent_set(
    graph: Any,
    weight: Weight = None,
    threads: int | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    *,
    progress: bool | Observer = False,
    label: str | None = None,
    columns: Sequence[str | int] | None = None,
    loops: Loops = None,
) -> Result:
    """Finds a largest or heaviest set of nodes of which no two are adjacent.

    The arguments are those of `max_clique`.

    >>> max_independent_set([("a", "b"), ("b", "c")]).vertices
    ['a', 'c']
    """
    converted = convert_with_weights(graph, weight, Reading(label, columns))
    return _solve("independent-set", converted, loops, threads, time_limit, target, progress)


def min_vertex_cover(
    graph: Any,
    weight: Weight = None,
    threads: int | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    *,
    progress: bool | Observer = False,
    label: str | None = None,
    columns: Sequence[str | int] | None = None,
    loops: Loops = None,
) -> Result:
    """Finds a smallest or lightest set of nodes that has an end of every edge.

    The arguments are those of `max_clique`. The target is a ceiling, and the bound is a lower one.

    >>> min_vertex_cover([("a", "b"), ("b", "c")]).vertices
    ['b']
    """
    converted = convert_with_weights(graph, weight, Reading(label, columns))
    return _solve("vertex-cover", converted, loops, threads, time_limit, target, progress)


def clique_number(graph: Any, *, threads: int | None = None) -> int:
    """The size of a largest clique.

    >>> clique_number([(0, 1), (1, 2), (0, 2), (2, 3)])
    3
    """
    return max_clique(graph, threads=threads).size


def all_max_cliques(
    graph: Any, weight: Weight = None, threads: int | None = None, time_limit: float | None = None
) -> Iterator[list[Any]]:
    """Yields every largest or heaviest clique once, in no fixed order and in constant memory.

    The arguments are those of `max_clique`. The search runs a little ahead of the caller, and stops
    when the iterator is dropped.

    Raises:
        TimeoutError: From the iterator, if the time limit leaves the list incomplete.

    >>> sorted(all_max_cliques([("a", "b"), ("b", "c")]))
    [['a', 'b'], ['b', 'c']]
    """
    converted = convert_with_weights(graph, weight, Reading())

    def cliques() -> Iterator[list[Any]]:
        yield from map(converted.nodes, iter(optima.take, None))

    optima = _native.Optima(converted.native, threads, time_limit)
    return cliques()


def max_weight_clique(G: Any, weight: Weight = "weight") -> tuple[list[Any], float]:
    """A drop-in for `networkx.max_weight_clique`, which also takes fractional weights.

    It returns the nodes of a heaviest clique, and their weight. With `weight=None` each weighs 1.

    >>> import networkx as nx
    >>> G = nx.path_graph(3)
    >>> nx.set_node_attributes(G, {0: 1, 1: 1, 2: 5}, "weight")
    >>> max_weight_clique(G)
    ([1, 2], 6)
    """
    if is_from(G, "networkx", "DiGraph"):
        raise sys.modules["networkx"].NetworkXNotImplemented("not implemented for directed type")
    result = max_clique(G, weight)
    return result.vertices, result.weight


def _solve(
    problem: str,
    converted: Converted,
    loops: Loops,
    threads: int | None,
    time_limit: float | None,
    target: float | None,
    progress: bool | Observer,
) -> Result:
    barred = _barred(problem, converted, loops)
    with observing(progress) as observer:

        def report(
            best: float,
            bound: float,
            done: int,
            branches: int,
            seconds: float,
            estimate: float | None,
        ) -> None:
            if observer:
                observer(
                    Progress(
                        best=best,
                        bound=bound,
                        branches_done=done,
                        branches=branches,
                        seconds=seconds,
                        estimated_seconds=estimate,
                    )
                )

        vertices, value, bound, status, nodes, seconds, estimate = _native.solve(
            converted.native,
            problem,
            threads,
            time_limit,
            target,
            barred,
            report if observer else None,
        )
    return Result(
        vertices=converted.nodes(vertices),
        weight=value,
        bound=bound,
        status=status,
        search_nodes=nodes,
        seconds=seconds,
        estimated_seconds=estimate,
    )


def _barred(problem: str, converted: Converted, loops: Loops) -> Sequence[int]:
    if loops not in (None, "ignore", "conflict"):
        raise ValueError(f'loops must be "ignore" or "conflict", not {loops!r}')
    if problem == "clique" or loops == "ignore" or not converted.looped:
        return ()
    if loops is None:
        warnings.warn(
            f"{len(converted.looped)} of the nodes have loops, which are dropped; "
            'loops="conflict" keeps those out of an independent set and in a cover',
            stacklevel=4,
        )
        return ()
    return converted.looped
