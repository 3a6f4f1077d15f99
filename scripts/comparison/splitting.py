"""The ways of splitting the default engine's search, with simulated workers."""

import json
import statistics

from .bench import Bench
from .tables import print_header, print_row
from .timing import run_once

GRAPHS = (
    "brock400_2 brock400_3 brock400_4 C250.9 DSJC1000_5 sanr400_0.7 p_hat500-3 p_hat1000-2 "
    "keller5 MANN_a45 monoton-7 frb40-19-1"
)
SPLITS = ["resplit", "distance-1", "distance-2", "distance-3", "donation", "stealing"]
WORKERS = [16, 64]


def speedups(bench: Bench, name: str, workers: int) -> list[float]:
    command = [str(bench.maxclique), "study", "speedup", str(bench.instance(name).path), "--json"]
    options = f"--algorithm auto --work --workers {workers} --split {','.join(SPLITS)}"
    lines = run_once([*command, *options.split()]).output.splitlines()
    by_split = {run["split"]: run["speedup"] for run in map(json.loads, lines)}
    return [by_split[split] for split in SPLITS]


def splitting(bench: Bench) -> None:
    for workers in WORKERS:
        print_header(f"{workers} workers", *(f"`{split}`" for split in SPLITS))
        rows = []
        for name in GRAPHS.split():
            rows.append(speedups(bench, name, workers))
            print_row(name, *rows[-1])
        print_row("**Geometric mean**", *map(statistics.geometric_mean, zip(*rows, strict=True)))
