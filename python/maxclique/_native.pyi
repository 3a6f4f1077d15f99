from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, final

from ._reading import Reading
from ._results import Status

__all__ = ["VERSION", "Graph", "Listing", "Question", "run_command", "solve"]

VERSION: str

@final
class Graph:
    @staticmethod
    def from_pairs(vertex_count: int, ends: bytes, is_mutual: bool) -> Graph: ...
    @staticmethod
    def from_rows(starts: bytes, columns: bytes) -> Graph: ...
    @staticmethod
    def from_numbered_pairs(ends: bytes, is_mutual: bool) -> tuple[Graph, bytes]: ...
    @staticmethod
    def read(
        path: str | PathLike[str], weight: str | None, reading: Reading
    ) -> tuple[Graph, list[str]]: ...
    @staticmethod
    def of_table(
        names: list[Any], columns: Sequence[list[Any]], reading: Reading
    ) -> tuple[Graph, list[str]]: ...
    @property
    def edge_count(self) -> int: ...
    @property
    def end_columns(self) -> list[int] | None: ...
    @property
    def looped(self) -> list[int]: ...
    @property
    def has_only_named_vertices(self) -> bool: ...
    def edges(self) -> list[tuple[int, int]]: ...
    def vertices_of(self, values: Sequence[Any]) -> list[int | None]: ...
    def reorder(self, order: Sequence[int | None], count: int) -> None: ...
    def set_weights(self, weights: Sequence[float]) -> None: ...
    def __len__(self) -> int: ...
    def label(self, vertex: int) -> int | str: ...

@final
class Question:
    def __new__(
        cls,
        graph: Graph,
        problem: str,
        lists: tuple[Sequence[int], Sequence[int], Sequence[int]],
        threads: int | None,
        time_limit: float | None,
        name: Callable[[int], str],
    ) -> Question: ...

@final
class Listing:
    @staticmethod
    def of_optima(question: Question, node: Callable[[int], Any]) -> Listing: ...
    @staticmethod
    def of_maximal_sets(
        question: Question, min_size: int, node: Callable[[int], Any]
    ) -> Listing: ...
    def take(self) -> list[list[Any]] | None: ...

def solve(
    question: Question,
    target: float | None,
    reproducible: bool,
    checkpoint: str | PathLike[str] | None,
    proof: str | PathLike[str] | None,
    observer: Callable[[float, float, int, int, float, float | None], object] | None,
    warn: Callable[[str], object],
) -> tuple[list[int], float, float, Status, int, float, float | None, tuple[Path, Path] | None]: ...
def run_command(words: Sequence[str]) -> int: ...
