"""Weighted conflict graphs in the formats of the peers, and three kinds of our own."""

import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path


@dataclass(frozen=True)
class WeightedGraph:
    """Its vertices are numbered from 0."""

    weights: list[int]
    edges: list[tuple[int, int]]

    @staticmethod
    def parse(text: str) -> "WeightedGraph":
        """From DIMACS text, or the format of PACE 2019."""
        weights, edges = [], set()
        for kind, *fields in filter(None, map(str.split, text.splitlines())):
            if kind == "p":
                weights = [1] * int(fields[1])
            elif kind in ("n", "v"):
                weights[int(fields[0]) - 1] = int(fields[1])
            elif kind != "c":
                u, v = sorted(map(int, fields if kind == "e" else [kind, *fields]))
                edges.add((u - 1, v - 1))
        return WeightedGraph(weights, sorted(edge for edge in edges if edge[0] != edge[1]))

    @property
    def is_weighted(self) -> bool:
        return any(weight != 1 for weight in self.weights)

    def neighbours(self) -> list[set[int]]:
        neighbours: list[set[int]] = [set() for _ in self.weights]
        for u, v in self.edges:
            neighbours[u].add(v)
            neighbours[v].add(u)
        return neighbours

    def complement(self) -> "WeightedGraph":
        neighbours = self.neighbours()
        pairs = combinations(range(len(self.weights)), 2)
        return WeightedGraph(self.weights, [(u, v) for u, v in pairs if v not in neighbours[u]])

    def shuffled(self) -> "WeightedGraph":
        count = len(self.weights)
        old = random.Random(1).sample(range(count), count)
        new = sorted(range(count), key=old.__getitem__)
        edges = sorted((min(new[u], new[v]), max(new[u], new[v])) for u, v in self.edges)
        return WeightedGraph([self.weights[vertex] for vertex in old], edges)

    def write_dimacs(self, path: Path) -> None:
        weights = [f"n {v} {w}" for v, w in enumerate(self.weights, 1)] if self.is_weighted else []
        edges = [f"e {u + 1} {v + 1}" for u, v in self.edges]
        write_lines(path, [f"p edge {len(self.weights)} {len(edges)}", *weights, *edges])

    def write_pace(self, path: Path) -> None:
        edges = [f"{u + 1} {v + 1}" for u, v in self.edges]
        write_lines(path, [f"p td {len(self.weights)} {len(edges)}", *edges])

    def write_metis(self, path: Path) -> None:
        rows = [
            " ".join(map(str, [weight, *sorted(other + 1 for other in row)]))
            for weight, row in zip(self.weights, self.neighbours(), strict=True)
        ]
        write_lines(path, [f"{len(rows)} {len(self.edges)} 10", *rows])


def write_lines(path: Path, lines: Iterable[str]) -> None:
    path.write_text("".join(f"{line}\n" for line in lines))


def of_claims(weights: list[int], claims: Iterable[Iterable[object]]) -> WeightedGraph:
    """Each vertex claims some resources, and two that claim the same one conflict."""
    claimants: dict[object, set[int]] = {}
    for vertex, resources in enumerate(claims):
        for resource in resources:
            claimants.setdefault(resource, set()).add(vertex)
    edges = {edge for group in claimants.values() for edge in combinations(sorted(group), 2)}
    return WeightedGraph(weights, sorted(edges))


def bookings(jobs: int, rng: random.Random) -> WeightedGraph:
    """A job may run in one of three slots, each on some machine, and earns by its length."""
    weights, claims = [], []
    for job in range(jobs):
        release, length = rng.randrange(jobs), rng.randint(2, 10)
        for _ in range(3):
            machine, start = rng.randrange(4), release + rng.randrange(12)
            weights.append(length * rng.randint(10, 20))
            claims.append([job, *((machine, time) for time in range(start, start + length))])
    return of_claims(weights, claims)


def routes(count: int, rng: random.Random) -> WeightedGraph:
    """Short walks on a grid of tracks, which must not share a junction."""
    side, claims = round((1.5 * count) ** 0.5), []
    for _ in range(count):
        walk = [(rng.randrange(side), rng.randrange(side))]
        for _ in range(rng.randint(2, 7)):
            across, down = rng.choice([(1, 0), (1, 0), (0, 1), (0, -1)])
            walk.append((walk[-1][0] + across, walk[-1][1] + down))
        claims.append(walk)
    return of_claims([len(walk) * rng.randint(5, 15) for walk in claims], claims)


def shared_rides(riders: int, rng: random.Random) -> WeightedGraph:
    """Two or three riders who live near each other share a car, and each takes one ride at most."""
    claims = [
        {(first + rng.randrange(25)) % riders for _ in range(rng.randint(2, 3))}
        for first in rng.choices(range(riders), k=3 * riders)
    ]
    return of_claims([rng.randint(20, 60) * len(ride) - 19 for ride in claims], claims)


KINDS: dict[str, Callable[[int, random.Random], WeightedGraph]] = {
    "bookings": bookings,
    "routes": routes,
    "shared-rides": shared_rides,
}
