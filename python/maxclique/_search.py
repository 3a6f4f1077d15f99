"""Runs one search, and puts what it reports into the caller's terms."""

import os
import warnings
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

from . import _native
from ._converted import Converted
from ._progress import Observer, observing
from ._results import Result

FilePath = str | os.PathLike[str] | None
Start = Result | Iterable[Any] | None
Listener = Callable[[Result], object] | None


def solve(
    question: _native.Question,
    converted: Converted,
    *,
    target: float | None,
    gap: float | None,
    start: Start,
    progress: bool | Observer,
    on_solution: Listener,
    reproducible: bool,
    checkpoint: FilePath,
    proof: FilePath,
) -> Result:
    if gap is not None and (target is not None or proof is not None):
        raise ValueError("gap cannot go with target or proof")
    if on_solution is not None and not callable(on_solution):
        raise TypeError(f"on_solution takes a function, not {on_solution!r}")
    question = _starting_from(start, question, converted).stopping_at(target, gap)

    def listen(answer: _native.Answer) -> bool:
        return bool(on_solution and on_solution(_result(answer, converted)))

    with observing(progress) as observer:
        answer, files = _native.solve(
            question,
            bool(reproducible),
            checkpoint,
            proof,
            observer,
            listen if on_solution else None,
            partial(warnings.warn, stacklevel=3),
        )
    return _result(answer, converted, files)


def top(question: _native.Question, converted: Converted, k: int, start: Start) -> list[Result]:
    if k < 0:
        raise ValueError("k must be 0 or more")
    answers, is_complete = _native.top(_starting_from(start, question, converted), k)
    if not is_complete:
        warnings.warn("the time limit passed, so better solutions may be missing", stacklevel=3)
    return [_result(answer, converted) for answer in answers]


def _starting_from(
    start: Start, question: _native.Question, converted: Converted
) -> _native.Question:
    if start is None:
        return question
    if isinstance(start, str | bytes) or not isinstance(start, Result | Iterable):
        raise TypeError(f"start takes a Result or a collection of nodes, such as [{start!r}]")
    nodes, vertex_of = (
        start.vertices if isinstance(start, Result) else list(start),
        converted.index.vertex_of,
    )
    if unknown := [node for node in nodes if node not in vertex_of]:
        message = f"the graph lacks {len(unknown)} of the start's nodes, such as {unknown[0]!r}"
        warnings.warn(message, stacklevel=4)
    question, is_valid = question.starting_from([vertex_of[n] for n in nodes if n in vertex_of])
    if not is_valid:
        warnings.warn("the start is not a valid solution, and was repaired", stacklevel=4)
    return question


def _result(
    answer: _native.Answer, converted: Converted, proof: tuple[Path, Path] | None = None
) -> Result:
    return Result(
        vertices=converted.nodes(answer.vertices),
        weight=answer.weight,
        bound=answer.bound,
        status=answer.status,
        search_nodes=answer.search_nodes,
        seconds=answer.seconds,
        estimated_seconds=answer.estimated_seconds,
        proof=proof,
    )
