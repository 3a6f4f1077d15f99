"""What checkpoints cost, and what a kill loses."""

import json
import random
import statistics
import subprocess
import time
from pathlib import Path

from .bench import Bench
from .tables import print_header, print_row
from .timing import run_once

# One thread takes over half a minute on it.
LONG_GRAPH = (1400, 0.5)

KILLS = 20
INTERVAL = 0.2

SAVING_SECONDS = 3


def saves(bench: Bench) -> None:
    """A run that saves at every chance does little else, and makes one write call for each save."""
    print_header("Graph", "Options", "File kB", "A save ms", "Share of 60 s, %")
    instance = bench.random(*LONG_GRAPH)
    for options in ["--threads 1", "--threads 64"]:
        checkpoint = bench.scratch / "saves.checkpoint"
        command = bench.command(
            instance, f"{options} --checkpoint {checkpoint} --checkpoint-every 0"
        )
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as run:
            time.sleep(2)
            before = write_calls(run.pid)
            time.sleep(SAVING_SECONDS)
            seconds = SAVING_SECONDS / (write_calls(run.pid) - before)
            run.kill()
        print_row(
            instance.name, options, checkpoint.stat().st_size / 1e3, 1e3 * seconds, seconds / 0.6
        )
        checkpoint.unlink()


def write_calls(pid: int) -> int:
    return int(Path(f"/proc/{pid}/io").read_text().partition("syscw:")[2].split()[0])


def kills(bench: Bench) -> None:
    """A kill loses the time since the last save, or all of a run that has made none."""
    instance, checkpoint = bench.random(*LONG_GRAPH), bench.scratch / "kills.checkpoint"
    options = f"--threads 1 --checkpoint {checkpoint} --checkpoint-every {INTERVAL}"
    draw, lost = random.Random(1), []
    for _ in range(KILLS):
        started = time.time()
        with subprocess.Popen(bench.command(instance, options), stdout=subprocess.DEVNULL) as run:
            time.sleep(draw.uniform(0.1, 2))
            run.kill()
            lost.append((time.time() - max(started, checkpoint.stat().st_mtime)) / INTERVAL)
    last = run_once(bench.command(instance, options))
    instance.check("maxclique", json.loads(last.output)["size"], last)
    checkpoint.unlink()

    # A killed run cannot tell its nodes, so whether resuming repeats any is seen from stopped ones.
    stopped = [run_once(bench.command(instance, f"{options} --time-limit 1")) for _ in range(KILLS)]
    stopped.append(run_once(bench.command(instance, options)))
    unbroken = run_once(bench.command(instance, ""))
    nodes = [json.loads(run.output)["nodes"] for run in [unbroken, *stopped]]
    print_header(
        "Graph", "Intervals lost to a kill, mean", "Most", "Nodes after stops, over unbroken"
    )
    print_row(instance.name, statistics.mean(lost), max(lost), sum(nodes[1:]) / nodes[0])
