"""Random graphs for the clique problem, from the models behind the public benchmarks."""

import math
import random
from itertools import combinations

from .conflict_graphs import WeightedGraph


def uniform(count: int, density: float, seed: int) -> WeightedGraph:
    return varied_degrees(count, density, density, seed)


def varied_degrees(count: int, least: float, most: float, seed: int) -> WeightedGraph:
    """The model of p_hat. Each vertex draws a density, and an edge has the mean of its ends'."""
    source = random.Random(seed)
    densities = [source.uniform(least, most) for _ in range(count)]
    pairs = combinations(range(count), 2)
    edges = [(u, v) for u, v in pairs if 2 * source.random() < densities[u] + densities[v]]
    return WeightedGraph([1] * count, edges)


def weighted(count: int, density: float, seed: int) -> WeightedGraph:
    weights = random.Random(-seed - 1).choices(range(1, 201), k=count)
    return WeightedGraph(weights, uniform(count, density, seed).edges)


def forced_rb(variables: int, seed: int) -> WeightedGraph:
    """The model of frb: Xu and Li's model RB at its threshold, with a solution planted."""
    source, values, tightness = random.Random(seed), round(variables**0.8), 0.25
    planted = [source.randrange(values) for _ in range(variables)]
    domains = [range(values * variable, values * (variable + 1)) for variable in range(variables)]
    conflicts = {pair for domain in domains for pair in combinations(domain, 2)}
    constraints = -0.8 / math.log(1 - tightness) * variables * math.log(variables)
    for _ in range(round(constraints)):
        a, b = sorted(source.sample(range(variables), 2))
        pairs = [(u, v) for u in domains[a] for v in domains[b]]
        pairs.remove((domains[a][planted[a]], domains[b][planted[b]]))
        conflicts.update(source.sample(pairs, round(tightness * values**2)))
    return WeightedGraph([1] * (variables * values), sorted(conflicts)).complement()
