"""The portfolio against each engine and the last release, on two threads, and resumed."""

import json
import random
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from .bench import Bench, value_of
from .graphs import read_table
from .mixed_graphs import KINDS
from .tables import print_header, print_row
from .timing import run_once

SECONDS = 5

# Only a shorter run is repeated for its median, since there are hundreds.
SHORT_SECONDS = 0.3

# No tuning has used this. A third of the generated rows keeps the suite short.
FRESH_SEED = 77
FRESH_STRIDE = 3
OWN_SIZES = [600, 1500]


@dataclass(frozen=True)
class Case:
    name: str
    path: Path
    problem: str


@dataclass(frozen=True)
class Result:
    seconds: float
    value: int
    bound: int

    @property
    def gap(self) -> int:
        return self.bound - self.value

    def shown(self) -> str | float:
        return f"{self.value} to {self.bound}" if self.gap else self.seconds


def case_of(bench: Bench, source: str, problem: str) -> Case:
    """`source` is a public file, or the name of a generator and its arguments."""
    tool, *arguments = source.split()
    if not arguments:
        return Case(Path(source).name, bench.data / "graphs" / source, problem)
    path = bench.scratch / f"{'-'.join(source.split())}.clq"
    if not path.exists():
        command = [sys.executable, str(bench.data / "tools" / f"{tool}.py"), *arguments]
        path.write_bytes(subprocess.check_output(command))
    return Case(" ".join(arguments), path, problem)


def mixed_cases(bench: Bench) -> list[Case]:
    rows = read_table(bench.data / "mixed-suite.tsv")
    return [case_of(bench, row["graph"], row["problem"]) for row in rows]


def solve(program: Path, case: Case, options: str) -> Result:
    command = [str(program), "solve", str(case.path), "--json", "--problem", case.problem]
    run = run_once([*command, *options.split()])
    answer = json.loads(run.output)
    return Result(run.seconds, value_of(answer), answer["bound"])


