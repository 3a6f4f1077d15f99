"""A graph as the solver holds it, with the way back to the caller's nodes."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal

from . import _native

Directed = Literal["either", "mutual"] | None
Columns = Sequence[str | int] | None


@dataclass(frozen=True)
class Converted:
    native: _native.Graph
    # The caller's node for each of the solver's vertices.
    node: Callable[[int], Any]
    # Lists an attribute of every node, for the graphs that have attributes.
    attribute: Callable[[str], list[Any]] | None = None
    is_ordered: bool = True
    # Whether a node that is in no edge would be missing from it.
    has_only_named_nodes: bool = False
    # The vertices that have a loop, in order. The diagonal of a matrix gives none.
    looped: Sequence[int] = ()

    def nodes(self, vertices: Iterable[int]) -> list[Any]:
        return list(map(self.node, vertices))


@dataclass(frozen=True)
class Reading:
    """The caller's choices of how a graph is understood."""

    label: str | None = None
    columns: Columns = None
    directed: Directed = None

    def __post_init__(self) -> None:
        if self.directed not in (None, "either", "mutual"):
            raise ValueError(f'directed must be "either" or "mutual", not {self.directed!r}')
        if self.columns is not None and (isinstance(self.columns, str) or len(self.columns) != 2):
            raise ValueError(f"columns must be two names or numbers, not {self.columns!r}")


def packed(vertices: Iterable[int]) -> bytes:
    """It goes in steps, since Python looks for Ctrl-C only between them."""
    rest, numbers, length = iter(vertices), array("I"), -1
    while len(numbers) > length:
        length = len(numbers)
        numbers.extend(islice(rest, 1 << 16))
    return numbers.tobytes()
