"""A lower bound on the sittings that an examination timetable needs, by column generation.

Examinations that share a student cannot share a sitting. A linear programme covers them all with
sittings, of which there are far too many to list. So it starts with a few, and its dual values
price each examination. A sitting that would help is then an independent set that weighs more than
1. The graph is converted once, and each round gives it new weights.
"""

import math
import random
from collections.abc import Callable, Sequence

from scipy.optimize import linprog

import maxclique

EXAMINATIONS, STUDENTS, TAKEN = 90, 260, 4

Sitting = list[int]
# From the price of each examination to the dearest sitting.
Pricer = Callable[[Sequence[float]], Sitting]


def enrolments(seed: int) -> list[list[int]]:
    """The examinations of each student, made up."""
    rng = random.Random(seed)
    return [rng.sample(range(EXAMINATIONS), TAKEN) for _ in range(STUDENTS)]


def pricer(students: list[list[int]]) -> Pricer:
    clashes = maxclique.Graph.from_groups(students, nodes=EXAMINATIONS)
    return lambda prices: maxclique.max_independent_set(clashes, weight=prices).vertices


def fewest_sittings(dearest: Pricer) -> tuple[float, int]:
    """The programme's optimum, and the rounds that it took."""
    sittings = [[examination] for examination in range(EXAMINATIONS)]
    while True:
        covers = [[-(each in sitting) for sitting in sittings] for each in range(EXAMINATIONS)]
        programme = linprog([1] * len(sittings), A_ub=covers, b_ub=[-1] * EXAMINATIONS)
        prices = -programme.ineqlin.marginals
        sitting = dearest(prices)
        if prices[sitting].sum() <= 1 + 1e-6:
            return programme.fun, len(sittings) - EXAMINATIONS + 1
        sittings.append(sitting)


if __name__ == "__main__":
    optimum, _ = fewest_sittings(pricer(enrolments(seed=1)))
    print(f"The bound is {optimum:.2f}, so a timetable needs {math.ceil(optimum)} sittings")
