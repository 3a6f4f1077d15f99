"""Drops as few samples as possible from a study, so that no two that remain are close relatives.

The table has the columns that KING writes, and made-up values. The samples to drop are a
smallest vertex cover of the related pairs.
"""

from pathlib import Path

import maxclique

# The usual line between second-degree and third-degree relatives.
RELATED = 0.0884
# These have a rare condition, and have to stay.
CASES = ["S03", "S14"]

TABLE = Path(__file__).with_name("kinship.tsv")

for keep in ([], CASES):
    dropped = maxclique.min_vertex_cover(TABLE, value="Kinship", above=RELATED, exclude=keep)
    covers = maxclique.all_min_vertex_covers(TABLE, value="Kinship", above=RELATED, exclude=keep)
    ways = sorted(map(sorted, covers))
    print(f"Keeping {keep}: drop {dropped.size} samples, in {len(ways)} ways, such as {ways[0]}")
