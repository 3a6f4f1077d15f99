"""A graph as the solver holds it, with the way back to the caller's nodes."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from . import _native
from ._reading import Reading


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
    # Whether its nodes are numbers with gaps, where those may be nodes without an edge.
    skips_numbers: bool = False
    # The vertices that have a loop, in order. The diagonal of a matrix gives none.
    looped: Sequence[int] = ()
    reading: Reading = field(default_factory=Reading)

    def nodes(self, vertices: Iterable[int]) -> list[Any]:
        return list(map(self.node, vertices))

    def all_nodes(self) -> list[Any]:
        return self.nodes(range(len(self.native)))


def packed(vertices: Iterable[int]) -> bytes:
    """It goes in steps, since Python looks for Ctrl-C only between them."""
    rest, numbers, length = iter(vertices), array("I"), -1
    while len(numbers) > length:
        length = len(numbers)
        numbers.extend(islice(rest, 1 << 16))
    return numbers.tobytes()
