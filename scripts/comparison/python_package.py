"""The installed Python package beside NetworkX and igraph, which only this suite imports."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from .bench import Bench
from .tables import print_header, print_row
from .timing import timed


def random_graph() -> None:
    import igraph
    import networkx as nx

    import maxclique

    graph = nx.gnp_random_graph(200, 0.75, seed=1)
    as_igraph = igraph.Graph(len(graph), list(graph.edges))
    best, size = timed(lambda: nx.max_weight_clique(graph, None)[1])
    print_header("G(200, 0.75)", "Seconds", "Ratio to the better peer")
    print_row("NetworkX", best, "")
    # It cannot be interrupted, so it gets a process of its own.
    with multiprocessing.Pool(1) as pool:
        try:
            seconds, _ = pool.apply_async(timed, [as_igraph.clique_number, 1]).get(best)
            best = min(best, seconds)
            print_row("igraph", seconds, "")
        except multiprocessing.TimeoutError:
            print_row("igraph", f"over {best:.0f}", "")
    for name, given in [("NetworkX", graph), ("igraph", as_igraph)]:
        seconds, ours = timed(partial(maxclique.clique_number, given, threads=1))
        if ours != size:
            raise SystemExit(f"NetworkX found {size}, and maxclique {ours}")
        print_row(f"maxclique on one thread, from {name}", seconds, best / seconds)


def random_matrix(vertex_count: int, edge_count: int) -> Any:
    import numpy as np
    from scipy import sparse

    ends = np.random.default_rng(1).integers(vertex_count, size=(2, edge_count), dtype=np.int32)
    arcs = sparse.coo_array((np.ones(edge_count), tuple(ends)), shape=(vertex_count,) * 2)
    return (arcs + arcs.T).tocsr()


def interrupt_delay(call: Callable[[], object], after: float) -> float:
    threading.Timer(after, os.kill, [os.getpid(), signal.SIGINT]).start()
    started = time.perf_counter()
    with suppress(KeyboardInterrupt):
        call()
    return time.perf_counter() - started - after


def large_matrix() -> None:
    """With no time to search, a call does little but take the graph in."""
    import maxclique

    matrix = random_matrix(10**6, 10**7)
    print_header("SciPy matrix of 10^7 edges", "Seconds")
    print_row("Taking it in", timed(lambda: maxclique.max_clique(matrix, time_limit=0))[0])
    moments = [0.05 * step for step in range(1, 21)]
    delays = [interrupt_delay(lambda: maxclique.max_independent_set(matrix), at) for at in moments]
    print_row("The slowest of 20 answers to Ctrl-C", max(delays))


def python_package(_: Bench) -> None:
    random_graph()
    large_matrix()
