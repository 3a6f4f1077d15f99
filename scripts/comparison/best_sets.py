"""The set and the bound where there is no proof, against local searches, and narrow graphs."""

import json
import random
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import combinations, product
from pathlib import Path

from . import mixed_graphs
from .bench import Bench, value_of
from .conflict_graphs import WeightedGraph
from .graphs import read_table
from .portfolio import Case, Result, case_of, solve
from .tables import print_header, print_row
from .timing import run_once

SETS = "independent-set"

# No tuning has used this seed, or any graph of our own kinds.
SEED = 83
FAMILIES = [
    "routes 10000 200 8 own",
    "auction 8000 40 own",
    "packing 1000 400 6 degree",
    "tracks 10 30 60 own",
    "latin 35 0.4 random",
    "uniform 5000 20 unit",
    "balls 10000 3 20 unit",
]
OWN_KINDS = [
    (mixed_graphs.polyominoes, 12000, True),
    (mixed_graphs.triples, 6000, True),
    (mixed_graphs.circulant, 12000, False),
    (mixed_graphs.hubs, 20000, True),
    (mixed_graphs.layers, 6000, False),
]


def side_by_side(cases: Sequence[Case], program: Path, seconds: int) -> Iterable[Result]:
    options = f"--threads 1 --time-limit {seconds}"
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(lambda case: solve(program, case, options), cases))


def open_rows(bench: Bench) -> None:
    """The mixed rows that the last release left open, against the best of any solver."""
    rows = [row for row in read_table(bench.data / "mixed-suite.tsv") if not row["our_seconds"]]
    cases = [case_of(bench, row["graph"], row["problem"]) for row in rows]
    print_header("Graph", "After 5 s", "Best set", "Best bound", "Set short by %", "Higher bound")
    results = list(side_by_side(cases, bench.maxclique, 5))
    for row, case, ours in zip(rows, cases, results, strict=True):
        value, bound = int(row["best_value"]), int(row["best_bound"])
        if ours.value > bound or ours.bound < value:
            raise SystemExit(f"{ours} contradicts the suite on {case.name}")
        short = 100 * (1 - ours.value / value) if ours.value < value else ""
        print_row(
            case.name, ours.shown(), str(value), str(bound), short, "yes" * (ours.bound > bound)
        )
    print_header("Proven in 10 s, and not in 5", "Seconds")
    still_open = [case for case, ours in zip(cases, results, strict=True) if ours.gap]
    for case, ours in zip(still_open, side_by_side(still_open, bench.maxclique, 10), strict=True):
        if not ours.gap:
            print_row(case.name, ours.seconds)


def number_from(command: Sequence[object], pattern: str) -> int:
    output = run_once([str(word) for word in command]).output
    found = re.search(pattern, output, re.MULTILINE)
    if not found:
        raise SystemExit(f"{command[0]} has given no answer:\n{output}")
    return int(found[1])


def entrants(
    bench: Bench, graph: WeightedGraph, path: Path, threads: int, seconds: int
) -> list[Callable[[], int]]:
    """Each returns the weight of its set. The peers' limits leave out their reading."""
    options = f"--problem {SETS} --threads {threads} --time-limit {seconds}"
    chils = [bench.peer("CHILS"), "-g", path.with_suffix(".graph"), "-c", threads, "-r", 1]
    chils += ["-t", seconds, "-s", seconds / 100]
    runs: list[Callable[[], int]] = [
        lambda: value_of(bench.answer(path, options)),
        partial(number_from, chils, r"^[^,]*,\d+,\d+,(\d+),"),
    ]
    if threads == 1 and not graph.is_weighted:
        numvc = [bench.peer("NuMVC"), path, 0, seconds]
        runs.append(lambda: len(graph.weights) - number_from(numvc, r"cover size = (\d+)"))
    return runs


