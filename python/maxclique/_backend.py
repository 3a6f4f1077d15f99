"""What NetworkX calls for `nx.max_weight_clique(G, backend="maxclique")`."""

from typing import Any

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
        # NetworkX has cached the graph as its own conversion, and would warn of that the next time.
        cache = getattr(G, "__networkx_cache__", None) or {}
        cache.get("backends", {}).pop("maxclique", None)
        return max_weight_clique(G, weight)


def describe() -> dict[str, Any]:
    return {
        "backend_name": "maxclique",
        "project": "maxclique",
        "package": "maxclique",
        "short_summary": "An exact maximum clique solver, on every core.",
        "functions": {"max_weight_clique": {"additional_docs": "Weights may be fractional."}},
    }
