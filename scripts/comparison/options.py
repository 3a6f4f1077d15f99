"""What `--each` and `--reproducible` cost."""

import json
import random
import statistics
import subprocess

from .bench import Bench
from .graphs import read_table, short_name
from .tables import print_header, print_row
from .timing import measure


def each(bench: Bench) -> None:
    """All graphs on 9 vertices, from a pipe. It needs NetworkX, which checks a sample."""
    import networkx as nx

    print_header("Problem", "Graphs", "Seconds")
    lines = subprocess.check_output([bench.peer("geng"), "-q", "9"]).split()
    answers = bench.scratch / "answers"
    for problem in ["clique", "independent-set"]:
        pipeline = '"$0" -q 9 | "$1" solve - --each --json --problem "$2" >"$3"'
        arguments = map(str, [bench.peer("geng"), bench.maxclique, problem, answers])
        run = measure(["sh", "-c", pipeline, *arguments])
        pairs = list(zip(lines, answers.read_text().splitlines(), strict=True))
        for line, answer in random.Random(1).sample(pairs, 5000):
            graph = nx.from_graph6_bytes(line)
            graph = graph if problem == "clique" else nx.complement(graph)
            if json.loads(answer)["size"] != nx.max_weight_clique(graph, None)[1]:
                raise SystemExit(f"NetworkX disagrees on {line!r}")
        print_row(problem, str(len(pairs)), run.seconds)


def reproducible(bench: Bench) -> None:
    """The dense suite on all cores. A back end that the CPU lacks is skipped."""
    print_header("Graph", "Usual s", "Reproducible s", "Cost")
    costs = []
    for row in read_table(bench.data / "dense-suite.tsv"):
        instance = bench.instance(short_name(row["file"]))
        usual, seconds = bench.time_ours(instance, ""), bench.time_ours(instance, "--reproducible")
        set_ups = [f"--threads {threads}" for threads in (1, 2, 7, 64)]
        set_ups += [f"--simd {simd}" for simd in ("avx2", "neon", "portable")]
        commands = (bench.command(instance, f"--reproducible {options}") for options in set_ups)
        outputs = [subprocess.run(command, capture_output=True).stdout for command in commands]
        sets = [str(json.loads(output)["vertices"]) for output in outputs if output]
        if len(sets) < 5 or len(set(sets)) > 1:
            raise SystemExit(f"the vertices of {instance.name} differ between runs: {sets}")
        costs.append(seconds / usual)
        print_row(instance.name, usual, seconds, costs[-1])
    print(f"\ngeometric mean {statistics.geometric_mean(costs):.2f}, worst {max(costs):.1f}")
