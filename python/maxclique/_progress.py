"""The progress bar, which works in a terminal and in a notebook."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ._results import Progress

Observer = Callable[[Progress], object]

_CELLS = 20


@contextmanager
def observing(progress: bool | Observer) -> Iterator[Observer | None]:
    """Gives the function to call with each report. A bar is cleared afterwards."""
    if callable(progress) or not progress:
        yield progress if callable(progress) else None
        return
    width = 0

    def draw(state: Progress) -> None:
        nonlocal width
        bar = "#" * (_CELLS * state.branches_done // max(state.branches, 1))
        line = (
            f"[{bar:<{_CELLS}}] {state.branches_done}/{state.branches} branches, "
            f"best {state.best}, bound {state.bound}, {state.seconds:.0f} s"
        )
        width = max(width, len(line))
        print(f"\r{line:<{width}}", end="", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        if width:
            print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)
