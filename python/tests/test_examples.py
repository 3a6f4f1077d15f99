"""Each example prints what `examples/expected` says."""

import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


def output_of(script, *arguments):
    return subprocess.check_output([sys.executable, "-W", "error", script, *arguments], text=True)


@pytest.mark.parametrize("script", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_an_example_prints_its_expected_output(script):
    assert output_of(script) == (EXAMPLES / "expected" / f"{script.stem}.txt").read_text()


def test_the_map_has_every_name_that_fits(tmp_path):
    count = int(output_of(EXAMPLES / "map_labels.py", tmp_path / "map.svg").split()[0])
    for picture in (tmp_path / "map.svg", EXAMPLES / "expected" / "map_labels.svg"):
        assert picture.read_text().count("<text") == count
