"""Puts a problem, its fixed nodes and its limits into the solver's terms."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal

from . import _native
from ._converted import Converted

Loops = Literal["ignore", "conflict"] | None


def ask(
    problem: str,
    converted: Converted,
    loops: Loops,
    include: Iterable[Any],
    exclude: Iterable[Any],
    threads: int | None,
    time_limit: float | None,
) -> _native.Question:
    if problem == "independent-set" and converted.skips_numbers:
        converted.reading.doubt(
            "the pairs skip some numbers, which are then no nodes and in no independent set; "
            "nodes= gives their count"
        )
    lists = (
        _barred(problem, converted, loops),
        _vertices(converted, include, "include"),
        _vertices(converted, exclude, "exclude"),
    )

    def name(vertex: int) -> str:
        return repr(converted.node(vertex))

    return _native.Question(converted.native, problem, lists, threads, time_limit, name)


def _vertices(converted: Converted, nodes: Iterable[Any], keyword: str) -> list[int]:
    if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
        raise TypeError(f"{keyword} takes a collection of nodes, such as [{nodes!r}]")
    wanted = list(nodes)
    if not wanted:
        return []
    vertex_of = converted.index.vertex_of
    for node in wanted:
        if node not in vertex_of:
            raise ValueError(f"{keyword} has {node!r}, which is not a node of the graph")
    return sorted({vertex_of[node] for node in wanted})


def _barred(problem: str, converted: Converted, loops: Loops) -> Sequence[int]:
    if loops not in (None, "ignore", "conflict"):
        raise ValueError(f'loops must be "ignore" or "conflict", not {loops!r}')
    if problem == "clique" or loops == "ignore" or not converted.looped:
        return ()
    if loops is None:
        converted.reading.doubt(
            f"{len(converted.looped)} of the nodes have loops, which are dropped; "
            'loops="conflict" keeps those out of an independent set and in a cover'
        )
        return ()
    return converted.looped
