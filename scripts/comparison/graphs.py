"""Public graphs, rewritten as the plain DIMACS text that every solver reads."""

import csv
import random
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Graph:
    vertex_count: int
    edges: list[tuple[int, int]]

    def write(self, path: Path) -> None:
        lines = "".join(f"e {u} {v}\n" for u, v in self.edges)
        path.write_text(f"p edge {self.vertex_count} {len(self.edges)}\n{lines}")

    def shuffled(self) -> "Graph":
        names = [0, *random.Random(1).sample(range(1, self.vertex_count + 1), self.vertex_count)]
        return Graph(self.vertex_count, [(names[u], names[v]) for u, v in self.edges])


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def short_name(file: str) -> str:
    return Path(file).name.removesuffix(".b").removesuffix(".clq")


def read_dimacs(path: Path) -> Graph:
    text, matrix = path.read_bytes(), b""
    first_line, _, rest = text.partition(b"\n")
    if first_line.strip().isdigit():
        text, matrix = rest[: int(first_line)], rest[int(first_line) :]
    lines = [line.split() for line in text.splitlines()]
    vertex_count = next(int(line[2]) for line in lines if line[:1] == [b"p"])
    edges = [(int(line[1]), int(line[2])) for line in lines if line[:1] == [b"e"]]
    start = 0
    for row in range(vertex_count if matrix else 0):
        bits = "".join(f"{byte:08b}" for byte in matrix[start : start + row // 8 + 1])
        edges += [(row + 1, column + 1) for column in range(row) if bits[column] == "1"]
        start += row // 8 + 1
    return Graph(vertex_count, edges)
