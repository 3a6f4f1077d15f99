"""How to run each peer, and where its output gives the size of its clique."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .graphs import read_dimacs


def as_dimacs(path: Path) -> Path:
    return path


def as_lists(path: Path) -> Path:
    folder = path.with_name(f"{path.name}.lists")
    if not folder.exists():
        read_dimacs(path).write_lists(folder)
    return folder


@dataclass(frozen=True)
class Peer:
    options: tuple[str, ...]
    size_pattern: str
    # Gives a DIMACS text file in the form that the peer reads. This is not timed.
    convert: Callable[[Path], Path] = as_dimacs


PEERS = {
    "MoMC": Peer((), r"Max_CLQ (\d+)"),
    "parasols": Peer(("ccon", "deg"), r"\A(\d+) \d+"),
    "MC-BRB": Peer(("MC-BRB",), r"Max(?:imum)? Clique Size: (\d+)", as_lists),
    "Cliquer": Peer(("-u", "-q", "-q"), r"size=(\d+)"),
}
