"""A graph as the solver holds it, with the way back to the caller's nodes."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from numbers import Integral
from typing import Any

from . import _native
from ._reading import Reading


@dataclass(frozen=True)
class NodeIndex:
    """What takes a pass over all the nodes to learn. Each is worked out once."""

    node: Callable[[int], Any]
    count: int

    @cached_property
    def nodes(self) -> list[Any]:
        return list(map(self.node, range(self.count)))

    @cached_property
    def vertex_of(self) -> dict[Any, int]:
        return {node: vertex for vertex, node in enumerate(self.nodes)}

    @cached_property
    def least_length(self) -> int | None:
        """That of a sequence that the nodes could all be indices into, if there is one."""
        if all(isinstance(node, Integral) and int(node) >= 0 for node in self.nodes):
            return int(max(self.nodes, default=-1)) + 1
        return None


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
    # A graph that serves many calls keeps its index.
    kept_index: NodeIndex | None = None

    @property
    def index(self) -> NodeIndex:
        return self.kept_index or NodeIndex(self.node, len(self.native))

    def nodes(self, vertices: Iterable[int]) -> list[Any]:
        return list(map(self.node, vertices))


def packed(vertices: Iterable[int]) -> bytes:
    """It goes in steps, since Python looks for Ctrl-C only between them."""
    rest, numbers, length = iter(vertices), array("I"), -1
    while len(numbers) > length:
        length = len(numbers)
        numbers.extend(islice(rest, 1 << 16))
    return numbers.tobytes()
