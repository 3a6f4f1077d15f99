"""Large sparse graphs and near-cliques, on one thread."""

import json
import re
import statistics
import subprocess
import sys

from .bench import Bench, Instance
from .solvers import converted
from .tables import print_header, print_row
from .timing import run_once, summary

SOCIAL = ["social 100000 20 1", "social 1000000 20 1"]
REGISTRATION = [
    "registration 1000 0.05 0.002 1",
    "registration 5000 0.05 0.004 1",
    "registration 1000 0.5 0.005 1",
    "registration 2000 0.9 0.004 1",
    "registration 2000 0.9 0.006 1",
]
UNIFORM = [(100_000, 1e-3), (1_000_000, 2e-5)]

STOP_SECONDS = [step / 5 for step in range(1, 21)]

# PMC is stopped after this long, so its ratio is then a lower bound.
PMC_SECONDS = 20


def generate(bench: Bench, arguments: str) -> Instance:
    path = bench.scratch / f"{arguments.replace(' ', '-')}.clq"
    if not path.exists():
        with path.open("w") as file:
            command = [
                sys.executable,
                str(bench.data / "tools" / "generate.py"),
                *arguments.split(),
            ]
            subprocess.run(command, stdout=file, check=True)
    return bench.unknown(f"`{arguments}`", path)


def median_seconds(bench: Bench, instance: Instance, stage: str) -> float:
    runs = [run_once(bench.command(instance, "--threads 1")) for _ in range(3)]
    return float(statistics.median(json.loads(run.output)["seconds"][stage] for run in runs))


def mc_brb_seconds(bench: Bench, instance: Instance) -> float:
    """MC-BRB reads a binary file, so only our solving is set against it."""
    output = bench.run_peer(instance, "MC-BRB").output
    return int(re.findall(r"Total Time: ([\d,]+)", output)[-1].replace(",", "")) / 1e6


def sparse(bench: Bench) -> None:
    print_header("Graph", "MC-BRB s", "Our solving s", "Ratio", "PMC s", "Our process s", "Ratio")
    against_brb, against_pmc = [], []
    for arguments in SOCIAL + REGISTRATION:
        instance = generate(bench, arguments)
        brb, solving = mc_brb_seconds(bench, instance), median_seconds(bench, instance, "solve")
        try:
            pmc, mark = bench.time_peer(instance, "PMC", PMC_SECONDS), ""
        except subprocess.TimeoutExpired:
            pmc, mark = PMC_SECONDS, "over "
        process = bench.time_ours(instance, "--threads 1")
        against_brb.append(brb / solving)
        against_pmc.append(pmc / process)
        of_pmc = [f"{mark}{pmc:.3g}", f"{process:.3g}", f"{mark}{pmc / process:.3g}"]
        print_row(instance.name, brb, solving, against_brb[-1], *of_pmc)
    print(f"\nMC-BRB: {summary(against_brb)}\n\nPMC: {summary(against_pmc)}")


def uniform(bench: Bench) -> None:
    """No vertex of these can be ruled out by its core."""
    print_header("Graph", "MC-BRB s", "Our solving s", "Ratio")
    for vertex_count, density in UNIFORM:
        instance = bench.random(vertex_count, density)
        brb, solving = mc_brb_seconds(bench, instance), median_seconds(bench, instance, "solve")
        print_row(instance.name, brb, solving, brb / solving)


def scaling(bench: Bench) -> None:
    """The reading rate includes building the graph. Peak memory is from GNU time."""
    print_header("Graph", "Format", "Read MB/s", "Process s", "Peak MB")
    for arguments in SOCIAL:
        dimacs = generate(bench, arguments)
        edges = Instance(
            dimacs.name, converted(dimacs.path, bench.maxclique, "edges"), dimacs.omega
        )
        for instance, name in [(dimacs, "DIMACS"), (edges, "edge list")]:
            rate = instance.path.stat().st_size / 1e6 / median_seconds(bench, instance, "read")
            run = run_once(["time", "--format", "%M", *bench.command(instance, "--threads 1")])
            peak = int(run.output.split()[-1]) * 1024 / 1e6
            print_row(instance.name, name, rate, bench.time_ours(instance, "--threads 1"), peak)


def stops(bench: Bench) -> None:
    """How long the whole process outlasts a time limit that falls while it reads or reduces."""
    print_header("Graph", "Problem", "Limits", "Median ms late", "Most ms late")
    for instance in [generate(bench, SOCIAL[-1]), bench.random(*UNIFORM[-1])]:
        for problem in ["clique", "independent-set"]:
            delays = []
            for limit in STOP_SECONDS:
                options = f"--problem {problem} --time-limit {limit}"
                run = run_once(bench.command(instance, options))
                if json.loads(run.output.splitlines()[0])["status"] != "optimal":
                    delays.append(1000 * (run.seconds - limit))
            if delays:
                figures = [statistics.median(delays), max(delays)]
                print_row(instance.name, problem, str(len(delays)), *figures)