def race(case: Case, entrants: Sequence[tuple[Path, str]]) -> list[Result]:
    """The entrants take turns, so that they meet the same noise. Their answers have to agree."""
    runs = [[solve(program, case, options)] for program, options in entrants]
    for _ in range(4):
        for (program, options), own in zip(entrants, runs, strict=True):
            if own[0].seconds < SHORT_SECONDS:
                own.append(solve(program, case, options))
    results = [sorted(own, key=lambda run: run.seconds)[len(own) // 2] for own in runs]
    if max(result.value for result in results) > min(result.bound for result in results):
        raise SystemExit(f"the answers for {case.name} contradict each other: {results}")
    return results


def two_at_a_time(
    cases: Sequence[Case], programs: Sequence[Path], seconds: int
) -> Iterable[tuple[Case, list[Result]]]:
    entrants = [(program, f"--threads 1 --time-limit {seconds}") for program in programs]
    with ThreadPoolExecutor(2) as pool:
        yield from zip(cases, pool.map(lambda case: race(case, entrants), cases), strict=True)


def print_summary(title: str, ratios: Sequence[float], worst: Callable[..., float] = max) -> None:
    print_header(title, "Graphs", "Geometric mean", "Worst")
    if ratios:
        print_row("", str(len(ratios)), statistics.geometric_mean(ratios), worst(ratios))


def against_engines(bench: Bench, cases: Sequence[Case]) -> None:
    """Each peer is a build of the last release that always chooses that engine."""
    programs = [bench.maxclique, bench.peer("matrix-engine"), bench.peer("sparse-engine")]
    print_header("Graph", "maxclique", "Matrix engine", "Sparse engine", "Over the better", "Miss")
    times, gaps = [], []
    for case, (ours, *engines) in two_at_a_time(cases, programs, SECONDS):
        best = min(engines, key=lambda result: (result.gap, result.seconds))
        if best.gap == 0:
            times.append(ratio := ours.seconds / best.seconds)
            is_miss = ours.gap > 0 or ours.seconds > 4 * best.seconds + 0.05
        else:
            ratio = ours.gap / best.gap
            gaps += [ratio] if ours.gap else []
            is_miss = ratio > 1.25
        shown = [result.shown() for result in (ours, *engines)]
        print_row(case.name, *shown, ratio, "miss" if is_miss else "")
    print_summary("Time, where an engine has a proof", times)
    print_summary("Gap, where none of the three has", gaps)


def mixed(bench: Bench) -> None:
    against_engines(bench, mixed_cases(bench))


def fresh_seeds(bench: Bench) -> None:
    rows = [row for row in read_table(bench.data / "mixed-suite.tsv") if " " in row["graph"]]
    sources = [f"{row['graph'].rpartition(' ')[0]} {FRESH_SEED}" for row in rows[::FRESH_STRIDE]]
    against_engines(bench, [case_of(bench, source, "independent-set") for source in sources])


def own_kinds(bench: Bench) -> None:
    cases = []
    for kind in KINDS:
        for size in OWN_SIZES:
            graph = kind(size, random.Random(FRESH_SEED))
            plain = replace(graph, weights=[1] * len(graph.weights))
            for weights, each in [("weighted", graph), ("unit", plain)]:
                name = f"{kind.__name__} {size} {weights}"
                cases.append(Case(name, bench.written(name, each), "independent-set"))
    against_engines(bench, cases)


def against_release(bench: Bench) -> None:
    """The suites that the last release was tuned on. A graph counts if either build proves it."""
    groups: dict[str, list[Case]] = {"dense": [], "pace": [], "applications": []}
    for row in read_table(bench.data / "dense-suite.tsv"):
        groups["dense"].append(case_of(bench, row["file"], "clique"))
    for row in read_table(bench.data / "application-suite.tsv"):
        is_dense = row["group"] in ("structured", "weighted-dense")
        group = "dense" if is_dense else "pace" if row["group"] == "pace" else "applications"
        groups[group].append(case_of(bench, row["graph"], row["problem"]))
    for group, cases in groups.items():
        print_header(group, "maxclique", "Release", "Time over the release's")
        ratios = []
        for case, both in two_at_a_time(cases, [bench.maxclique, bench.peer("release")], 10):
            ours, theirs = both
            ratio = ours.seconds / theirs.seconds
            ratios += [] if ours.gap and theirs.gap else [ratio]
            print_row(case.name, ours.shown(), theirs.shown(), ratio)
        print_summary(group, ratios)


def threads_and_resuming(bench: Bench) -> None:
    """On the mixed rows that one thread proves in 1 to 5 s, with nothing else running."""
    cases, program = mixed_cases(bench), bench.maxclique
    # The record of `mixed` shows which rows are worth a try.
    recorded = json.loads((Path(__file__).parents[2] / "docs" / "measurements.json").read_text())
    seconds = {row[0]: row[1] for row in recorded["mixed"]["tables"][0][1:]}
    cases = [c for c in cases if isinstance(seconds[c.name], float) and seconds[c.name] >= 0.8]
    print_header("Graph", "1 thread s", "2 threads s", "Speedup", "Both halves, over unbroken")
    speedups, costs = [], []
    for case in cases:
        one, two = race(case, [(program, "--threads 1"), (program, "--threads 2")])
        if not 1 <= one.seconds <= SECONDS:
            continue
        checkpoint = bench.scratch / "half.checkpoint"
        options = f"--threads 1 --checkpoint {checkpoint}"
        first = solve(program, case, f"{options} --time-limit {one.seconds / 2:.3f}")
        second = solve(program, case, options)
        checkpoint.unlink()
        if second.value != one.value:
            raise SystemExit(f"the resumed answer for {case.name} is {second}, and not {one}")
        speedups.append(one.seconds / two.seconds)
        costs.append((first.seconds + second.seconds) / one.seconds)
        print_row(case.name, one.seconds, two.seconds, speedups[-1], costs[-1])
    print_summary("Speedup", speedups, min)
    print_summary("Both halves, over unbroken", costs)
