"""Tells whether a pandas or Polars frame is a labelled matrix or a table of edges."""

from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real
from typing import Any

from . import _native
from ._converted import Columns


@dataclass(frozen=True)
class Matrix:
    nodes: list[Any]
    # For each node in turn, the place of the column that has its name.
    columns: list[int]


class Frame:
    """What the two libraries have in common. Polars needs no NumPy, so neither does this."""

    def __init__(self, frame: Any) -> None:
        self._frame = frame
        self._is_pandas = hasattr(frame, "iloc")
        self.names: list[Any] = list(frame.columns)

    def __len__(self) -> int:
        return len(self._frame)

    def series(self, place: int) -> Any:
        return self._frame.iloc[:, place] if self._is_pandas else self._frame.to_series(place)

    def values(self, place: int) -> list[Any]:
        self._refuse_gaps(place)
        return list(self.series(place).to_list())

    def _refuse_gaps(self, place: int) -> None:
        series = self.series(place)
        if self._is_pandas:
            gaps = series.isna()
        else:
            gaps = (series.fill_nan(None) if series.dtype.is_float() else series).is_null()
        if gaps.any():
            row = gaps.to_list().index(True)
            raise ValueError(f"column {self.names[place]!r} has no value in row {row}, from 0")

    def is_numeric(self, place: int) -> bool:
        return all(isinstance(value, Real) for value in self.series(place).head(3).to_list())

    def nonzero_rows(self, place: int) -> list[int]:
        self._refuse_gaps(place)
        if self._is_pandas:
            return list(self.series(place).to_numpy(dtype=float).nonzero()[0].tolist())
        return list((self.series(place).cast(float) != 0).arg_true().to_list())

    def row_labels(self) -> Iterator[tuple[list[Any], range]]:
        """Each way that the rows could be labelled, with the places of the other columns."""
        width = len(self.names)
        if width == len(self):
            if self._has_own_index():
                yield list(self._frame.index), range(width)
            # With fewer, it could as well be two edges.
            if width > 2 and self._looks_like_matrix():
                yield self.names, range(width)
        elif width == len(self) + 1:
            yield list(self.series(0).to_list()), range(1, width)

    def as_matrix(self) -> Matrix | None:
        for nodes, places in self.row_labels():
            # A file's header gives numbers as text.
            place_of = {str(self.names[place]): place for place in places}
            is_match = len(place_of) == len(nodes) and place_of.keys() == set(map(str, nodes))
            if is_match and all(map(self.is_numeric, places)):
                return Matrix(nodes, [place_of[str(node)] for node in nodes])
        return None

    def ends(self, columns: Columns) -> tuple[int, int]:
        if columns is not None:
            first, second = map(self._place, columns)
            if first == second:
                raise ValueError("the two ends must be in different columns")
            return first, second
        # Coordinates and scores come in pairs too.
        pairs = [pair for pair in self._named_ends() if self._may_be_ends(*pair)]
        if len(pairs) == 1:
            return pairs[0]
        if self._is_pandas and any(name is not None for name in self._frame.index.names):
            raise ValueError(
                "an end may be in the index; use reset_index(), or pass columns=(A, B)"
            )
        if not pairs and self._starts_with_ends():
            return 0, 1
        raise ValueError(
            "the frame is not a square matrix with the same labels on its rows and columns, and "
            f"its ends are not plain from the names {self.names[:12]}; pass columns=(A, B)"
        )

    def _named_ends(self) -> list[tuple[int, int]]:
        return _native.ends_by_name(list(map(str, self.names)))

    def _has_own_index(self) -> bool:
        return self._is_pandas and type(self._frame.index).__name__ != "RangeIndex"

    def _looks_like_matrix(self) -> bool:
        """Whether its cells are all 0 or 1, or symmetric, or 0 along the diagonal."""
        columns = [tuple(self.series(place).to_list()) for place in range(len(self.names))]
        return all(isinstance(cell, Real) for column in columns for cell in column) and (
            all(set(column) <= {0, 1} for column in columns)
            or columns == list(zip(*columns, strict=True))
            or not any(column[place] for place, column in enumerate(columns))
        )

    def _place(self, column: str | int) -> int:
        if column in self.names:
            return self.names.index(column)
        if isinstance(column, int) and 1 <= column <= len(self.names):
            return column - 1
        raise KeyError(f"the frame has no column {column!r}; it has {self.names[:12]}")

    def _sample(self, place: int) -> list[Any]:
        return list(self.series(place).head(1000).to_list())

    def _has_fractions(self, place: int) -> bool:
        return any(isinstance(value, float) and value % 1 > 0 for value in self._sample(place))

    def _may_be_ends(self, first: int, second: int) -> bool:
        """Zeros and ones alone are more likely a part of a matrix."""
        values = self._sample(first) + self._sample(second)
        are_bits = len(self) > 2 and all(isinstance(v, Real) and v in (0, 1) for v in values)
        return not (are_bits or self._has_fractions(first) or self._has_fractions(second))

    def _starts_with_ends(self) -> bool:
        """Whether two columns of labels come first, and any others could not be labels."""
        if len(self.names) < 2 or not self._may_be_ends(0, 1):
            return False
        are_words = not self.is_numeric(0) and not self.is_numeric(1)
        is_measure = self.is_numeric if are_words else self._has_fractions
        return all(map(is_measure, range(2, len(self.names))))
