"""Counting and listing maximal cliques. These suites need igraph."""

import json
import multiprocessing
import re
import subprocess
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from .bench import Bench
from .graphs import read_dimacs
from .solvers import converted
from .sparse import generate
from .tables import print_header, print_row
from .timing import measure, summary, timed

SECONDS = 60

Source = str | tuple[int, float]

# No tuning used the dense or the sparse ones.
DENSE: list[Source] = [(80, 0.85), (130, 0.7), (400, 0.45), "keller4", "p_hat500-1"]
SPARSE: list[Source] = [(2000, 0.1), (8000, 0.02), (50_000, 0.001), (300_000, 0.00004)]
REAL = "MIT8.edgelist PGPgiantcompo.graph astro-ph.graph polblogs.graph web-spam.mtx wiki-Vote.txt"
ALGORITHMS = ["degeneracy", "tomita", "hybrid", "adjlist"]


def graphs(bench: Bench) -> Iterator[tuple[str, str, Path]]:
    """The group, the name and the DIMACS file of each."""
    for group, sources in [("dense", DENSE), ("sparse", SPARSE)]:
        for source in sources:
            made = bench.instance(source) if isinstance(source, str) else bench.random(*source)
            yield group, made.name, made.path
    yield "sparse", "social 100000 20 1", generate(bench, "social 100000 20 1").path
    for file in REAL.split():
        yield "real", Path(file).stem, network(bench, bench.data / "graphs/networks" / file)


def network(bench: Bench, source: Path) -> Path:
    path = bench.scratch / f"{source.stem}.clq"
    command = [str(bench.maxclique), "convert", str(source), str(path), "--unweighted"]
    subprocess.run(command, check=True, capture_output=True)
    return path


def count(bench: Bench, path: Path, threads: int = 1) -> dict[str, Any]:
    options = ["--count", "--json", "--threads", str(threads)]
    answer: dict[str, Any] = json.loads(
        measure([str(bench.maxclique), "cliques", str(path), *options]).output
    )
    return answer


def time_quick_cliques(bench: Bench, path: Path, expected: int) -> tuple[float, str]:
    """The time that its best algorithm reports for the search alone."""
    file, times, limit = converted(path, bench.maxclique, "graph"), [], float(SECONDS)
    for algorithm in ALGORITHMS:
        options = [f"--input-file={file}", f"--algorithm={algorithm}"]
        with suppress(subprocess.TimeoutExpired):
            run = measure([str(bench.peer("quick-cliques")), *options], limit)
            # One of them refuses a large graph.
            if found := re.search(r"(\d+) maximal cliques, in ([\d.]+)", run.output):
                if int(found[1]) != expected:
                    raise SystemExit(f"quick-cliques counts {found[1]} in {path}, not {expected}")
                times.append((float(found[2]), algorithm))
                limit = min(limit, 1.3 * run.seconds)
    return min(times)


def load(path: Path) -> Any:
    import igraph

    graph = read_dimacs(path)
    return igraph.Graph(graph.vertex_count, [(u - 1, v - 1) for u, v in graph.edges])


def counting(bench: Bench) -> None:
    """igraph is asked for a size that no clique has, so it searches and keeps nothing."""
    titles = ["Ratio to quick-cliques", "Ratio to igraph"]
    print_header(
        "Graph",
        "Group",
        "Cliques",
        "Algorithm",
        "quick-cliques s",
        "igraph s",
        "maxclique s",
        *titles,
    )
    ratios = []
    for group, name, path in graphs(bench):
        answer, graph = count(bench, path), load(path)
        ours = answer["seconds"]["solve"]
        quick, algorithm = time_quick_cliques(bench, path, answer["count"])
        of_igraph = timed(partial(graph.maximal_cliques, min=graph.vcount()))[0]
        ratios.append([quick / ours, of_igraph / ours])
        print_row(name, group, str(answer["count"]), algorithm, quick, of_igraph, ours, *ratios[-1])
    for title, column in zip(titles, zip(*ratios, strict=True), strict=True):
        print(f"\n{title}: {summary(column)}")


def python_lists(bench: Bench) -> None:
    """It needs the package. Our time includes converting the igraph object."""
    import maxclique

    def compare(graph: Any) -> list[float]:
        ours = timed(lambda: list(maxclique.maximal_cliques(graph, threads=1)))[0]
        theirs = timed(graph.maximal_cliques)[0]
        return [theirs, ours, theirs / ours]

    print_header("Graph", "Group", "igraph s", "maxclique s", "Ratio")
    ratios = []
    for group, name, path in graphs(bench):
        row = compare(load(path))
        ratios.append(row[-1])
        print_row(name, group, *row)
    print(f"\n{summary(ratios)}")


def two_threads(bench: Bench) -> None:
    print_header("Graph", "1 thread s", "2 threads s", "Speedup")
    for instance in [bench.random(110, 0.85), bench.random(600, 0.45), bench.random(5000, 0.1)]:
        one, two = (count(bench, instance.path, threads)["seconds"]["solve"] for threads in (1, 2))
        print_row(instance.name, one, two, one / two)


def sizes_by_igraph(path: Path) -> dict[str, int]:
    """It writes the cliques to a file, since a list of them may not fit in memory."""
    load(path).maximal_cliques(file=str(listed := path.with_suffix(".cliques")))
    with listed.open() as lines:
        return Counter(str(len(line.split())) for line in lines)


def networks(bench: Bench) -> None:
    """Checks the counts by size, on each network that igraph finishes."""
    print_header("Network", "Cliques", "igraph agrees")
    for source in sorted((bench.data / "graphs/networks").iterdir()):
        path = network(bench, source)
        with multiprocessing.Pool(1) as pool:
            try:
                expected = pool.apply_async(sizes_by_igraph, [path]).get(SECONDS)
            except multiprocessing.TimeoutError:
                print_row(source.name, "", "it does not finish")
                continue
            finally:
                path.with_suffix(".cliques").unlink(missing_ok=True)
        if any(count(bench, path, threads)["by_size"] != expected for threads in (1, 2, 7)):
            raise SystemExit(f"igraph has other counts for {source.name}")
        print_row(source.name, str(sum(expected.values())), "yes")
