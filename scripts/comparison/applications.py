"""Graphs from applications, on one thread."""

import json
import random
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from .bench import Bench
from .conflict_graphs import KINDS, WeightedGraph
from .conflict_solvers import PROGRAMS, Conflicts, Proof, highs
from .graphs import read_table
from .tables import print_header, print_row
from .timing import measure, run_once, summary

SECONDS = 5
PACE_SECONDS = 10
GROUPS = ["geometric", "packing", "inference", "networks"]

# No tuning has used these, nor the shuffled graphs.
OTHER_SEEDS = ["disks 2000 16 7", "disks 50000 10 7", "disks 3000 20 7", "grid 40000 200 7"]
OTHER_SEEDS += ["labels 3000 0.2 7", "labels 50000 0.12 7", "labels 1500 0.3 7"]
OWN_SIZES = [300, 1500, 6000]
OWN_SEED = 7


@dataclass(frozen=True)
class Case:
    name: str
    graph: WeightedGraph
    problem: str = "independent-set"
    best_known: int = 0


def load(bench: Bench, source: str) -> WeightedGraph:
    """`source` is a compressed file, or `generate` and the generator's arguments."""
    if not source.startswith("generate "):
        return bench.unpacked(source)
    command = [sys.executable, str(bench.data / "tools/generate.py"), *source.split()[1:]]
    return WeightedGraph.parse(subprocess.check_output(command, text=True))


def suite(bench: Bench, groups: list[str]) -> Iterator[Case]:
    for row in read_table(bench.data / "application-suite.tsv"):
        if row["group"] in groups:
            name = Path(row["graph"]).name.removeprefix("generate ")
            name = name.rsplit(".", 2)[0] if name.endswith(".zst") else name
            yield Case(name, load(bench, row["graph"]), row["problem"], int(row["best_known"]))


def run_ours(bench: Bench, case: Case, options: str) -> tuple[float, dict[str, Any]]:
    case.graph.write_dimacs(path := bench.scratch / "case.clq")
    command = [str(bench.maxclique), "solve", str(path), "--json", "--problem", case.problem]
    run = run_once([*command, *options.split()])
    if json.loads(run.output)["status"] == "optimal":
        run = measure([*command, *options.split()])
    answer = json.loads(run.output)
    if answer["bound"] < case.best_known:
        raise SystemExit(f"our bound on {case.name} is below a known solution")
    return run.seconds, {"weight": answer["size"], **answer}


def peer_proofs(bench: Bench, case: Case) -> dict[str, Proof]:
    """Each peer is stopped once it has taken longer than the best so far."""
    graph = case.graph.complement() if case.problem == "clique" else case.graph
    conflicts, limit, proofs = Conflicts(graph, bench.scratch / "peer"), float(SECONDS), {}
    peers: dict[str, Callable[[Conflicts, float], Proof | None]]
    peers = {name: partial(run, bench.peer(name)) for name, run in PROGRAMS.items()}
    peers = {"HiGHS": highs, **peers} if case.problem == "clique" else {**peers, "HiGHS": highs}
    for name, prove in peers.items():
        if first := prove(conflicts, limit):
            runs = [first, *(prove(conflicts, 4 * SECONDS) or first for _ in range(2))]
            proofs[name] = sorted(runs)[1]
            limit = min(limit, proofs[name][0])
    return proofs


def compare(bench: Bench, cases: Iterable[Case]) -> None:
    print_header("Graph", "Peer", "Peer s", "maxclique s", "Ratio", "Our value", "Our bound")
    ratios = []
    for case in cases:
        seconds, answer = run_ours(bench, case, f"--threads 1 --time-limit {SECONDS}")
        is_proven, ends = answer["status"] == "optimal", [answer["weight"], answer["bound"]]
        cells: list[str | float] = ["none", "", seconds if is_proven else "", ""]
        if proofs := peer_proofs(bench, case):
            for name, (_, value) in proofs.items():
                # HiGHS works in floating point, and may fall just short.
                if value > ends[1] or (value < ends[0] and name != "HiGHS"):
                    raise SystemExit(f"{name} gives {value} on {case.name}, and we give {ends}")
            peer = min(proofs, key=proofs.__getitem__)
            ours = answer["seconds"]["solve"] if peer == "HiGHS" else seconds
            ratios.append(proofs[peer][0] / ours)
            cells = [peer, proofs[peer][0], *([ours, ratios[-1]] if is_proven else ["", "lost"])]
        print_row(case.name, *cells, *map(str, ends))
    print(f"\n{len(ratios)} proven by a peer: {summary(ratios)}")


def applications(bench: Bench) -> None:
    compare(bench, suite(bench, GROUPS))


def shuffled(bench: Bench) -> None:
    compare(bench, (replace(case, graph=case.graph.shuffled()) for case in suite(bench, GROUPS)))


def held_out(bench: Bench) -> None:
    compare(bench, (Case(source, load(bench, f"generate {source}")) for source in OTHER_SEEDS))
    kinds = ((name, make, size) for name, make in KINDS.items() for size in OWN_SIZES)
    own = (
        Case(f"{name} {size}", make(size, random.Random(OWN_SEED))) for name, make, size in kinds
    )
    compare(bench, own)


def pace(bench: Bench) -> None:
    print_header("Vertices", "Proven", "Median s", "Not proven")
    results: dict[str, dict[str, float | None]] = {"as given": {}, "shuffled": {}}
    for case in suite(bench, ["pace"]):
        for order, graph in zip(results, [case.graph, case.graph.shuffled()], strict=True):
            options = f"--threads 1 --time-limit {PACE_SECONDS}"
            seconds, answer = run_ours(bench, replace(case, graph=graph), options)
            results[order][case.name[-3:]] = seconds if answer["status"] == "optimal" else None
    for order, times in results.items():
        proven = [seconds for seconds in times.values() if seconds]
        missed = ", ".join(name for name, seconds in times.items() if not seconds)
        print_row(order, len(proven), statistics.median(proven), missed)


def large(bench: Bench) -> None:
    """Time and peak memory, from GNU time."""
    print_header("Graph", "Process s", "Peak MB")
    for source in ["grid 1000000 1000 1", "disks 100000 8 1", "disks 1000000 8 1"]:
        load(bench, f"generate {source}").write_dimacs(path := bench.scratch / "large.clq")
        options = ["--problem", "independent-set", "--threads", "1"]
        run = measure(
            ["time", "--format", "%M", str(bench.maxclique), "solve", str(path), *options]
        )
        if "proven optimal" not in run.output:
            raise SystemExit(f"{source} was not proven")
        print_row(source, run.seconds, int(run.output.split()[-1]) * 1024 / 1e6)
