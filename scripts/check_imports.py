#!/usr/bin/env python3
"""Fails if modules of a crate import each other in a circle, or if a folder has too many files.

An import counts between the two sibling modules that hold its ends, and a name that a module
re-exports counts for the file that defines it. A module may use what its own parent defines.
Tests are left out.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

CRATES = Path(__file__).resolve().parent.parent / "crates"

MOST_FILES = 16

Module = tuple[str, ...]


def expand(tree: str) -> Iterator[Module]:
    """The paths in a `use` tree such as `a::{b, c::{d, e}}`."""
    prefixes: list[Module] = [()]
    path: Module = ()
    for token in re.findall(r"\w+|[{},]", re.sub(r" as \w+", "", tree) + ","):
        if token == "{":
            prefixes.append(prefixes[-1] + path)
        elif token not in "},":
            path += (token,)
            continue
        elif path:
            yield prefixes[-1] + path
        if token == "}":
            prefixes.pop()
        path = ()


def absolute(module: Module, path: Module) -> Module:
    if path[0] == "crate":
        return path[1:]
    while path[:1] == ("super",):
        module, path = module[:-1], path[1:]
    return module + path


def read_modules(source: Path) -> dict[Module, str]:
    modules = {}
    for file in source.rglob("*.rs"):
        parts = file.relative_to(source).with_suffix("").parts
        if not file.stem.startswith("test") and file.stem != "configurations":
            code = file.read_text().partition("\nmod tests {")[0]
            modules[parts[:-1] if file.stem in ("mod", "lib", "main") else parts] = code
    return modules


def find_circle(source: Path) -> list[str]:
    modules = read_modules(source)
    imports, exports = [], {}
    for module, code in modules.items():
        for public, tree in re.findall(r"^(pub\S* )?use ([^;]+);", code, re.MULTILINE):
            for path in expand(tree):
                imports.append((module, absolute(module, path)))
                # A path of one name makes a macro of this module visible.
                if public and len(path) > 1:
                    exports[(*module, path[-1])] = absolute(module, path)
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for module, target in imports:
        while target in exports and target not in modules:
            target = exports[target]
        while target not in modules:
            target = target[:-1]
        for depth, (ours, theirs) in enumerate(zip(module, target, strict=False), 1):
            if ours != theirs:
                sorter.add("::".join(module[:depth]), "::".join(target[:depth]))
                break
    try:
        sorter.prepare()
    except CycleError as error:
        return list(reversed(error.args[1]))
    return []


def faults() -> Iterator[str]:
    for source in sorted(CRATES.glob("*/src")):
        if circle := find_circle(source):
            yield f"{source.parent.name} has an import circle: {' -> '.join(circle)}"
        for folder in {file.parent for file in source.rglob("*.rs")}:
            if (count := len(list(folder.glob("*.rs")))) > MOST_FILES:
                yield f"{folder.relative_to(CRATES)} has {count} source files"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
