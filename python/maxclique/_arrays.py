"""Graphs in NumPy's arrays and SciPy's sparse matrices."""

import sys
from typing import Any

from . import _native
from ._converted import Converted
from ._pairs import of_pairs
from ._reading import Reading


def of_array(array: Any, reading: Reading) -> Converted:
    numpy = sys.modules["numpy"]
    cells = numpy.asarray(array)
    is_masked = getattr(array, "mask", numpy.False_)
    if cells.ndim == 2 and cells.shape[0] != cells.shape[1]:
        width = 3 if reading.has_threshold else 2
        rows = cells.T if cells.shape[0] == width else cells
        if rows.shape[1] == width and is_masked.any():
            raise ValueError("some ends are masked; drop those edges first")
        if rows.shape[1] == width:
            return _of_edge_rows(rows, reading)
    _check_matrix(cells.shape, cells)
    if cells.shape == (2, 2) and cells.dtype.kind in "iu" and cells.max() > 1:
        reading.doubt("a 2 x 2 array is read as a matrix; pass two edges as a list")
    is_edge = (
        _meeting_threshold(cells, reading) if reading.has_threshold else cells != 0
    ) & ~is_masked
    _check_for_nan(cells[~is_masked] if is_masked.any() else cells, reading)
    starts = numpy.append(0, numpy.count_nonzero(is_edge, axis=1).cumsum())
    converted = _of_rows(starts, is_edge.nonzero()[1], reading)
    _doubt_raw_scores(converted, cells, reading)
    return converted


def _meeting_threshold(cells: Any, reading: Reading) -> Any:
    """The empty half of a triangular matrix has no values."""
    numpy, is_edge = sys.modules["numpy"], reading.passes(cells)
    has_lower, has_upper = numpy.tril(cells, -1).any(), numpy.triu(cells, 1).any()
    if has_lower == has_upper:
        return is_edge
    return numpy.tril(is_edge) if has_lower else numpy.triu(is_edge)


def of_sparse_matrix(matrix: Any, reading: Reading) -> Converted:
    # A matrix gives the same graph by columns as by rows.
    rows = matrix if matrix.format in ("csr", "csc") else matrix.tocsr()
    _check_matrix(rows.shape, rows.data)
    _check_for_nan(rows.data, reading)
    if not reading.has_threshold and matrix.format not in ("bsr", "dia") and not rows.data.all():
        _doubt_stored_zeros(matrix.tocoo(), reading)
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    values = rows.data
    if reading.has_threshold or not values.all():
        rows = rows.copy()
        rows.data = reading.passes(values) if reading.has_threshold else rows.data
        rows.eliminate_zeros()
    converted = _of_rows(rows.indptr, rows.indices[: rows.indptr[-1]], reading)
    _doubt_raw_scores(converted, values, reading)
    return converted


def _check_matrix(shape: tuple[int, ...], values: Any) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"an adjacency matrix must be square, but its shape is {shape}")
    if values.dtype.kind not in "biuf":
        raise TypeError(f"an adjacency matrix must hold real numbers, not {values.dtype}")


def _check_for_nan(values: Any, reading: Reading) -> None:
    count = (values != values).sum() if values.dtype.kind == "f" else 0
    if count and not reading.has_threshold:
        raise ValueError("the adjacency matrix holds NaN, which is neither an edge nor none")
    # A correlation with itself is often left out.
    if values.ndim == 2:
        count -= (values.diagonal() != values.diagonal()).sum()
    if count:
        reading.doubt(f"{count} entries are NaN, and are not edges")


def _doubt_stored_zeros(entries: Any, reading: Reading) -> None:
    if count := ((entries.data == 0) & (entries.row != entries.col)).sum():
        reading.doubt(
            f"{count} stored entries are zero, and are not edges; "
            "with above= or below= a zero is a value"
        )


def _doubt_raw_scores(converted: Converted, values: Any, reading: Reading) -> None:
    count, edges = len(converted.native), converted.native.edge_count
    is_nearly_complete = count > 2 and 2 * edges >= 0.9 * count * (count - 1)
    if is_nearly_complete and not reading.has_threshold and (values != values.round()).any():
        reading.doubt(
            "nearly every pair has a value, and so is an edge; "
            "for correlations, kinships or distances, give above= or below="
        )


def _of_rows(starts: Any, columns: Any, reading: Reading) -> Converted:
    columns = columns if columns.dtype == "int32" else columns.astype("uint32")
    if reading.directed is None:
        native = _native.Graph.from_rows(starts.astype("uint64").tobytes(), columns.tobytes())
    else:
        numpy, count = sys.modules["numpy"], len(starts) - 1
        rows = numpy.arange(count, dtype=columns.dtype).repeat(numpy.diff(starts))
        ends = numpy.column_stack([rows, columns]).tobytes()
        native = _native.Graph.from_pairs(count, ends, reading.directed == "mutual")
    return Converted(native, int)


def _of_edge_rows(rows: Any, reading: Reading) -> Converted:
    if reading.has_threshold:
        is_whole = rows.dtype.kind == "f" and (rows[:, :2] % 1 == 0).all()
        ends = (rows[:, :2].astype("int64") if is_whole else rows[:, :2]).T.tolist()
        return of_pairs(zip(*ends, rows[:, 2].tolist(), strict=True), reading)
    if rows.dtype.kind not in "iuf" or not rows.size:
        return of_pairs(rows.tolist(), reading)
    numpy, least, most = sys.modules["numpy"], rows.min(), rows.max()
    if least != least or (
        rows.dtype.kind == "f" and len(rows) > 2 and (rows % 1 != 0).all(axis=0).any()
    ):
        reading.doubt("the array has fractions or NaN, so its rows may be no pairs of nodes")
    values = None
    # The numbers index a table, so they have to be small.
    if rows.dtype.kind == "f" or least < 0 or most > min(8 * rows.size + 1024, 2**31):
        values, rows = numpy.unique(rows, return_inverse=True)
    ends = numpy.ascontiguousarray(rows, dtype="uint32").tobytes()
    native, numbers = _native.Graph.from_numbered_pairs(ends, reading.directed == "mutual")
    nodes = numpy.frombuffer(numbers, dtype="uint32")
    return Converted(
        native,
        (nodes if values is None else values[nodes]).item,
        is_ordered=False,
        has_only_named_nodes=True,
        skips_numbers=bool(least >= 0 and len(native) < int(most) + (least == 0)),
        looped=native.looped,
    )
