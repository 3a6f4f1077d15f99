"""Gives a converted graph the weights that the caller names."""

import math
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral
from typing import Any

from ._graphs import Converted, convert, is_from, is_path, read

Weight = str | Mapping[Any, float] | Callable[[Any], float] | Iterable[float] | None


def convert_with_weights(graph: Any, weight: Weight) -> Converted:
    if is_path(graph) and isinstance(weight, str):
        return read(graph, weight)
    converted = convert(graph)
    if weight is None:
        return converted
    nodes = converted.nodes(range(len(converted.native)))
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


def _listed(converted: Converted, nodes: list[Any], weight: Any) -> list[Any]:
    if isinstance(weight, str):
        if converted.attribute is None:
            raise TypeError("this kind of graph has no attributes; pass a mapping as the weight")
        return converted.attribute(weight)
    if isinstance(weight, Mapping) or is_from(weight, "pandas", "Series"):
        return [weight[node] for node in nodes]
    if callable(weight):
        return [weight(node) for node in nodes]
    values = list(weight)
    if converted.is_ordered:
        return values
    # Pairs and files have no order that the caller could know, so their nodes are the indices.
    if not all(isinstance(node, Integral) and 0 <= int(node) < len(values) for node in nodes):
        raise ValueError("the nodes are not indices into the weights; pass a mapping instead")
    return [values[node] for node in nodes] if len(values) == len(nodes) else values
