"""Drops as few samples as possible from a study, so that no two that remain are close relatives.

The table has the columns that KING and PLINK write, and made-up values. The samples to drop are a
smallest vertex cover of the related pairs.
"""

from pathlib import Path

import pandas as pd

import maxclique

# The usual line between second-degree and third-degree relatives.
RELATED = 0.0884
# These have a rare condition, and have to stay.
CASES = ["S03", "S14"]

kinship = pd.read_csv(Path(__file__).with_name("kinship.tsv"), sep="\t")
related = kinship[kinship["Kinship"] > RELATED]

for keep in ([], CASES):
    dropped = maxclique.min_vertex_cover(related, columns=("ID1", "ID2"), exclude=keep)
    ways = sorted(map(sorted, maxclique.all_min_vertex_covers(related, exclude=keep)))
    print(f"Keeping {keep}: drop {dropped.size} samples, in {len(ways)} ways, such as {ways[0]}")
