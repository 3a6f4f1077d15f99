"""Groups against their edges and against integer programming, and solving one graph many times."""

import json
import random
import runpy
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from . import integer_programmes as programmes
from .bench import Bench, value_of
from .tables import print_header, print_row
from .timing import timed

SECONDS = 5

# No tuning has used this.
SEED = 61
FAMILIES = [
    "packing 500 200 5 random",
    "packing 1000 100 6 degree",
    "packing 2000 500 4 unit",
    "packing 2000 500 4 random",
    "packing 300 300 10 degree",
    "packing 20000 1000 5 random",
    "auction 1000 16 own",
    "auction 4000 30 own",
    "auction 16000 40 own",
    "routes 2000 100 6 own",
    "routes 5000 300 6 own",
    "routes 15000 200 8 own",
    "tracks 6 40 30 own",
    "tracks 10 30 60 own",
    "tracks 5 150 20 own",
    "matching 3000 8 random",
    "queens 20 random",
    "latin 25 0.5 random",
]
PRICING_SECONDS = 120
PRICING_EXAMPLE = Path(__file__).parents[2] / "examples" / "pricing.py"


def generated(bench: Bench, family: str) -> Path:
    path = bench.scratch / f"{family.replace(' ', '-')}.dat"
    command = [
        sys.executable,
        str(bench.data / "tools" / "conflicts.py"),
        "--groups",
        *family.split(),
    ]
    path.write_bytes(subprocess.check_output(command))
    return path


def against_edges(bench: Bench) -> None:
    """The two forms run side by side, on a core each."""
    print_header("Graph", "Set, % better", "Bound, % lower", "Gap, %", "Seconds", "With edges")
    public = sorted((bench.data / "graphs" / "groups").iterdir())
    options = f"--problem independent-set --threads 1 --time-limit {SECONDS}"
    for path in public + [generated(bench, f"{family} {SEED}") for family in FAMILIES]:
        edges = bench.scratch / "edges.b"
        subprocess.run([bench.maxclique, "convert", path, edges], check=True, capture_output=True)
        with ThreadPoolExecutor(2) as pool:
            answers = list(pool.map(partial(bench.answer, options=options), [path, edges]))
        value, edge_value = (answer.get("weight", answer["size"]) for answer in answers)
        bound, edge_bound = (answer["bound"] for answer in answers)
        shares = [value / edge_value - 1, 1 - bound / edge_bound, bound / value - 1]
        seconds = [sum(answer["seconds"].values()) for answer in answers]
        print_row(path.name, *(100 * share for share in shares), *seconds)


def first_answer(bench: Bench, path: Path, limit: float) -> tuple[float, float, float]:
    """When it has a set and a bound, its peak megabytes by `limit`, and how late it stops."""
    command = [str(bench.maxclique), "solve", str(path), "--threads", "1", "--json"]
    first = json.loads(subprocess.check_output([*command, "--gap", "100%"]))
    started = time.perf_counter()
    limited = ["/usr/bin/time", "--format=%M", *command, "--time-limit", str(limit)]
    kilobytes = int(subprocess.run(limited, capture_output=True, check=True).stderr)
    return sum(first["seconds"].values()), kilobytes / 1000, time.perf_counter() - started - limit


def large(bench: Bench) -> None:
    print_header("Graph", "First answer, s", "MB", "Late, s")
    families = [f"routes {routes} 3000 8 own 1" for routes in (300_000, 3_000_000)]
    paths = [generated(bench, family) for family in families]
    for family, path in zip(families, paths, strict=True):
        print_row(family, *first_answer(bench, path, 10))

    print_header("After 30 s", "Set", "Bound")
    answer = bench.answer(paths[0], "--threads 1 --time-limit 30")
    print_row("maxclique", str(value_of(answer)), str(answer["bound"]))
    for name, solve in [("HiGHS", programmes.highs), ("CP-SAT", programmes.cp_sat)]:
        standing = programmes.apart(solve, paths[0], 30)
        print_row(name, *([f"{each:.0f}" for each in standing] if standing else ["overran"] * 2))


def again(bench: Bench) -> None:
    """It needs the Python package, built for release."""
    import networkx as nx

    import maxclique

    print_header("Call", "Milliseconds")
    network = maxclique.Graph(nx.powerlaw_cluster_graph(50_000, 5, 0.5, seed=SEED), lambda _: 1.5)
    for name, graph in [
        ("include=[v]", maxclique.Graph(nx.powerlaw_cluster_graph(50_000, 5, 0.5, seed=SEED))),
        ("include=[v], with weights", network),
    ]:
        calls = [partial(maxclique.max_clique, graph, include=[v]) for v in range(0, 50_000, 50)]
        print_row(name, 1000 * statistics.mean(timed(call)[0] for call in calls[1:]))

    print_header("Auction", "Seconds", "Optimal start, ratio", "Start before 1 % changed, ratio")
    for seed in range(SEED, SEED + 10):
        prices, groups = programmes.read_packing(generated(bench, f"auction 1000 16 own {seed}"))
        auction, rng = maxclique.Graph.from_groups(groups, nodes=len(prices)), random.Random(seed)
        earlier = maxclique.max_independent_set(auction, prices)
        for bid in rng.sample(range(len(prices)), len(prices) // 100):
            prices[bid] = round(prices[bid] * rng.uniform(0.8, 1.2))
        solve = partial(maxclique.max_independent_set, auction, prices, threads=1)
        cold = timed(solve)[0]
        ratios = [timed(partial(solve, start=start))[0] / cold for start in (solve(), earlier)]
        print_row(str(seed), cold, *ratios)


def pricing(_: Bench) -> None:
    """HiGHS keeps its model too, and gets only new costs."""
    example = runpy.run_path(str(PRICING_EXAMPLE))
    students, count = example["enrolments"](seed=1), example["EXAMINATIONS"]
    model = programmes.highs_model([1] * count, students)

    def by_highs(prices: Sequence[float]) -> list[int]:
        if time.perf_counter() > started + PRICING_SECONDS:
            raise TimeoutError
        model.changeColsCost(count, range(count), [-price for price in prices])
        model.run()
        return [each for each, value in enumerate(model.getSolution().col_value) if value > 0.5]

    print_header("Pricing by", "Seconds of the whole loop", "Rounds", "Optimum")
    for name, pricer in [("maxclique", example["pricer"](students)), ("HiGHS", by_highs)]:
        started = time.perf_counter()
        try:
            optimum, rounds = example["fewest_sittings"](pricer)
        except TimeoutError:
            print_row(name, f"over {PRICING_SECONDS}", "", "")
            continue
        print_row(name, time.perf_counter() - started, rounds, optimum)
