from collections.abc import Callable, Sequence
from os import PathLike
from typing import final

from ._results import Status

__all__ = ["VERSION", "Graph", "Optima", "run_command", "solve"]

VERSION: str

@final
class Graph:
    @staticmethod
    def from_pairs(vertex_count: int, ends: bytes) -> Graph: ...
    @staticmethod
    def from_rows(starts: bytes, columns: bytes) -> Graph: ...
    @staticmethod
    def read(
        path: str | PathLike[str],
        weight: str | None,
        label: str | None,
        columns: tuple[str, str] | None,
    ) -> tuple[Graph, list[str]]: ...
    @property
    def looped(self) -> list[int]: ...
    @property
    def has_only_named_vertices(self) -> bool: ...
    def edges(self) -> list[tuple[int, int]]: ...
    def add_vertices(self, count: int) -> None: ...
    def set_weights(self, weights: Sequence[float]) -> None: ...
    def __len__(self) -> int: ...
    def label(self, vertex: int) -> int | str: ...

@final
class Optima:
    def __new__(cls, graph: Graph, threads: int | None, time_limit: float | None) -> Optima: ...
    def take(self) -> list[int] | None: ...

def solve(
    graph: Graph,
    problem: str,
    threads: int | None,
    time_limit: float | None,
    target: float | None,
    barred: Sequence[int],
    observer: Callable[[float, float, int, int, float, float | None], object] | None,
) -> tuple[list[int], float, float, Status, int, float, float | None]: ...
def run_command(words: Sequence[str]) -> int: ...
