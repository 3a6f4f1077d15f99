"""What a search reports."""

from dataclasses import dataclass
from typing import Any, Literal

Status = Literal["optimal", "target-reached", "target-impossible", "time-limit"]


@dataclass(frozen=True, kw_only=True)
class Result:
    """The best solution found, and what is proven about it.

    Attributes:
        vertices: The graph's own nodes, in its order. They are indices for igraph, rustworkx and
            matrices, and labels for a file.
        weight: Their total weight, or their number if the search had no weights.
        bound: No solution has a better weight, whatever the status.
        status: Why the search ended.
        search_nodes: The size of the search tree.
        seconds: The time of the search, without converting the graph.
        estimated_seconds: If the time limit passed, a guess at the time that the whole proof needs.
    """

    vertices: list[Any]
    weight: float
    bound: float
    status: Status
    search_nodes: int
    seconds: float
    estimated_seconds: float | None = None

    @property
    def size(self) -> int:
        """The number of vertices."""
        return len(self.vertices)

    @property
    def is_optimal(self) -> bool:
        """Whether the status is "optimal", so that no solution is better."""
        return self.status == "optimal"


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The state of a running search.

    Attributes:
        best: The weight or size of the best solution so far.
        bound: No solution is better.
        branches_done: How many of the root's branches are finished. The first are the largest.
        branches: How many of them need a search.
        seconds: The time so far.
        estimated_seconds: A guess at the time that the whole proof needs, once there is one.
    """

    best: float
    bound: float
    branches_done: int
    branches: int
    seconds: float
    estimated_seconds: float | None = None
