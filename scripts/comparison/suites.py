"""The comparisons, each of which prints one table."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from .bench import Bench
from .timing import measure, run_once, summary

PAPER = "--algorithm paper"


def print_row(*cells: str | float) -> None:
    shown = [cell if isinstance(cell, str) else f"{cell:.3g}" for cell in cells]
    print(f"| {' | '.join(shown)} |", flush=True)


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print("|---" + "|--:" * (len(titles) - 1) + "|")


def same_tree(bench: Bench) -> None:
    """The paper's algorithm against its authors' code."""
    print_header("Graph", "parasols s", "maxclique s", "Ratio")
    ratios = []
    for name in ["brock200_1", "sanr200_0.9", "DSJC500_5", "p_hat500-3", "p_hat1000-2"]:
        instance = bench.instance(name)
        theirs = bench.time_peer(instance, "parasols")
        ours = bench.time_ours(instance, f"{PAPER} --threads 1")
        ratios.append(theirs / ours)
        print_row(name, theirs, ours, ratios[-1])
    print(f"\n{summary(ratios)}")


def two_threads(bench: Bench) -> None:
    """Two threads against one, beside what two separate runs get out of the machine."""
    print_header("Graph", "1 thread s", "2 threads s", "Speedup", "Two runs side by side")
    for name in ["sanr400_0.7", "MANN_a45"]:
        instance = bench.instance(name)
        one = bench.time_ours(instance, f"{PAPER} --threads 1")
        two = bench.time_ours(instance, f"{PAPER} --threads 2")
        with ThreadPoolExecutor(2) as pool:
            pair = pool.map(measure, [bench.command(instance, f"{PAPER} --threads 1")] * 2)
        print_row(name, one, two, one / two, sum(one / run.seconds for run in pair))


def memory(bench: Bench) -> None:
    """Peak resident memory on all cores, from GNU time."""
    print_header("Graph", "Peak MB")
    instance = bench.instance("DSJC1000_5")
    run = run_once(["time", "--format", "%M", *bench.command(instance, "")])
    print_row(instance.name, int(run.output.split()[-1]) * 1024 / 1e6)


ALL: dict[str, Callable[[Bench], None]] = {
    "same-tree": same_tree,
    "two-threads": two_threads,
    "memory": memory,
}
