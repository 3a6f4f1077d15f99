"""What a search reports."""

import html
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Literal

Status = Literal[
    "optimal", "target-reached", "target-impossible", "gap-reached", "time-limit", "interrupted"
]

# A solution can have millions of nodes, which would stall a notebook.
_SHOWN_NODES = 30


@dataclass(frozen=True, kw_only=True)
class Result:
    """The best solution found, and what is proven about it.

    Attributes:
        vertices: The graph's own nodes, in its order. They are indices for igraph, rustworkx and
            matrices, and labels for a file.
        weight: Their total weight, or their number if the search had no weights.
        bound: No solution has a better weight, whatever the status.
        status: Why the search ended. It is "interrupted" if `on_solution` has stopped it, and for
            a solution that `on_solution` is shown while the search goes on.
        search_nodes: The size of the search tree.
        seconds: The time of the search, without converting the graph.
        estimated_seconds: If the time limit passed, a guess at the time that the whole proof needs.
        proof: The model and the derivation for VeriPB, if they were asked for and written.
    """

    vertices: list[Any]
    weight: float
    bound: float
    status: Status
    search_nodes: int
    seconds: float
    estimated_seconds: float | None = None
    proof: tuple[Path, Path] | None = None

    @property
    def size(self) -> int:
        """The number of vertices."""
        return len(self.vertices)

    @property
    def is_optimal(self) -> bool:
        """Whether the status is "optimal", so that no solution is better."""
        return self.status == "optimal"

    def __repr__(self) -> str:
        others = (f"{field.name}={getattr(self, field.name)!r}" for field in fields(self)[1:])
        return f"Result(vertices=[{self._first_vertices()}], {', '.join(others)})"

    def _repr_html_(self) -> str:
        rows: dict[str, object] = {"status": self.status, "size": f"{self.size:,}"}
        if self.weight != self.size:
            rows["weight"] = self.weight
        if not self.is_optimal:
            rows["bound"] = self.bound
        rows["vertices"] = self._first_vertices()
        rows["seconds"] = f"{self.seconds:.3f}"
        if self.estimated_seconds is not None:
            rows["estimated_seconds"] = f"{self.estimated_seconds:.2g}"
        if self.proof:
            rows["proof"] = " ".join(map(str, self.proof))
        cell = '<td style="text-align: left">'
        lines = (f"<tr><th>{key}</th>{cell}{html.escape(str(rows[key]))}</td></tr>" for key in rows)
        return f"<table>{''.join(lines)}</table>"

    def _first_vertices(self) -> str:
        shown = ", ".join(map(repr, self.vertices[:_SHOWN_NODES]))
        hidden = self.size - _SHOWN_NODES
        return f"{shown}, ... {hidden:,} more" if hidden > 0 else shown


class Count(int):
    """A number of solutions.

    Attributes:
        by_value: How many of them have each size or weight, the best first.
    """

    by_value: dict[float, int]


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
