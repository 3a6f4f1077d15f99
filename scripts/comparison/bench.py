"""Runs solvers on graphs, and checks every answer."""

import json
import re
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .conflict_graphs import WeightedGraph
from .graphs import read_dimacs, read_table, short_name
from .solvers import PEERS
from .timing import Timed, measure, run_once

# A short first round keeps a slow peer from holding up the others.
PEER_LIMITS = [3.0, 600.0]


def value_of(answer: dict[str, Any]) -> int:
    return int(answer.get("weight", answer["size"]))


@dataclass(frozen=True)
class Instance:
    name: str
    path: Path
    omega: int

    def check(self, solver: str, size: int | None, run: Timed) -> None:
        if size != self.omega:
            raise SystemExit(f"{solver} did not prove {self.omega} on {self.name}:\n{run.output}")


@dataclass(frozen=True)
class Bench:
    data: Path
    scratch: Path
    maxclique: Path
    peers: dict[str, Path]

    def instance(self, name: str) -> Instance:
        rows = read_table(self.data / "graphs" / "expected.tsv")
        row = next(row for row in rows if short_name(row["file"]) == name)
        path = self.scratch / f"{name}.clq"
        if not path.exists():
            read_dimacs(self.data / "graphs" / row["file"]).write(path)
        return Instance(name, path, int(row["answer"]))

    def shuffled(self, instance: Instance) -> Instance:
        path = self.scratch / f"{instance.name}.shuffled.clq"
        read_dimacs(instance.path).shuffled().write(path)
        return Instance(instance.name, path, instance.omega)

    def random(self, vertex_count: int, density: float) -> Instance:
        path = self.scratch / f"random-{vertex_count}-{density}.clq"
        family = f"generate random {vertex_count} {density} --seed 2026 -o".split()
        subprocess.run([self.maxclique, *family, path], check=True)
        return self.unknown(f"G({vertex_count}, {density})", path)

    def unknown(self, name: str, path: Path, options: str = "") -> Instance:
        """Its answer is ours, which the peers then have to confirm."""
        return Instance(name, path, value_of(self.answer(path, options)))

    def written(self, name: str, graph: WeightedGraph) -> Path:
        graph.write_dimacs(path := self.scratch / f"{re.sub(r'[^0-9a-zA-Z.]+', '-', name)}.clq")
        return path

    def unpacked(self, file: str) -> WeightedGraph:
        command = ["zstd", "-dcf", str(self.data / "graphs" / file)]
        return WeightedGraph.parse(subprocess.check_output(command, text=True))

    def command(self, instance: Instance, options: str) -> list[str]:
        return [str(self.maxclique), "solve", str(instance.path), "--json", *options.split()]

    def answer(self, path: Path, options: str) -> dict[str, Any]:
        command = [str(self.maxclique), "solve", str(path), "--json", *options.split()]
        answer: dict[str, Any] = json.loads(run_once(command).output)
        return answer

    def time_ours(self, instance: Instance, options: str) -> float:
        run = measure(self.command(instance, options))
        answer = json.loads(run.output)
        instance.check(
            "maxclique", value_of(answer) if answer["status"] == "optimal" else None, run
        )
        return run.seconds

    def peer(self, name: str) -> Path:
        if name not in self.peers:
            raise SystemExit(f"this suite needs --peer {name}=PATH")
        return self.peers[name]

    def time_peer(self, instance: Instance, name: str, timeout: float | None = None) -> float:
        return self.run_peer(instance, name, timeout).seconds

    def run_peer(self, instance: Instance, name: str, timeout: float | None = None) -> Timed:
        peer = PEERS[name]
        file = peer.convert(instance.path, self.maxclique)
        program = self.peer(name.split()[0])
        run = measure([str(program), *peer.options, str(file), *peer.options_after_file], timeout)
        found = re.search(peer.size_pattern, run.output)
        instance.check(name, int(found[1]) if found else None, run)
        return run

    def time_fastest_peer(self, instance: Instance, names: Sequence[str]) -> tuple[float, str]:
        """Each peer is stopped once it has taken longer than the best so far."""
        for limit in PEER_LIMITS:
            best = (limit, "")
            for name in names:
                with suppress(subprocess.TimeoutExpired):
                    best = min(best, (self.time_peer(instance, name, best[0]), name))
            if best[1]:
                return best
        raise SystemExit(f"no peer proves {instance.name}")
