"""The caller's choices of how a graph is understood, and the doubts that remain."""

import re
import sys
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path
from types import FrameType
from typing import Any, Literal, TypedDict

Directed = Literal["either", "mutual"] | None
Columns = Sequence[str | int] | None


class ReadingKeywords(TypedDict, total=False):
    label: str | None
    columns: Columns
    directed: Directed
    above: float | None
    below: float | None
    absolute: bool
    value: str | int | None
    nodes: int | Iterable[Any] | None
    strict: bool
    format: str | None
    header: bool | None


@dataclass(frozen=True)
class Reading:
    label: str | None = None
    columns: Columns = None
    directed: Directed = None
    above: float | None = None
    below: float | None = None
    absolute: bool = False
    value: str | int | None = None
    nodes: int | Iterable[Any] | None = None
    strict: bool = False
    format: str | None = None
    header: bool | None = None

    @staticmethod
    def of(keywords: ReadingKeywords) -> "Reading":
        for name in keywords.keys() - ReadingKeywords.__annotations__.keys():
            raise TypeError(f"got an unexpected keyword argument {name!r}")
        return Reading(**keywords)

    def __post_init__(self) -> None:
        if self.directed not in (None, "either", "mutual"):
            raise ValueError(f'directed must be "either" or "mutual", not {self.directed!r}')
        if self.columns is not None and (isinstance(self.columns, str) or len(self.columns) != 2):
            raise ValueError(f"columns must be two names or numbers, not {self.columns!r}")
        if not self.has_threshold and (self.absolute or self.value is not None):
            raise ValueError("absolute= and value= need above= or below=")
        if self.above != self.above or self.below != self.below:
            raise ValueError("the threshold is not a number")
        if self.above is not None and self.below is not None and self.above >= self.below:
            raise ValueError("no value is both above and below those limits")
        if isinstance(self.nodes, str | bytes | bool):
            raise TypeError(f"nodes takes a count or a collection of nodes, not {self.nodes!r}")
        if isinstance(self.nodes, Integral) and not 0 <= int(self.nodes) < 2**31:
            raise ValueError(f"nodes={self.nodes} is not a count of nodes below 2**31")

    @property
    def has_threshold(self) -> bool:
        return self.above is not None or self.below is not None

    def passes(self, values: Any) -> Any:
        """Whether a number meets the threshold, or which of an array do."""
        values = abs(values) if self.absolute else values
        if self.above is None:
            return values < self.below
        if self.below is None:
            return values > self.above
        return (values > self.above) & (values < self.below)

    def doubt(self, message: str) -> None:
        if self.strict:
            raise ValueError(f"{message} (an error under strict=True)")
        warnings.warn(message, stacklevel=_depth_of_caller())


def _depth_of_caller() -> int:
    """The `stacklevel` of the first line outside the package, for the function that calls this."""
    frame: FrameType | None = sys._getframe(1)
    depth = 1
    while frame and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, depth = frame.f_back, depth + 1
    return depth


def as_keywords(message: str) -> str:
    """The reader's message, with the command's options written as Python's keywords."""

    def keyword(option: re.Match[str]) -> str:
        name, argument = option[1], option[2]
        if name == "vertices":
            return "nodes="
        if name in ("strict", "absolute"):
            return f"{name}=True"
        if name == "header" and argument:
            return f"header={argument == 'yes'}"
        if argument in (None, "X"):
            return f"{name}="
        values = [int(each) if each.isdigit() else each for each in argument.split(",")]
        return f"{name}={tuple(values) if name == 'columns' else values[0]!r}"

    names = "columns|format|header|directed|above|below|absolute|value|vertices|strict"
    return re.sub(rf"`--({names})(?: ([^`]+))?`", keyword, message)
