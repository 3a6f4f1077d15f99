"""The functions that find the best few sets."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ._prepared import convert_with_weights
from ._questions import Loops, ask
from ._reading import Reading, ReadingKeywords
from ._results import Result
from ._search import Start, top
from ._weights import Weight

if TYPE_CHECKING:
    from typing_extensions import Unpack


def top_cliques(
    graph: Any,
    k: int,
    weight: Weight = None,
    threads: int | None = None,
    time_limit: float | None = None,
    *,
    include: Iterable[Any] = (),
    exclude: Iterable[Any] = (),
    start: Start = None,
    loops: Loops = None,
    **reading: "Unpack[ReadingKeywords]",
) -> list[Result]:
    """Finds the `k` best maximal cliques, best first, or all of them if there are fewer.

    A clique is maximal if no node of positive weight can join it. A result is "optimal" if its
    place is proven, and there is a warning if the time limit cuts the list short. The other
    arguments are those of `max_clique`.

    >>> [each.vertices for each in top_cliques([(0, 1), (1, 2), (0, 2), (2, 3)], 5)]
    [[0, 1, 2], [2, 3]]
    """
    converted = convert_with_weights(graph, weight, Reading.of(reading))
    question = ask("clique", converted, loops, include, exclude, threads, time_limit)
    return top(question, converted, k, start)


def top_independent_sets(
    graph: Any,
    k: int,
    weight: Weight = None,
    threads: int | None = None,
    time_limit: float | None = None,
    *,
    include: Iterable[Any] = (),
    exclude: Iterable[Any] = (),
    start: Start = None,
    loops: Loops = None,
    **reading: "Unpack[ReadingKeywords]",
) -> list[Result]:
    """Like `top_cliques`, for maximal independent sets.

    >>> [each.vertices for each in top_independent_sets([("a", "b"), ("b", "c")], 2)]
    [['a', 'c'], ['b']]
    """
    converted = convert_with_weights(graph, weight, Reading.of(reading))
    question = ask("independent-set", converted, loops, include, exclude, threads, time_limit)
    return top(question, converted, k, start)
