"""Vertex weights, on one thread."""

import re
import subprocess
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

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
    ("TSM-MWC", "", r"max_weight (\d+)"),
    ("Cliquer", "-q -q", r"weight=(\d+)"),
]

FIRST_TIMEOUT = 20.0


def fastest_rival(bench: Bench, instance: Instance) -> tuple[float, str]:
    """Cliquer aborts on large weights, so a run without the right answer does not count."""
    best = (FIRST_TIMEOUT, "none")
    # TSM-MWC takes weights on `v` lines.
    for_tsm = bench.scratch / "tsm.wclq"
    for_tsm.write_text(instance.path.read_text().replace("\nn ", "\nv "))
    for name, options, pattern in RIVALS:
        with suppress(subprocess.TimeoutExpired):
            path = for_tsm if name == "TSM-MWC" else instance.path
            run = measure([str(bench.peer(name)), *options.split(), str(path)], best[0])
            found = re.search(pattern, run.output)
            if found and int(found[1]) == instance.omega:
                best = min(best, (run.seconds, f"{name} `{options}`" if options else name))
    return best


def compare(bench: Bench, instances: Iterable[Instance]) -> None:
    print_header("Graph", "Peer", "Peer s", "maxclique s", "Ratio")
    ratios = []
    for instance in instances:
        theirs, peer = fastest_rival(bench, instance)
        ours = bench.time_ours(instance, "--threads 1")
        ratios.append(theirs / ours)
        print_row(instance.name, peer, theirs, ours, ratios[-1])
    print(f"\n{summary(ratios)}")


def weighted(bench: Bench) -> None:
    answers = {row["file"]: row["answer"] for row in read_table(bench.data / "graphs/expected.tsv")}
    files = {name: f"weighted/{name}.wclq" for name in SUITE}
    compare(
        bench,
        (
            Instance(name, bench.data / "graphs" / file, int(answers[file]))
            for name, file in files.items()
        ),
    )


def application_rows(bench: Bench) -> Iterator[Instance]:
    for row in read_table(bench.data / "application-suite.tsv"):
        if row["group"] == "weighted-dense" and row["best_peer"]:
            name = Path(row["graph"]).name.removesuffix(".wclq.zst")
            path = bench.written(name, bench.unpacked(row["graph"]))
            yield Instance(name, path, int(row["best_known"]))


def weighted_dense(bench: Bench) -> None:
    """The `weighted-dense` rows of the application suite that a peer proves."""
    compare(bench, application_rows(bench))
