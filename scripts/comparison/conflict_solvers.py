"""How to run the peers for independent sets. Each gives its time and its proven optimum."""

import multiprocessing
import re
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from .conflict_graphs import WeightedGraph
from .integer_programmes import highs_model

# The seconds that a proof took, and the optimum.
Proof = tuple[float, int]

SECONDS_TO_BUILD_MODEL = 10


@dataclass(frozen=True)
class Conflicts:
    """A graph whose heaviest independent set is wanted. Converting it is not timed."""

    graph: WeightedGraph
    stem: Path

    @cached_property
    def metis(self) -> Path:
        self.graph.write_metis(path := self.stem.with_suffix(".graph"))
        return path

    @cached_property
    def pace(self) -> Path:
        self.graph.write_pace(path := self.stem.with_suffix(".gr"))
        return path

    @cached_property
    def cliques(self) -> list[list[int]]:
        """A greedy cover of the edges."""
        neighbours, uncovered, cliques = self.graph.neighbours(), self.graph.neighbours(), []
        for vertex, left in enumerate(uncovered):
            while left:
                clique, candidates = [vertex], neighbours[vertex]
                while candidates:
                    clique.append(min(candidates & left or candidates))
                    candidates = candidates & neighbours[clique[-1]]
                for member in clique:
                    uncovered[member].difference_update(clique)
                cliques.append(clique)
        return cliques


def run(command: list[str], input_file: Path, limit: float) -> tuple[float, str]:
    """A run that is stopped has no output."""
    with input_file.open() as stdin:
        started = time.perf_counter()
        try:
            finished = subprocess.run(
                command, stdin=stdin, capture_output=True, text=True, timeout=limit, check=False
            )
        except subprocess.TimeoutExpired:
            return limit, ""
        return time.perf_counter() - started, finished.stdout


def kamis(program: Path, conflicts: Conflicts, limit: float) -> Proof | None:
    """Its weights have 32 bits. Its own limit is set far off, so a run that ends is a proof."""
    if sum(conflicts.graph.weights) >= 2**31:
        return None
    command = [str(program), str(conflicts.metis), "--time_limit=100000"]
    seconds, output = run(command, conflicts.metis, limit)
    weights = re.findall(r"^(?:MIS_weight )?(\d+)(?:,|$)", output, re.MULTILINE)
    return (seconds, int(weights[-1])) if weights else None


def pace(program: Path, conflicts: Conflicts, limit: float) -> Proof | None:
    if conflicts.graph.is_weighted:
        return None
    seconds, output = run([str(program)], conflicts.pace, limit)
    found = re.search(r"^s vc (\d+) (\d+)", output, re.MULTILINE)
    return (seconds, int(found[1]) - int(found[2])) if found else None


def highs(conflicts: Conflicts, limit: float) -> Proof | None:
    """It runs in a process of its own, since its presolve can overrun its limit by minutes."""
    with multiprocessing.Pool(1) as pool:
        result = pool.apply_async(run_highs, (conflicts.graph.weights, conflicts.cliques, limit))
        try:
            return result.get(limit + SECONDS_TO_BUILD_MODEL)
        except multiprocessing.TimeoutError:
            return None


def run_highs(weights: list[int], cliques: list[list[int]], limit: float) -> Proof | None:
    """Only its solver call is timed."""
    import highspy

    solver = highs_model(weights, cliques)
    solver.setOptionValue("time_limit", float(limit))
    started = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - started
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal or seconds > limit:
        return None
    values = zip(weights, solver.getSolution().col_value, strict=True)
    return seconds, sum(weight for weight, value in values if value > 0.5)


PROGRAMS: dict[str, Callable[[Path, Conflicts, float], Proof | None]] = {
    "struction": kamis,
    "weighted_branch_reduce": kamis,
    "Peaty": pace,
    "WeGotYouCovered": pace,
}
