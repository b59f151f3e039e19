"""Graphs that have a cell for each row and column: nested lists, arrays, frames and sparse matrices."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from . import _native
from ._edges import GENERAL, Edges, Names
from ._inputs import encode, texts_of, warn
from ._numbers import Entries, Mask, Wholes, columns_of, entries_of, is_a, labels_in, objects, stack, values_of

PARTS = ("costs", "weights", "colours")


def _names(names: list[Any], kind: str) -> list[Any]:
    seen = set()
    for name in names:
        if name in seen:
            raise ValueError(f"the table has two {kind}s named {name!r}")
        seen.add(name)
        if isinstance(name, str) and (fault := _native.why_no_vertex(encode(name).decode(), kind, False)):
            raise ValueError(fault)
    return names


def aligned(part: Any, frame: Any, what: str) -> Any:
    """pandas goes by names, and not by places. `frame` may be a Series too."""
    if not (is_a(part, "pandas", "DataFrame") or is_a(part, "pandas", "Series")):
        return part
    try:
        part = part if part.index.equals(frame.index) else part.loc[frame.index]
        return part if part.ndim == 1 or frame.ndim == 1 else part.loc[:, frame.columns]
    except KeyError as error:
        raise ValueError(f"{what} lack a row or a column of the table: {error}") from None


def _cells(part: Any, what: str, edges: Edges) -> Entries:
    """A part's entry for each edge. It has one for each cell, or colours may have one for each row."""
    shape = (edges.left, edges.right)
    if isinstance(part, str):
        raise TypeError(f"{what} can be named only in a DataFrame or a networkx graph")
    if isinstance(part, Mapping) and what == "colours":
        try:
            part = objects(part[row] for row in edges.row_names or range(edges.left))
        except KeyError as error:
            raise ValueError(f"the row {error} has no colour") from None
    if hasattr(part, "tocsr"):
        if part.shape != shape:
            raise ValueError(f"{what} have the shape {part.shape}, but the table has {shape}")
        ends = edges.ends or tuple(np.indices(shape).reshape(2, -1))
        return values_of((np.asarray(part.tocsr()[ends]).ravel() if len(ends[0]) else np.empty(0), None), what)
    entries = entries_of(part, what)
    values, absent = (labels_in(entries), None) if what == "colours" else values_of(entries, what)
    if what == "colours" and values.shape == shape[:1]:
        return (np.repeat(values, edges.right) if edges.ends is None else values[edges.ends[0]]), None
    if values.shape != shape:
        each_row = f", or {shape[:1]} for a colour in each row" if what == "colours" else ""
        raise ValueError(f"{what} have the shape {values.shape}, but the table needs {shape}{each_row}")
    if edges.ends is None:
        return values.ravel(), None if absent is None else absent.ravel()
    return values[edges.ends], None if absent is None else absent[edges.ends]


def _with_parts(edges: Edges, absent: Mask | None, parts: tuple[Any, ...], bipartite: bool | None) -> Edges:
    for what, part in zip(PARTS, parts, strict=False):
        if part is not None:
            values, also = _cells(part, what, edges)
            setattr(edges, what, values)
            absent = also if absent is None else absent if also is None else absent | also
    if absent is not None and absent.any():
        edges = edges.only(~absent)
    return edges if bipartite is None or bipartite else _as_general(edges)


def _as_general(edges: Edges) -> Edges:
    if edges.left != edges.right or edges.row_names != edges.column_names:
        raise ValueError("with bipartite=False, the table must have the same rows as columns, in the same order")
    if edges.ends is None:
        edges = edges.only(np.ones(edges.left**2, bool))
    assert edges.ends is not None
    rows, columns = edges.ends
    upper, lower = rows < columns, rows > columns
    if upper.any() and lower.any():
        mirrored = np.flatnonzero(lower)[np.lexsort((rows[lower], columns[lower]))]
        arrays = [
            (rows, columns),
            (columns, rows),
            *((each, each) for each in (edges.costs, edges.weights, edges.colours)),
        ]
        if not all(
            np.array_equal(one[upper], other[mirrored])
            for one, other in arrays
            if one is not None and other is not None
        ):
            raise ValueError("with bipartite=False, the table must be symmetric, or have no edge in one triangle")
    return replace(edges.only(upper if upper.any() else lower), right=GENERAL, column_names=None)


def from_table(
    entries: Entries, parts: tuple[Any, ...], bipartite: bool | None, names: tuple[Names, Names] = (None, None)
) -> Edges:
    values, absent = values_of(entries, "the table")
    if values.ndim != 2:
        raise TypeError(f"a table has 2 dimensions, but this has {values.ndim}")
    may_warn = values.dtype.kind in "iuf" and values.size > 0 and (absent is None or not absent.any())
    if may_warn and values.flat[0] in (0, 1) and (values == 0).any() and ((values == 0) | (values == 1)).all():
        warn(_native.zeros_are_edges)
    cells = values.ravel()
    edges = Edges(values.shape[0], values.shape[1], None, cells, cells, cells, *names)
    if absent is None and bipartite is None and not parts:
        return edges
    return _with_parts(edges, None if absent is None else absent.ravel(), parts, bipartite)


