"""Vertex weights, on one thread."""

import json
import re
import subprocess
from contextlib import suppress

from .bench import Bench, Instance
from .graphs import read_table
from .tables import print_header, print_row
from .timing import measure, summary

SUITE = [
    "auction-in201",
    "auction-in601",
    "brock200_1",
    "sanr200_0.9",
    "code-01-11-4-4",
    "code-06-16-8-8",
    "code-08-17-6-6",
    "kidney-061",
]

# Each is a peer, its options, and where its output gives the weight.
RIVALS = [
    ("Trimble", "-t -o-3", r"Weight of max clique: (\d+)"),
    ("Trimble", "-t -o2", r"Weight of max clique: (\d+)"),
    ("Cliquer", "-q -q", r"weight=(\d+)"),
]

FIRST_TIMEOUT = 60.0


def fastest_rival(bench: Bench, instance: Instance) -> tuple[float, str]:
    """Cliquer aborts on large weights, so a run without the right answer does not count."""
    best = (FIRST_TIMEOUT, "none")
    for name, options, pattern in RIVALS:
        with suppress(subprocess.TimeoutExpired):
            run = measure([str(bench.peer(name)), *options.split(), str(instance.path)], best[0])
            found = re.search(pattern, run.output)
            if found and int(found[1]) == instance.omega:
                best = min(best, (run.seconds, f"{name} `{options}`"))
    return best


def weighted(bench: Bench) -> None:
    print_header("Graph", "Peer", "Peer s", "maxclique s", "Ratio")
    answers = {row["file"]: row["answer"] for row in read_table(bench.data / "graphs/expected.tsv")}
    ratios = []
    for name in SUITE:
        file = f"weighted/{name}.wclq"
        instance = Instance(name, bench.data / "graphs" / file, int(answers[file]))
        theirs, peer = fastest_rival(bench, instance)
        ours = measure(bench.command(instance, "--threads 1"))
        instance.check("maxclique", json.loads(ours.output)["weight"], ours)
        ratios.append(theirs / ours.seconds)
        print_row(name, peer, theirs, ours.seconds, ratios[-1])
    print(f"\n{summary(ratios)}")
