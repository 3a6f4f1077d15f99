"""The default engine against the fastest peer on each dense graph, on one thread."""

from .bench import Bench, Instance
from .graphs import read_table, short_name
from .tables import print_header, print_row
from .timing import summary

ONE_THREAD = "--threads 1"

# Those likeliest to be fastest come first, since the others are stopped at the best time so far.
PEERS = ["MoMC", "parasols", "CliSAT 1", "CliSAT 2", "MC-BRB", "Cliquer"]

# Every peer takes over 10 s on these, so only the winner of an earlier full race is run.
LONG_RACE_WINNERS = {"DSJC1000_5": "parasols", "brock400_4": "CliSAT 2", "keller5": "CliSAT 2"}
LONG_RACE_WINNERS |= dict.fromkeys(
    ["brock400_2", "C250.9", "sanr400_0.7", "p_hat700-3", "p_hat1000-2"], "CliSAT 1"
)

# No tuning used these.
HELD_OUT = {
    "random-like": "brock200_4 p_hat300-3 p_hat700-2 p_hat1000-1 sanr200_0.7 sanr400_0.5",
    "structured": "gen200_p0.9_44 gen400_p0.9_75 san400_0.7_1 san400_0.7_2 san200_0.9_3 "
    "frb30-15-2 frb35-17-2 frb40-19-2 johnson16-2-4 evil-N120-p98-chv12x10 2FDVC_1PO5A_83",
}
LONG_RUNS = "frb45-21-1 frb45-21-2 frb45-21-3 evil-N200-p98-s3m25x8"
FRESH_RANDOM = [(1200, 0.3), (700, 0.5), (300, 0.7), (240, 0.8), (190, 0.9), (170, 0.95)]


def dense(bench: Bench) -> None:
    """The suite as it is, with AVX2, and with its vertices shuffled."""
    rows = read_table(bench.data / "dense-suite.tsv")
    for group in dict.fromkeys(row["group"] for row in rows):
        titles = ["Ratio", "AVX2", "Shuffled"]
        print_header(group, "Peer", "Peer s", "maxclique s", *titles)
        ratios: list[list[float]] = []
        for row in (row for row in rows if row["group"] == group):
            instance = bench.instance(short_name(row["file"]))
            if peer := LONG_RACE_WINNERS.get(instance.name):
                theirs = bench.time_peer(instance, peer)
            else:
                peers = ["CliSAT 2", "CliSAT 1", row["best_peer"]]
                theirs, peer = bench.time_fastest_peer(instance, peers)
            ours = [
                bench.time_ours(instance, ONE_THREAD),
                bench.time_ours(instance, f"{ONE_THREAD} --simd avx2"),
                bench.time_ours(bench.shuffled(instance), ONE_THREAD),
            ]
            ratios.append([theirs / seconds for seconds in ours])
            print_row(instance.name, peer, theirs, ours[0], *ratios[-1])
        for title, column in zip(titles, zip(*ratios, strict=True), strict=True):
            print(f"\n{title}: {summary(column)}")


def held_out(bench: Bench) -> None:
    """Other members of the suite's families and fresh random graphs, against every peer."""
    groups = {group: map(bench.instance, names.split()) for group, names in HELD_OUT.items()}
    fresh = (bench.random(*parameters) for parameters in FRESH_RANDOM)
    for group, instances in [*groups.items(), ("fresh random", fresh)]:
        print_header(group, "Peer", "Peer s", "maxclique s", "Ratio")
        ratios = []
        for instance in instances:
            theirs, peer = bench.time_fastest_peer(instance, PEERS)
            ours = bench.time_ours(instance, ONE_THREAD)
            ratios.append(theirs / ours)
            print_row(instance.name, peer, theirs, ours, ratios[-1])
        print(f"\n{summary(ratios)}")


def hard_structured(bench: Bench) -> None:
    """The `structured` rows of the application suite that a peer proves."""
    print_header("Graph", "Peer", "Peer s", "maxclique s", "Ratio")
    for row in read_table(bench.data / "application-suite.tsv"):
        if row["group"] == "structured" and row["best_peer"]:
            name = short_name(row["graph"].removesuffix(".zst"))
            path = bench.written(name, bench.unpacked(row["graph"]))
            instance = Instance(name, path, int(row["best_known"]))
            theirs, peer = bench.time_fastest_peer(instance, PEERS)
            ours = bench.time_ours(instance, ONE_THREAD)
            print_row(name, peer, theirs, ours, theirs / ours)


def long_runs(bench: Bench) -> None:
    """Structured graphs that take most peers minutes."""
    print_header("Graph", "maxclique s")
    for name in LONG_RUNS.split():
        print_row(name, bench.time_ours(bench.instance(name), ONE_THREAD))