def _stored_entries(column: Any) -> Entries:
    """As in SciPy, the zeros that a sparse column does not store are no edges."""
    values, absent = entries_of(column, "the table")
    if is_a(getattr(column, "dtype", None), "pandas", "SparseDtype"):
        fill = column.sparse.fill_value
        if labels_in((objects([fill]), None))[0] in (0, None):
            absent = np.ones(len(values), bool)
            absent[column.array.sp_index.indices] = False
    return values, absent


def _has_words(entries: Entries) -> bool:
    return entries[0].dtype.kind in "USO" and any(isinstance(entry, str) for entry in entries[0])


def _has_names_first(headings: list[Any], columns: list[Entries], has_index: bool) -> bool:
    """In a frame whose rows have no names of their own, as in a file."""
    first = columns[0][0]
    if len(columns) < 2 or not isinstance(headings[0], str) or _has_words(columns[1]):
        return False
    corner = encode(headings[0]).decode()
    if _native.heads_names(corner) or (not has_index and _has_words(columns[0])):
        return True
    counts_up = len(first) > 2 and first.dtype.kind in "iuf" and (np.diff(first) == 1).all()
    is_asked = counts_up or _native.heads_things(corner)
    if not is_asked or len(first) == 0 or any(each.dtype.kind not in "iuf" for each, _ in columns):
        return _has_words(columns[0]) and is_asked
    has_names = _native.has_names_first(texts_of(headings), [each[:200].tolist() for each, _ in columns], len(first))
    if has_names is None:
        raise ValueError(f"the column {headings[0]!r} could name the rows or hold costs; use set_index or to_numpy")
    return has_names


def _by_headings(part: Any, headings: list[Any], what: str) -> Any:
    """A frame of polars or Arrow has no index to align, so its rows go by their places."""
    named = None if is_a(part, "pandas", "DataFrame") else columns_of(part)
    if named is None:
        return part
    columns = dict(named)
    if lacking := [name for name in headings if name not in columns]:
        raise ValueError(f"{what} lack a column of the table: {lacking[0]!r}")
    values, absent = stack([entries_of(columns[name], what) for name in headings])
    return np.ma.array(values, mask=False if absent is None else absent)


def from_frame(frame: Any, named: list[tuple[Any, Any]], parts: tuple[Any, ...], bipartite: bool | None) -> Edges:
    has_index = is_a(frame, "pandas", "DataFrame")
    if (
        parts
        and isinstance(parts[2], Hashable)
        and not isinstance(parts[2], tuple)
        and not getattr(parts[2], "shape", ())
        and not is_a(parts[2], "pyarrow", "Array", "ChunkedArray")
        and parts[2] is not None
    ):
        if parts[2] not in dict(named):
            raise ValueError(f"the table has no column {parts[2]!r} for the colours")
        named, parts = [each for each in named if each[0] != parts[2]], (*parts[:2], dict(named)[parts[2]])
    headings, columns = [name for name, _ in named], [_stored_entries(column) for _, column in named]
    rows = frame.index.tolist() if has_index else list(range(len(columns[0][0]) if columns else 0))
    is_numbered = not has_index or (frame.index.dtype.kind in "iu" and frame.index.name is None)
    if is_numbered and columns and _has_names_first(headings, columns, has_index):
        rows, headings = labels_in(columns.pop(0)).tolist(), headings[1:]
    words = [name for name, column in zip(headings, columns, strict=True) if _has_words(column)]
    if 0 < len(words) < len(columns):
        raise TypeError(
            f"the table's column {words[0]!r} holds text. If that names the rows, use set_index; if it colours them, "
            "name it with colours=; and if each row is an edge, use Graph.from_edges"
        )
    if has_index and parts:
        parts = tuple(aligned(part, frame[headings], what) for what, part in zip(PARTS, parts, strict=False))
    parts = tuple(_by_headings(part, headings, what) for what, part in zip(PARTS, parts, strict=False))
    if has_index and len(columns) == frame.shape[1] > 0 and all(absent is None for _, absent in columns):
        entries = entries_of(frame, "the table")  # in one piece if it can be
    else:
        entries = stack(columns) if columns else (np.empty((len(rows), 0)), None)
    return from_table(entries, parts, bipartite, (_names(rows, "row"), _names(headings, "column")))


def from_sparse(matrix: Any, parts: tuple[Any, ...], bipartite: bool | None) -> Edges:
    if len(matrix.shape) != 2:
        raise TypeError("a sparse table must have 2 dimensions")
    by_rows = matrix.tocsr(copy=True)
    by_rows.sum_duplicates()
    if matrix.format == "bsr":  # Its blocks are filled up with zeros.
        by_rows.eliminate_zeros()
    left, right = matrix.shape
    rows: Wholes = np.repeat(np.arange(left, dtype=np.int64), np.diff(by_rows.indptr))
    columns = by_rows.indices.astype(np.int64)
    values, absent = values_of((by_rows.data, None), "the matrix's data")
    edges = Edges(left, right, (rows, columns), values, values, values, positions=rows * right + columns)
    return _with_parts(edges, absent, parts, bipartite)
