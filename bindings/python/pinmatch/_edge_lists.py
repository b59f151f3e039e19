"""Graphs that are given edge by edge: lists, arrays, dictionaries, DataFrames and networkx graphs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np

from ._edges import GENERAL, Edges
from ._numbers import Array, codes_of, entries_of, is_a, objects, values_of, wholes
from ._tables import PARTS, aligned, colours_of

# Headings of the two ends. Those of the first kind say that the graph has two sides.
SIDES = (("left", "right"), ("row", "column"), ("row", "col"), ("worker", "task"), ("agent", "task"), ("person", "job"))
ENDS = (*SIDES, ("source", "target"), ("from", "to"), ("u", "v"))

# The attributes or headings that are a part's own. One that has none takes another's values.
OWN_NAMES = {"costs": ("cost",), "weights": ("weight",), "colours": ("colour", "color")}
SHARED_NAMES = ("weight", "cost", "value")

Column = Callable[[str], Any]  # its values, for the part of this name


def _with_parts(edges: Edges, parts: tuple[Any, ...], named: Mapping[Any, Column]) -> Edges:
    """Each part is given as a list, or as one of the names that the input has, or is found by its usual name."""
    assert edges.ends is not None
    count = len(edges.ends[0])
    if count == 0:
        edges.costs = edges.weights = edges.colours = np.empty(0, np.int64)
        return edges
    folded = {str(name).casefold(): name for name in named}
    given = dict(zip(PARTS, parts or (None,) * 3, strict=True))
    absent = np.zeros(count, bool)
    part_of_costs = None
    for what in PARTS:
        own, shared = ([folded[name] for name in names if name in folded] for names in (OWN_NAMES[what], SHARED_NAMES))
        choices = (given[what], *own, given["weights"], given["costs"], *shared)
        part = next((choice for choice in choices if choice is not None), None)
        if part is None:
            continue
        if what == "weights" and part is part_of_costs:
            edges.weights = edges.costs
            continue
        if what == "costs":
            part_of_costs = part
        if isinstance(part, (str, int)):
            if part not in named:
                raise ValueError(f"the edges have nothing named {part!r} for their {what}, only {list(named)}")
            part = named[part](what)
        values, also = colours_of(part) if what == "colours" else values_of(part, f"the list of {what}")
        if values.shape != (count,):
            raise ValueError(f"{what} have the shape {values.shape}, but there are {count} edges")
        setattr(edges, what, values)
        absent |= False if also is None else also
    if edges.weights is None:
        others = (name for name in named if str(name).casefold() not in OWN_NAMES["colours"])
        edges.candidates = [name for name in others if not _is_name_of(given["colours"], name)]
    return edges.only(~absent) if absent.any() else edges


def _is_name_of(part: Any, name: Any) -> bool:
    return isinstance(part, (str, int)) and part == name


def _between(firsts: Array, seconds: Array, bipartite: bool | None) -> Edges:
    if bipartite is None or bipartite:
        (rows, row_names), (columns, column_names) = codes_of(firsts), codes_of(seconds)
        if bipartite is None and (shared := set(row_names) & set(column_names)):
            name = next(name for name in row_names if name in shared)
            raise ValueError(
                f"{name!r} is at both ends of edges. Add bipartite=False if that is one vertex, or bipartite=True if "
                "each side has its own"
            )
        return Edges(len(row_names), len(column_names), (rows, columns), None, None, None, row_names, column_names)
    if firsts.dtype != seconds.dtype:
        firsts, seconds = firsts.astype(object), seconds.astype(object)
    codes, names = codes_of(np.column_stack([firsts, seconds]).ravel())
    return Edges(len(names), GENERAL, (codes[::2].copy(), codes[1::2].copy()), None, None, None, names)


def end_columns(frame: Any) -> tuple[Any, Any, bool] | None:
    """The two columns whose headings make a DataFrame a list of edges, and whether they are two sides."""
    folded = {str(name).casefold(): name for name in frame.columns}
    found = next((ends for ends in ENDS if all(end in folded for end in ends)), None)
    return found and (folded[found[0]], folded[found[1]], found in SIDES)


def _from_rows(frame: Any, parts: tuple[Any, ...], bipartite: bool | None) -> Edges:
    if frame.shape[1] < 2 or not frame.columns.is_unique:
        raise ValueError("a DataFrame of edges needs two columns for their ends, and distinct headings")
    first, second, are_sides = end_columns(frame) or (*frame.columns[:2], False)
    if frame[[first, second]].isna().any(axis=None):
        raise ValueError(f"an edge has nothing in the column {first!r} or {second!r}")
    firsts, seconds = (entries_of(frame[name], "the ends")[0] for name in (first, second))
    edges = _between(firsts, seconds, (are_sides or None) if bipartite is None else bipartite)
    named: dict[Any, Column] = {
        name: partial(_same, frame[name]) for name in frame.columns if name not in (first, second)
    }
    spare = [name for name in named if not any(_is_name_of(part, name) for part in parts)]
    if len(spare) == 1 and str(spare[0]).casefold() not in (*OWN_NAMES["colours"], *SHARED_NAMES):
        named.setdefault("value" if frame[spare[0]].dtype.kind in "iuf" else "colour", named.pop(spare[0]))
    parts = tuple(aligned(part, frame, what) for what, part in zip(PARTS, parts, strict=False))
    return _with_parts(edges, parts, named)


def _same(values: Any, _what: str) -> Any:
    return values


def _attributes(data: list[Any]) -> dict[Any, Column]:
    """As in networkx, an edge without a weight weighs 1."""

    def column(name: Any, what: str) -> Array:
        if what != "colours" and name != "weight" and not all(name in each for each in data):
            raise ValueError(f"only some of the edges have the attribute {name!r}")
        return objects(each.get(name, 1 if name == "weight" else None) for each in data)

    return {name: partial(column, name) for name in dict.fromkeys(key for each in data for key in each)}


def from_edge_list(given: Any, parts: tuple[Any, ...], bipartite: bool | None) -> Edges:
    if is_a(given, "pandas", "DataFrame"):
        return _from_rows(given, parts, bipartite)
    if isinstance(given, np.ndarray):
        if given.ndim != 2 or given.shape[1] not in (2, 3):
            raise ValueError(f"an array of edges has 2 or 3 columns, but its shape is {given.shape}")
        ends = wholes(given[:, :2], "the ends", 2) if given.dtype.kind in "iuf" else np.asarray(given[:, :2])
        named = {"value": partial(_same, given[:, 2])} if given.shape[1] == 3 else {}
        return _with_parts(_between(ends[:, 0], ends[:, 1], bipartite), parts, named)
    rows = list(given)
    if not all(isinstance(row, (tuple, list)) for row in rows) or {len(row) for row in rows} not in (set(), {2}, {3}):
        raise TypeError("the edges must all be (u, v), or all be (u, v, value)")
    edges = _between(objects(row[0] for row in rows), objects(row[1] for row in rows), bipartite)
    values = [row[2] for row in rows if len(row) == 3]
    if all(isinstance(value, Mapping) for value in values):
        return _with_parts(edges, parts, _attributes(values))
    return _with_parts(edges, parts, {"value": partial(_same, objects(values))})


def from_mapping(given: Mapping[Any, Any], parts: tuple[Any, ...], bipartite: bool | None) -> Edges:
    """From (u, v) to a value; or from each row to its columns, or to their values."""
    if all(isinstance(key, tuple) and len(key) == 2 for key in given) and not any(
        isinstance(value, (Mapping, list, set)) for value in given.values()
    ):
        return from_edge_list([(*key, value) for key, value in given.items()], parts, bipartite)
    if not all(isinstance(row, Iterable) and not isinstance(row, str) for row in given.values()):
        raise TypeError("a dictionary must go from pairs to values, or from rows to dictionaries or lists of columns")
    shares_names = any(column in given for cells in given.values() for column in cells)
    if not bipartite and (bipartite is not None or shares_names):
        raise ValueError(
            "a dictionary of rows is bipartite. Add bipartite=True if a row and a column may have the same name; for a "
            "general graph, use pairs as its keys, or networkx"
        )
    rows = [
        (row, column, cells[column]) if isinstance(cells, Mapping) else (row, column)
        for row, cells in given.items()
        for column in cells
    ]
    edges = from_edge_list(rows, parts, bipartite)
    assert edges.row_names is not None
    edges.row_names += [row for row, cells in given.items() if len(cells) == 0]
    edges.left = len(edges.row_names)
    return edges


def from_networkx(graph: Any, parts: tuple[Any, ...], bipartite: bool | None) -> Edges:
    if graph.is_directed():
        raise TypeError("a matching is in an undirected graph; use graph.to_undirected()")
    listed = list(graph.edges(data=True))
    side = dict(graph.nodes(data="bipartite"))
    has_sides = set(side.values()) <= {0, 1} and all(side[u] != side[v] for u, v, _ in listed)
    if bipartite and not has_sides:
        raise ValueError(
            'with bipartite=True, each node needs the attribute "bipartite", 0 or 1, unlike its neighbours'
        )
    if has_sides and (bipartite is None or bipartite):
        rows, columns = ([node for node in side if side[node] == own] for own in (0, 1))
        listed = [(v, u, data) if side[u] else (u, v, data) for u, v, data in listed]
        edges = Edges(len(rows), len(columns), None, None, None, None, rows, columns)
    else:
        rows, columns = list(side), []
        edges = Edges(len(rows), GENERAL, None, None, None, None, rows)
    number = {node: place for names in (rows, columns) for place, node in enumerate(names)}
    firsts, seconds = (np.fromiter((number[edge[end]] for edge in listed), np.int64) for end in (0, 1))
    edges.ends = firsts, seconds
    edges.costs = np.ones(len(listed), np.int64)
    return _with_parts(edges, parts, _attributes([data for _, _, data in listed]))
