"""Markdown tables, printed a row at a time."""


def print_row(*cells: str | float) -> None:
    shown = [cell if isinstance(cell, str) else f"{float(f'{cell:.3g}'):g}" for cell in cells]
    print(f"| {' | '.join(shown)} |", flush=True)


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print("|---" + "|--:" * (len(titles) - 1) + "|")
