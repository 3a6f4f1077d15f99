"""A graph that is converted once, for many calls."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ._converted import Converted, NodeIndex
from ._graphs import convert, is_path, with_stated_nodes
from ._groups import of_groups, of_sets
from ._reading import Reading, ReadingKeywords
from ._weights import Weight, with_weights

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Graph:
    """A graph in the solver's own form, which every function takes with no further conversion.

    It cannot be changed, so threads may share it. It has the weights that it was made with, and
    `weight=` on a call replaces them for that call. The arguments are those of `max_clique`.

    >>> from maxclique import max_clique
    >>> path = Graph([("a", "b"), ("b", "c")], weight={"a": 1, "b": 1, "c": 2})
    >>> max_clique(path).vertices, max_clique(path, weight={"a": 5, "b": 1, "c": 2}).vertices
    (['b', 'c'], ['a', 'b'])
    """

    __slots__ = ("__weakref__", "_converted")
    _converted: Converted

    def __init__(
        self, graph: Any, weight: Weight = None, **reading: "Unpack[ReadingKeywords]"
    ) -> None:
        self._keep(convert_with_weights(graph, weight, Reading.of(reading)))

    @classmethod
    def from_groups(
        cls, groups: Any, weight: Weight = None, nodes: int | Iterable[Any] | None = None
    ) -> "Graph":
        """Joins every two nodes of each group, in memory that is linear in the groups' sizes.

        Args:
            groups: Collections of nodes, or a SciPy or NumPy matrix with a row for each group and a
                column for each node.
            weight: As for `max_clique`.
            nodes: Nodes that exist even if no group has them. A number `n` means `range(n)`.

        >>> from maxclique import max_independent_set
        >>> max_independent_set(Graph.from_groups([["a", "b", "c"], ["b", "c", "d"]])).vertices
        ['a', 'd']
        """
        converted = replace(of_groups(groups), reading=Reading(nodes=nodes))
        return cls._of(with_weights(with_stated_nodes(converted, is_file=False), weight))

    @classmethod
    def from_sets(cls, sets: Any, weight: Weight = None) -> "Graph":
        """Makes a node of each set, and joins those that share an item.

        Args:
            sets: A mapping from nodes to collections of items, a sequence of such collections, or a
                matrix with a row for each set. The nodes of the last two are their indices.
            weight: As for `max_clique`.
        """
        return cls._of(with_weights(of_sets(sets), weight))

    @property
    def nodes(self) -> list[Any]:
        """Its nodes, in the order that results have them."""
        return list(self._converted.index.nodes)

    def __len__(self) -> int:
        return len(self._converted.native)

    def __repr__(self) -> str:
        return f"<maxclique.Graph of {len(self):,} nodes>"

    @classmethod
    def _of(cls, converted: Converted) -> "Graph":
        graph = cls.__new__(cls)
        graph._keep(converted)
        return graph

    def _keep(self, converted: Converted) -> None:
        index = NodeIndex(converted.node, len(converted.native))
        # A call's weights must not add nodes to a graph that other calls share.
        self._converted = replace(converted, kept_index=index, has_only_named_nodes=False)


def convert_with_weights(graph: Any, weight: Weight, reading: Reading) -> Converted:
    if isinstance(graph, Graph):
        if reading != Reading():
            raise TypeError("a Graph is already read; give those keywords when you make it")
        return with_weights(graph._converted, weight)
    if is_path(graph) and isinstance(weight, str):
        return convert(graph, reading, weight)
    return with_weights(convert(graph, reading), weight)
