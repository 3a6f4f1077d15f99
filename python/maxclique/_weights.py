"""Gives a converted graph the weights that the caller names."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from ._converted import Converted, NodeIndex
from ._graphs import is_from

Weight = str | Mapping[Any, float] | Callable[[Any], float] | Iterable[float] | None


def with_weights(converted: Converted, weight: Weight) -> Converted:
    if weight is None:
        return converted
    index = converted.index
    if not (isinstance(weight, str) or _is_keyed(weight) or callable(weight)):
        weight = weight.tolist() if hasattr(weight, "tolist") else list(weight)
    if converted.has_only_named_nodes and (lone := _lone_nodes(index, weight)):
        converted.reading.doubt(
            f"{len(lone)} of the nodes, such as {lone[0]!r}, have a weight and no edge, "
            "and were added"
        )
        nodes = index.nodes + lone
        converted.native.reorder(range(index.count), len(nodes))
        converted = replace(converted, node=nodes.__getitem__, skips_numbers=False)
        index = converted.index
    weights = _listed(converted, index, weight)
    if len(weights) != index.count:
        raise ValueError(f"there are {len(weights)} weights for {index.count} nodes")
    try:
        return replace(converted, native=converted.native.with_weights(weights))
    except (TypeError, ValueError):
        _name_bad_weight(index.nodes, weights)
        raise


def _name_bad_weight(nodes: list[Any], weights: list[Any]) -> None:
    for node, value in zip(nodes, weights, strict=True):
        if not hasattr(value, "__float__"):
            raise TypeError(f"the weight of node {node!r} is not a number: {value!r}") from None
        if not isinstance(value, int) and not math.isfinite(value):
            raise ValueError(f"the weight of node {node!r} is not finite: {value!r}") from None


def _is_keyed(weight: Any) -> bool:
    return isinstance(weight, Mapping) or is_from(weight, "pandas", "Series")


def _lone_nodes(index: NodeIndex, weight: Any) -> list[Any]:
    """The nodes that have a weight and are not in `index`."""
    if _is_keyed(weight):
        weighed = weight.keys()
    elif isinstance(weight, list) and _are_indices(index, weight):
        weighed = range(len(weight))
    else:
        return []
    return [node for node in weighed if node not in index.vertex_of]


def _are_indices(index: NodeIndex, values: list[Any]) -> bool:
    return index.least_length is not None and index.least_length <= len(values)


def _listed(converted: Converted, index: NodeIndex, weight: Any) -> list[Any]:
    if isinstance(weight, str):
        if converted.attribute is None:
            raise TypeError("this kind of graph has no attributes; pass a mapping as the weight")
        return converted.attribute(weight)
    if _is_keyed(weight):
        return [weight[node] for node in index.nodes]
    if callable(weight):
        return [weight(node) for node in index.nodes]
    values = list(weight)
    if converted.is_ordered:
        return values
    # Pairs and files have no order that the caller could know, so their nodes are the indices.
    if not _are_indices(index, values):
        raise ValueError("the nodes are not indices into the weights; pass a mapping instead")
    return [values[node] for node in index.nodes] if len(values) == index.count else values
