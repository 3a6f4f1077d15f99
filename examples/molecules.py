"""The largest common substructure of aspirin and paracetamol, without their hydrogens.

A vertex of the product graph pairs two atoms of one element. Two pairs are adjacent if both
molecules have the same bond, or none, between those atoms. So a clique is a common induced
substructure, which may be in several pieces.
"""

import itertools

import networkx as nx

import maxclique


def molecule(bonds: str) -> nx.Graph:
    """A bond is single (-), double (=) or aromatic (:). An atom's letter is its element."""
    graph = nx.Graph()
    for bond in bonds.split():
        graph.add_edge(bond[:2], bond[3:], kind=bond[2])
    return graph


RING = "C1:C2 C2:C3 C3:C4 C4:C5 C5:C6 C6:C1"
aspirin = molecule(f"{RING} C1-C7 C7=O1 C7-O2 C2-O3 O3-C8 C8=O4 C8-C9")
paracetamol = molecule(f"{RING} C4-O1 C1-N1 N1-C7 C7=O2 C7-C8")

product = nx.Graph()
product.add_nodes_from((a, b) for a in aspirin for b in paracetamol if a[0] == b[0])
product.add_edges_from(
    ((a, b), (c, d))
    for (a, b), (c, d) in itertools.combinations(product, 2)
    if a != c and b != d and aspirin.get_edge_data(a, c) == paracetamol.get_edge_data(b, d)
)

matches = sorted(maxclique.all_max_cliques(product))
pieces = nx.connected_components(aspirin.subgraph(a for a, _ in matches[0]))
print(f"{len(matches[0])} atoms match, in {len(matches)} ways, such as:")
for piece in sorted(map(sorted, pieces)):
    print(" ", ", ".join(f"{a} with {b}" for a, b in matches[0] if a in piece))
