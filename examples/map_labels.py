"""Places as many names on a map as fit, and the larger towns first.

Each name can go at one of four corners of its town. Two places conflict if they overlap or are for
one town, so the labels are a heaviest independent set. An argument names an SVG file to draw.
"""

import itertools
import random
import sys
from pathlib import Path

import maxclique

WIDTH, HEIGHT, LETTER, LINE, GAP = 760, 300, 6.1, 11, 3
STARTS = "Al Bar Cor Dun El Fen Gar Hal Ing Kel Lin Mar Nor Oak Pen Ros Sel Tor Wen Yar"
ENDS = "by dale ford ham ley mouth ton wick"

# The towns are made up. Each has a position, and an importance of 1 to 3.
rng = random.Random(1)
towns = {}
for start, end in itertools.product(STARTS.split(), ENDS.split()):
    x, y = rng.uniform(8, WIDTH - 8), rng.uniform(8, HEIGHT - 8)
    towns[start + end] = (x, y, 1 + int(3 * rng.random() ** 4))

boxes = {}
for (name, (x, y, _)), corner in itertools.product(towns.items(), ["NE", "NW", "SE", "SW"]):
    left = x + GAP if "E" in corner else x - GAP - LETTER * len(name)
    top = y + GAP if "S" in corner else y - GAP - LINE
    right, bottom = left + LETTER * len(name), top + LINE
    hides_a_town = any(
        left - 2 < u < right + 2 and top - 2 < v < bottom + 2 for u, v, _ in towns.values()
    )
    if left > 0 and top > 0 and right < WIDTH and bottom < HEIGHT and not hides_a_town:
        boxes[name, corner] = (left, top, right, bottom)

conflicts = [
    (first, second)
    for (first, a), (second, b) in itertools.combinations_with_replacement(boxes.items(), 2)
    if first[0] == second[0] or (a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3])
]
# Each place is paired with itself too, so that one without a conflict is still in the graph.
result = maxclique.max_independent_set(
    conflicts, weight=lambda place: towns[place[0]][2], loops="ignore", reproducible=True
)
print(f"{result.size} of {len(towns)} names fit, with importance {result.weight} ({result.status})")

if len(sys.argv) > 1:
    named = {name for name, _ in result.vertices}
    shapes = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#f7f4ec"/>']
    for name, (x, y, importance) in towns.items():
        colour, radius = "#1f4e79" if name in named else "#c0504d", 1 + 0.7 * importance
        shapes.append(f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{radius:.1f}" fill="{colour}"/>')
    for name, corner in result.vertices:
        left, top, right, bottom = boxes[name, corner]
        shapes.append(f'<text x="{left:.0f}" y="{bottom - 2:.0f}">{name}</text>')
    style = f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="monospace" font-size="10"'
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" {style}>{"".join(shapes)}</svg>\n'
    Path(sys.argv[1]).write_text(svg)
