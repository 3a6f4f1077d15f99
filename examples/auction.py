"""The winners of a combinatorial auction, and what each of them pays.

Each bid is for a bundle of lots. No lot can be sold twice, and no bidder can win twice, so the
winners are a heaviest packing of sets. Each pays what its presence costs the others, as in the
auction of Vickrey, Clarke and Groves. That takes one more search for each winner.
"""

import maxclique

# The bidder, the lots and the price.
BIDS = {
    "coast": ("Aster", {"north", "south"}, 950),
    "north only": ("Aster", {"north"}, 525),
    "national": ("Birch", {"north", "south", "east", "west"}, 1700),
    "inland": ("Birch", {"east", "west"}, 700),
    "south-east": ("Cedar", {"south", "east"}, 850),
    "west only": ("Dahlia", {"west"}, 400),
}

# A bidder is one more item that its bids share.
items = {name: {*lots, bidder} for name, (bidder, lots, _) in BIDS.items()}
auction = maxclique.Graph.from_sets(items, weight=lambda name: BIDS[name][2])

best, runner_up = maxclique.top_independent_sets(auction, 2)
print(f"The winning bids offer {best.weight}, and the next best choice {runner_up.weight}")
for name in best.vertices:
    bidder, _, price = BIDS[name]
    own_bids = [other for other in BIDS if BIDS[other][0] == bidder]
    without = maxclique.max_independent_set(auction, exclude=own_bids)
    print(f"{bidder} wins {name!r} for {price}, and pays {without.weight - (best.weight - price)}")
