"""Gives a converted graph the weights that the caller names."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any

from ._converted import Converted
from ._graphs import convert, is_from, is_path
from ._reading import Reading

Weight = str | Mapping[Any, float] | Callable[[Any], float] | Iterable[float] | None


def convert_with_weights(graph: Any, weight: Weight, reading: Reading) -> Converted:
    if is_path(graph) and isinstance(weight, str):
        return convert(graph, reading, weight)
    converted = convert(graph, reading)
    if weight is None:
        return converted
    nodes = converted.all_nodes()
    if not (isinstance(weight, str) or _is_keyed(weight) or callable(weight)):
        weight = list(weight)
    if converted.has_only_named_nodes and (lone := _lone_nodes(nodes, weight)):
        reading.doubt(
            f"{len(lone)} of the nodes, such as {lone[0]!r}, have a weight and no edge, "
            "and were added"
        )
        converted.native.reorder(range(len(nodes)), len(nodes) + len(lone))
        nodes += lone
        converted = replace(converted, node=nodes.__getitem__, skips_numbers=False)
    weights = _listed(converted, nodes, weight)
    if len(weights) != len(nodes):
        raise ValueError(f"there are {len(weights)} weights for {len(nodes)} nodes")
    for node, value in zip(nodes, weights, strict=True):
        if not hasattr(value, "__float__"):
            raise TypeError(f"the weight of node {node!r} is not a number: {value!r}")
        if not isinstance(value, int) and not math.isfinite(value):
            raise ValueError(f"the weight of node {node!r} is not finite: {value!r}")
    converted.native.set_weights(weights)
    return converted


def _is_keyed(weight: Any) -> bool:
    return isinstance(weight, Mapping) or is_from(weight, "pandas", "Series")


def _lone_nodes(nodes: list[Any], weight: Any) -> list[Any]:
    """The nodes that have a weight and are not among `nodes`."""
    if _is_keyed(weight):
        weighed = weight.keys()
    elif isinstance(weight, list) and _are_indices(nodes, weight):
        weighed = range(len(weight))
    else:
        return []
    known = set(nodes)
    return [node for node in weighed if node not in known]


def _are_indices(nodes: list[Any], values: list[Any]) -> bool:
    return all(isinstance(node, Integral) and 0 <= int(node) < len(values) for node in nodes)


def _listed(converted: Converted, nodes: list[Any], weight: Any) -> list[Any]:
    if isinstance(weight, str):
        if converted.attribute is None:
            raise TypeError("this kind of graph has no attributes; pass a mapping as the weight")
        return converted.attribute(weight)
    if _is_keyed(weight):
        return [weight[node] for node in nodes]
    if callable(weight):
        return [weight(node) for node in nodes]
    values = list(weight)
    if converted.is_ordered:
        return values
    # Pairs and files have no order that the caller could know, so their nodes are the indices.
    if not _are_indices(nodes, values):
        raise ValueError("the nodes are not indices into the weights; pass a mapping instead")
    return [values[node] for node in nodes] if len(values) == len(nodes) else values
