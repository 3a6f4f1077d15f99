"""What checkpoints cost, what a kill loses, and what a second rank gains."""

import json
import os
import random
import subprocess
import time

from .bench import Bench
from .tables import print_header, print_row
from .timing import run_once

# One thread takes about half a minute on it.
GRAPH = (1400, 0.5)

KILLS = 20
INTERVAL = 0.2


def kills(bench: Bench) -> None:
    """The time lost is the time of all the runs together, less that of one unbroken run."""
    instance, checkpoint = bench.random(*GRAPH), bench.scratch / "kills.checkpoint"
    options = f"--threads 1 --checkpoint {checkpoint} --checkpoint-every {INTERVAL}"
    plain = bench.time_ours(instance, "--threads 1")
    unbroken = run_once(bench.command(instance, options)).seconds
    checkpoint.unlink()
    draw, started = random.Random(1), time.perf_counter()
    for _ in range(KILLS):
        with subprocess.Popen(bench.command(instance, options), stdout=subprocess.DEVNULL) as run:
            time.sleep(draw.uniform(0, 1.5 * plain / KILLS))
            run.kill()
    last = run_once(bench.command(instance, options))
    broken = time.perf_counter() - started
    instance.check("maxclique", json.loads(last.output)["bound"], last)
    print_header("Graph", "Plain s", "Unbroken s", f"With {KILLS} kills s", "Intervals lost a kill")
    print_row(instance.name, plain, unbroken, broken, (broken - unbroken) / KILLS / INTERVAL)


def ranks(bench: Bench) -> None:
    """It needs Open MPI, and `maxclique-mpi` beside `maxclique`."""
    instance = bench.random(*GRAPH)
    mpirun = "mpirun --host localhost:2 -n 2 --mca btl self,vader --mca oob_tcp_if_include lo"
    launch = [*mpirun.split(), "--oversubscribe", *["--allow-run-as-root"] * (os.getuid() == 0)]
    program, *arguments = bench.command(instance, "--threads 1")
    print_header(
        "Graph", "1 thread s", "2 threads s", "2 ranks s", "Speedup of threads", "of ranks"
    )
    one, two = (bench.time_ours(instance, f"--threads {threads}") for threads in (1, 2))
    run = run_once([*launch, f"{program}-mpi", *arguments])
    instance.check("maxclique-mpi", json.loads(run.output)["bound"], run)
    print_row(instance.name, one, two, run.seconds, one / two, one / run.seconds)
