"""Writing proofs, and checking them with VeriPB."""

import json
import re
import subprocess
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from . import applications
from .bench import Bench
from .tables import print_header, print_row
from .timing import measure, summary

MOST_BYTES = 500e6
MOST_SECONDS = 30

# The Glasgow solver and VeriPB take from 1 to 300 s on these. The prover was tuned on none of them.
AGAINST_GLASGOW = (
    "brock200_3 brock200_4 sanr200_0.7 sanr400_0.5 p_hat500-1 p_hat500-2 p_hat700-1 "
    "C125.9 gen200_p0.9_55 san400_0.5_1"
)

FOLDERS_OF_CONFLICTS = ["conflicts", "independent-set", "inference", "pace"]


def time_checker(bench: Bench, stem: Path) -> float:
    """VeriPB also succeeds on a proof of nothing, so its bounds have to meet."""
    run = measure([str(bench.peer("VeriPB")), f"{stem}.opb", f"{stem}.pbp"])
    if not re.search(r"^s VERIFIED BOUNDS (-?\d+) <= obj <= \1$", run.output, re.MULTILINE):
        raise SystemExit(f"VeriPB does not accept {stem}:\n{run.output}")
    return run.seconds


def megabytes(stem: Path) -> float:
    return sum(Path(f"{stem}.{ending}").stat().st_size for ending in ("opb", "pbp")) / 1e6


def glasgow(bench: Bench) -> None:
    """Each time is that of solving, writing and checking together."""
    print_header("Graph", "Glasgow MB", "Glasgow s", "maxclique MB", "maxclique s", "Ratio")
    ratios, stem = [], bench.scratch / "proof"
    for name in AGAINST_GLASGOW.split():
        instance, cells = bench.instance(name), []
        theirs = [str(bench.peer("Glasgow")), "--prove", str(stem), str(instance.path)]
        for command in (theirs, bench.command(instance, f"--threads 1 --proof {stem}")):
            seconds = measure(command).seconds + time_checker(bench, stem)
            cells += [megabytes(stem), seconds]
        ratios.append(cells[1] / cells[3])
        print_row(name, *cells, ratios[-1])
    print(f"\n{summary(ratios)}")


@dataclass(frozen=True)
class Case:
    group: str
    name: str
    path: Path
    problem: str


def attempt(bench: Bench, case: Case, solving_seconds: float) -> list[str | float]:
    """The outcome, and for an accepted proof its megabytes and its two times."""
    command = [str(bench.maxclique), "solve", str(case.path), "--json", "--threads", "1"]
    command += ["--problem", case.problem, "--loops", "ignore"]
    limited = [*command, "--time-limit", str(solving_seconds)]
    solved = json.loads(subprocess.run(limited, capture_output=True, check=True).stdout)
    if solved["status"] != "optimal":
        return ["not solved"]
    with TemporaryDirectory(dir=bench.scratch) as folder:
        stem, limit = Path(folder) / "proof", sum(solved["seconds"].values()) + MOST_SECONDS
        command += ["--proof", str(stem), "--time-limit", str(limit)]
        pipe = subprocess.PIPE
        with subprocess.Popen(command, stdout=pipe, stderr=pipe, text=True) as run:
            while True:
                try:
                    output, errors = run.communicate(timeout=0.5)
                    break
                except subprocess.TimeoutExpired:
                    if sum(file.stat().st_size for file in Path(folder).iterdir()) > MOST_BYTES:
                        run.terminate()
        if "its limit is" in errors:
            return ["model too large"]
        if not output:
            raise SystemExit(f"{case.name}: {errors}")
        answer = json.loads(output)
        if not answer["proof"]:
            return ["over 500 MB" if run.returncode else "over 30 s"]
        started = time.perf_counter()
        checker = [str(bench.peer("VeriPB")), f"{stem}.opb", f"{stem}.pbp"]
        verdict = subprocess.run(checker, capture_output=True, text=True, check=False)
        optimum = -answer.get("weight", answer["size"])
        expected = [f"s VERIFIED BOUNDS {optimum} <= obj <= {optimum}"]
        if (verdict.stdout + verdict.stderr).splitlines()[1:] != expected:
            return [f"REJECTED: {(verdict.stdout + verdict.stderr)[:300]!r}"]
        seconds = time.perf_counter() - started
        return ["accepted", megabytes(stem), answer["proof"]["seconds"], seconds]


def attempt_all(bench: Bench, cases: Iterable[Case], solving_seconds: float) -> None:
    """Two run at a time, so their times are not for comparing."""
    print_header("Graph", "Group", "Outcome", "MB", "Writing s", "Checking s")
    outcomes = []
    with ThreadPoolExecutor(2) as pool:
        for case, cells in pool.map(lambda c: (c, attempt(bench, c, solving_seconds)), cases):
            outcomes.append(str(cells[0]))
            print_row(case.name, case.group, *cells)
    if any(outcome.startswith("REJECTED") for outcome in outcomes):
        raise SystemExit("VeriPB has rejected a proof")


def public_graphs(bench: Bench) -> None:
    """The prover is far slower than the solver, so a graph that is not solved in 10 s is left."""
    files = sorted(file for file in (bench.data / "graphs").glob("*/*") if file.is_file())
    problems = {True: "independent-set", False: "clique"}
    cases = (
        Case(file.parent.name, file.name, file, problems[file.parent.name in FOLDERS_OF_CONFLICTS])
        for file in files
    )
    attempt_all(bench, cases, 10)


def application_rows(bench: Bench) -> None:
    """The `geometric` and `packing` rows of the application suite."""
    cases = [
        Case(group, case.name, bench.written(case.name, case.graph), case.problem)
        for group in ("geometric", "packing")
        for case in applications.suite(bench, [group])
    ]
    attempt_all(bench, cases, 10)
