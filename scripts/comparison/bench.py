"""Runs solvers on graphs, and checks every answer."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from .graphs import read_dimacs, read_table, short_name
from .solvers import PEERS
from .timing import Timed, measure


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

    def command(self, instance: Instance, options: str) -> list[str]:
        return [str(self.maxclique), "solve", str(instance.path), "--json", *options.split()]

    def time_ours(self, instance: Instance, options: str) -> float:
        run = measure(self.command(instance, options))
        answer = json.loads(run.output)
        instance.check("maxclique", answer["size"] if answer["status"] == "optimal" else None, run)
        return run.seconds

    def time_peer(self, instance: Instance, name: str) -> float:
        if name not in self.peers:
            raise SystemExit(f"this suite needs --peer {name}=PATH")
        peer = PEERS[name]
        run = measure([str(self.peers[name]), *peer.options, str(instance.path)])
        found = re.search(peer.size_pattern, run.output)
        instance.check(name, int(found[1]) if found else None, run)
        return run.seconds
