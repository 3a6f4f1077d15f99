"""The winners of a combinatorial auction.

Each bid is for a bundle of lots, and no lot can be sold twice. So the winners are a heaviest
clique of the graph that joins the bids whose bundles do not overlap.
"""

import networkx as nx

import maxclique

BIDS = {
    "coast": ({"north", "south"}, 9.5),
    "inland": ({"east", "west"}, 7.0),
    "national": ({"north", "south", "east", "west"}, 17.0),
    "north only": ({"north"}, 5.25),
    "south-east": ({"south", "east"}, 8.5),
    "west only": ({"west"}, 4.0),
}

compatible = nx.Graph()
for name, (lots, price) in BIDS.items():
    others = [other for other in compatible if lots.isdisjoint(BIDS[other][0])]
    compatible.add_node(name, price=price)
    compatible.add_edges_from((name, other) for other in others)

result = maxclique.max_clique(compatible, weight="price", time_limit=10)
print(f"{', '.join(result.vertices)} win, for {result.weight} ({result.status})")
