"""How to run each peer, and where its output gives the size of its clique."""

import subprocess
from array import array
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


def as_dimacs(path: Path, _maxclique: Path) -> Path:
    return path


def converted(path: Path, maxclique: Path, extension: str) -> Path:
    target = path.with_name(f"{path.name}.{extension}")
    if not target.exists():
        subprocess.run([maxclique, "convert", path, target], check=True)
    return target


def as_matrix_market(path: Path, maxclique: Path) -> Path:
    return converted(path, maxclique, "mtx")


def as_lists(path: Path, maxclique: Path) -> Path:
    """A folder with the binary degrees and sorted lists, counted from 0, that MC-BRB reads."""
    degrees, neighbours = array("i"), array("i")
    with converted(path, maxclique, "metis").open() as rows:
        next(rows)
        for row in map(str.split, rows):
            degrees.append(len(row))
            neighbours.extend([int(vertex) - 1 for vertex in row])
    folder = path.with_name(f"{path.name}.lists")
    folder.mkdir(exist_ok=True)
    header = array("i", [degrees.itemsize, len(degrees), len(neighbours)])
    (folder / "b_degree.bin").write_bytes(header + degrees)
    (folder / "b_adj.bin").write_bytes(neighbours)
    return folder


@dataclass(frozen=True)
class Peer:
    options: tuple[str, ...]
    size_pattern: str
    # Gives a DIMACS text file in the form that the peer reads. This is not timed.
    convert: Callable[[Path, Path], Path] = as_dimacs
    options_after_file: tuple[str, ...] = ()


# Its last words differ when its heuristic meets its bound.
PMC_SIZE = r"(?:Size \(omega\): |of size (?=.*\n.*\nHeuristic found optimal))(\d+)"

# The first word of a name is the program. CliSAT has two orders of the vertices.
PEERS = {
    "MoMC": Peer((), r"Max_CLQ (\d+)"),
    "parasols": Peer(("ccon", "deg"), r"\A(\d+) \d+"),
    "MC-BRB": Peer(("MC-BRB",), r"Max(?:imum)? Clique Size: (\d+)", as_lists),
    "Cliquer": Peer(("-u", "-q", "-q"), r"size=(\d+)"),
    "CliSAT 1": Peer((), r"omega:(\d+)", options_after_file=("3600", "1")),
    "CliSAT 2": Peer((), r"omega:(\d+)", options_after_file=("3600", "2")),
    "PMC": Peer(("-a", "0", "-t", "1", "-f"), PMC_SIZE, as_matrix_market),
}
