"""Markdown tables, printed a row at a time, and the data file that keeps them."""

import json
import re
import subprocess
from datetime import date
from pathlib import Path

Row = list[str | float]

# The tables since the last record. The first row of each has its titles.
_printed: list[list[Row]] = []


def print_row(*cells: str | float) -> None:
    row: Row = [cell if isinstance(cell, str) else float(f"{cell:.3g}") for cell in cells]
    _printed[-1].append(row)
    shown = [cell if isinstance(cell, str) else f"{cell:g}" for cell in row]
    print(f"| {' | '.join(shown)} |", flush=True)


def print_header(*titles: str) -> None:
    print()
    _printed.append([])
    print_row(*titles)
    print("|---" + "|--:" * (len(titles) - 1) + "|")


def record(path: Path, suite: str, maxclique: Path) -> None:
    """Replaces the suite's tables in the data file by those printed since the last call."""
    suites = json.loads(path.read_text()) if path.exists() else {}
    answer = subprocess.check_output([maxclique, "solve", "-", "--json"], input=b"a b\n")
    simd = json.loads(answer)["simd"]
    suites[suite] = {"date": date.today().isoformat(), "simd": simd, "tables": list(_printed)}
    _printed.clear()
    # A row is a list that holds no other, and gets one line.
    text = json.dumps(dict(sorted(suites.items())), indent=1)
    text = re.sub(r"\[\s+([^][]*?)\s+\]", lambda row: json.dumps(json.loads(row[0])), text)
    path.write_text(f"{text}\n")