def open_graphs(bench: Bench) -> dict[str, tuple[WeightedGraph, Path]]:
    """Each is written for us and NuMVC, and beside that for CHILS."""
    graphs = {}
    for family in FAMILIES:
        source = case_of(bench, f"conflicts {family} {SEED}", SETS)
        graphs[family] = WeightedGraph.parse(source.path.read_text())
    for kind, size, is_weighted in OWN_KINDS:
        graph = kind(size, random.Random(SEED))
        plain = replace(graph, weights=[1] * len(graph.weights))
        graphs[f"{kind.__name__} {size}"] = graph if is_weighted else plain
    paths = {name: bench.written(name, graph) for name, graph in graphs.items()}
    for name, graph in graphs.items():
        graph.write_metis(paths[name].with_suffix(".graph"))
    return {name: (graph, paths[name]) for name, graph in graphs.items()}


def local_searches(bench: Bench, threads: int) -> None:
    graphs = open_graphs(bench)
    for seconds in (1, 5, 30):
        # Runs on two threads cannot go side by side, so the longest take every other graph.
        chosen = list(graphs.items())[:: threads if seconds == 30 else 1]
        print_header(f"After {seconds} s", "maxclique", "CHILS", "NuMVC", "Ahead by %")
        with ThreadPoolExecutor(2 // threads) as pool:
            started = {
                name: [pool.submit(run) for run in entrants(bench, graph, path, threads, seconds)]
                for name, (graph, path) in chosen
            }
            for name, runs in started.items():
                ours, *peers = (run.result() for run in runs)
                shown = [*map(str, [ours, *peers]), ""][:3]
                print_row(name, *shown, 100 * (ours / max(peers) - 1))


def narrow(bench: Bench) -> None:
    print_header("Graph", "Seconds")
    for row in read_table(bench.data / "mixed-suite.tsv"):
        if "strip" in row["graph"] or "rydberg" in row["graph"]:
            case = case_of(bench, row["graph"], SETS)
            if "strip" in row["graph"]:
                shuffled = WeightedGraph.parse(case.path.read_text()).shuffled()
                case = replace(case, path=bench.written("shuffled", shuffled))
            print_row(
                case.name, solve(bench.maxclique, case, "--threads 1 --time-limit 60").shown()
            )
    lattice = case_of(bench, "conflicts lattice 30 2 0.8 unit 1", SETS)
    for within in (0, 1):
        answer = bench.answer(
            lattice.path, f"--problem {SETS} --threads 1 --count --within {within}"
        )
        print_row(f"{lattice.name}: {json.dumps(answer['by_value'])}", answer["seconds"]["solve"])


def dna_words(length: int) -> WeightedGraph:
    """Two words conflict if they differ in fewer than three places."""
    changes = [change << 2 * place for place in range(length) for change in (1, 2, 3)]
    for first, second in combinations(range(length), 2):
        changes += [a << 2 * first | b << 2 * second for a, b in product((1, 2, 3), repeat=2)]
    words = range(4**length)
    edges = [(word, word ^ change) for word in words for change in changes if word < word ^ change]
    return WeightedGraph([1] * len(words), edges)


def first_answers(bench: Bench) -> None:
    print_header("DNA words", "After 2 s")
    words = dna_words(8)
    for name, graph in [("in order", words), ("shuffled", words.shuffled())]:
        case = Case(name, bench.written("words", graph), SETS)
        print_row(name, solve(bench.maxclique, case, "--threads 1 --time-limit 2").shown())

    import maxclique

    print_header("Registration seed", "Proof s", "Optimum", "After a fifth of that")
    for seed in range(SEED, SEED + 10):
        generate = [bench.data / "tools" / "generate.py", "registration", 10000, 0.01, 0.003, seed]
        path = bench.scratch / "registration.clq"
        path.write_bytes(subprocess.check_output([sys.executable, *map(str, generate)]))
        read = maxclique.Graph(path)
        proven = maxclique.max_clique(read, threads=1)
        hurried = maxclique.max_clique(read, threads=1, time_limit=proven.seconds / 5)
        print_row(str(seed), proven.seconds, proven.size, hurried.size)
