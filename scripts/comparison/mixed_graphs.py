"""Five kinds of conflict graph that no share of the portfolio was tuned on."""

import random
from collections.abc import Callable
from itertools import combinations

from .conflict_graphs import WeightedGraph, of_claims


def polyominoes(size: int, rng: random.Random) -> WeightedGraph:
    """Random pieces of three to six cells are offered for places on a square board."""
    side, pieces = round((size / 2) ** 0.5), []
    for _ in range(size):
        piece, cells = {(rng.randrange(side), rng.randrange(side))}, rng.randint(3, 6)
        while len(piece) < cells:
            (row, column), step = rng.choice(sorted(piece)), rng.choice([-1, 1])
            piece.add(rng.choice([((row + step) % side, column), (row, (column + step) % side)]))
        pieces.append(piece)
    return of_claims([len(piece) * rng.randint(8, 12) for piece in pieces], pieces)


def triples(size: int, rng: random.Random) -> WeightedGraph:
    """Groups of three, of which no two may have a pair in common."""
    people = round((2 * size) ** 0.5)
    groups = [sorted(rng.sample(range(people), 3)) for _ in range(size)]
    pairs = [combinations(group, 2) for group in groups]
    return of_claims([rng.randint(1, 50) for _ in groups], pairs)


def circulant(size: int, rng: random.Random) -> WeightedGraph:
    """Channels on a ring conflict at a few fixed distances."""
    count = size // 4
    distances = rng.sample(range(1, count // 2), 5)
    claims = [
        [(start % count, distance) for distance in distances for start in (v, v - distance)]
        for v in range(count)
    ]
    return of_claims([rng.randint(1, 50) for _ in claims], claims)


def hubs(size: int, rng: random.Random) -> WeightedGraph:
    """Each newcomer conflicts with six earlier vertices, and prefers those with many conflicts."""
    ends, edges = list(range(6)), set()
    for vertex in range(6, size):
        others = {rng.choice(ends) for _ in range(6)}
        edges |= {(other, vertex) for other in others}
        ends += [*sorted(others), *[vertex] * len(others)]
    return WeightedGraph([rng.randint(1, 50) for _ in range(size)], sorted(edges))


def layers(size: int, rng: random.Random) -> WeightedGraph:
    """Dense, middling and sparse random layers in a chain, each loosely joined to the next."""
    width = size // 12

    def chance(u: int, v: int) -> float:
        apart = v // width - u // width
        return [0.7, 0.3, 0.05][u // width % 3] if apart == 0 else 0.004 * (apart == 1)

    edges = [pair for pair in combinations(range(6 * width), 2) if rng.random() < chance(*pair)]
    return WeightedGraph([rng.randint(1, 50) for _ in range(6 * width)], edges)


KINDS: list[Callable[[int, random.Random], WeightedGraph]] = [
    polyominoes,
    triples,
    circulant,
    hubs,
    layers,
]
