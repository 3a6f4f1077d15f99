"""The progress bar, which works in a terminal and in a notebook."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields

from ._results import Progress

Observer = Callable[[Progress], object]

_CELLS = 20
_UNITS = {"years": 31_557_600, "days": 86_400, "hours": 3600, "minutes": 60}


def _rough_time(seconds: float) -> str:
    name, unit = next((item for item in _UNITS.items() if seconds >= 2 * item[1]), ("s", 1))
    return f"{float(f'{seconds / unit:.2g}'):g} {name}"


def _reporting_to(observer: Observer) -> Callable[..., object]:
    """The solver reports the fields of a `Progress`, in their order."""
    names = [field.name for field in fields(Progress)]
    return lambda *values: observer(Progress(**dict(zip(names, values, strict=True))))


@contextmanager
def observing(progress: bool | Observer) -> Iterator[Callable[..., object] | None]:
    """Gives the function to call with each report. A bar is cleared afterwards."""
    if callable(progress) or not progress:
        yield _reporting_to(progress) if callable(progress) else None
        return
    width = 0

    def draw(state: Progress) -> None:
        nonlocal width
        bar = "#" * (_CELLS * state.branches_done // max(state.branches, 1))
        line = (
            f"[{bar:<{_CELLS}}] {state.branches_done}/{state.branches} branches, "
            f"best {state.best}, bound {state.bound}, {state.seconds:.0f} s"
        )
        if state.estimated_seconds is not None:
            line += f" of about {_rough_time(state.estimated_seconds)}"
        width = max(width, len(line))
        print(f"\r{line:<{width}}", end="", file=sys.stderr, flush=True)

    try:
        yield _reporting_to(draw)
    finally:
        if width:
            print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)
