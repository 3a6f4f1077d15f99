"""This build against an earlier release, on fresh random graphs and one thread."""

from dataclasses import replace

from . import random_graphs
from .bench import Bench
from .conflict_graphs import WeightedGraph
from .tables import print_header, print_row
from .timing import summary

# No tuning has used these seeds.
SEED = 2040
WEIGHTED_SEED = 2050
DENSEST = [(190, 0.9), (205, 0.9), (220, 0.9), (190, 0.95), (205, 0.95), (220, 0.95)]
VARIED = [(400, 0.5, 1.0), (450, 0.5, 1.0), (500, 0.5, 1.0), (700, 0.0, 1.0), (900, 0.0, 1.0)]
WEIGHTED = [(800, 0.5), (500, 0.6), (400, 0.7), (280, 0.8), (200, 0.9), (170, 0.95)]
RB_GRAPHS = 8


def compare(bench: Bench, title: str, graphs: dict[str, WeightedGraph]) -> None:
    print_header(title, "Release s", "maxclique s", "Ratio", "AVX2")
    earlier, ratios = replace(bench, maxclique=bench.peer("release")), []
    for name, graph in graphs.items():
        instance = bench.unknown(name, bench.written(name, graph))
        times = [
            [build.time_ours(instance, f"--threads 1 --simd {simd}") for build in (earlier, bench)]
            for simd in ("auto", "avx2")
        ]
        ratios.append([before / now for before, now in times])
        print_row(name, *times[0], *ratios[-1])
    for column in zip(*ratios, strict=True):
        print(f"\n{summary(column)}")


def release(bench: Bench) -> None:
    densest = {f"G{model}": random_graphs.uniform(*model, SEED) for model in DENSEST}
    compare(bench, "Density 0.9 and 0.95", densest)
    varied = {f"p_hat{model}": random_graphs.varied_degrees(*model, SEED) for model in VARIED}
    compare(bench, "Like p_hat", varied)
    seeds = range(SEED, SEED + RB_GRAPHS)
    compare(
        bench, "Like frb40", {f"seed {seed}": random_graphs.forced_rb(40, seed) for seed in seeds}
    )
    weighted = {f"G{model}": random_graphs.weighted(*model, WEIGHTED_SEED) for model in WEIGHTED}
    compare(bench, "Weighted", weighted)
