"""What NetworkX calls when a function is given `backend="maxclique"`."""

from collections.abc import Iterable, Iterator
from typing import Any

from ._graphs import refuse_as_networkx_does
from ._listing import maximal_cliques
from ._solving import max_weight_clique


class Backend:
    @staticmethod
    def convert_from_nx(graph: Any, *_: Any, **__: Any) -> Any:
        """Converting is quick, so it is done at each call and can never be stale."""
        return graph

    @staticmethod
    def convert_to_nx(result: Any, *_: Any, **__: Any) -> Any:
        return result

    @staticmethod
    def max_weight_clique(G: Any, weight: str | None = "weight") -> tuple[list[Any], float]:
        _forget_conversion(G)
        return max_weight_clique(G, weight)

    @staticmethod
    def find_cliques(G: Any, nodes: Iterable[Any] | None = None) -> Iterator[list[Any]]:
        _forget_conversion(G)
        refuse_as_networkx_does(G)
        return maximal_cliques(G, include=() if nodes is None else nodes)


def _forget_conversion(graph: Any) -> None:
    """NetworkX has cached the graph as its own conversion, and would warn of that the next time."""
    cache = getattr(graph, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop("maxclique", None)


def describe() -> dict[str, Any]:
    return {
        "backend_name": "maxclique",
        "project": "maxclique",
        "package": "maxclique",
        "short_summary": "An exact maximum clique solver, on every core.",
        "functions": {
            "find_cliques": {"additional_docs": "Their order can differ between runs."},
            "max_weight_clique": {"additional_docs": "Weights may be fractional."},
        },
    }
