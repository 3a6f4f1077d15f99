"""How to run each peer, and where its output gives the size of its clique."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Peer:
    options: tuple[str, ...]
    size_pattern: str


PEERS = {
    "parasols": Peer(("ccon", "deg"), r"\A(\d+) \d+"),
}
