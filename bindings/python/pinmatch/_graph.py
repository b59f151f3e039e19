"""Graphs, from whatever users hold them in."""

from __future__ import annotations

import importlib
import os
from collections.abc import Iterable, Mapping
from typing import Any

from . import _native
from ._capacities import as_file, has_named_rows
from ._edge_lists import NamedEdges, from_edge_list, from_mapping, from_networkx, from_rows, is_view
from ._edges import Built, Edges, Parts, Source
from ._inputs import texts_of
from ._numbers import columns_of, entries_of, is_a
from ._tables import from_frame, from_sparse, from_table

GraphLike = Any  # SciPy, networkx and pandas are optional, so their types cannot be named.


def _given(costs: Any, weights: Any, colours: Any) -> tuple[Any, ...]:
    return () if costs is None and weights is None and colours is None else (costs, weights, colours)


def _has_an_edge_in_each_row(frame: Any, columns: list[tuple[Any, Any]]) -> bool:
    """It has if the ends have their headings, or if a narrow frame without names for its rows has one for values."""
    headings = texts_of(name for name, _ in columns)
    places, are_own, has_ends, are_sides = _native.find_roles(headings)
    has_values = any(place is not None and len(headings[place]) > 1 for place in places[2:4])
    has_named_rows = is_a(frame, "pandas", "DataFrame") and frame.index.dtype.kind not in "iuM"
    if not has_ends:
        return has_values and not has_named_rows and 3 <= len(columns) <= 5
    if has_values or places[4] is not None or not (has_named_rows or are_sides):
        return True
    are_numbers = [entries_of(column, "the table")[0].dtype.kind in "iuf" for _, column in columns]
    is_between = not are_own[0] and (places[1] or 0) > (places[0] or 0) + 1 and all(are_numbers[1:])
    if is_between or (all(are_numbers) and has_named_rows and not are_sides):
        raise ValueError("each row could be an edge, or have the costs of its name; use Graph.from_edges or set_index")
    return not (all(are_numbers) and has_named_rows and (are_own[0] or len(columns) == 2))


def _has_choices(frame: Any, columns: list[tuple[Any, Any]]) -> bool:
    """It may have, if its headings are ranks. The library's reader settles that."""
    names = ["name"] * has_named_rows(frame) + texts_of(name for name, _ in columns)
    if not _native.heads_ranks(names):
        return False
    is_told = any("choice" in name.lower() for name in names)
    return is_told or entries_of(columns[-1][1], "the table")[0].dtype.kind not in "iuf"


def _with_index_as_meant(data: Any) -> Any:
    """Arrow keeps the index of pandas in columns, and a stacked table has the ends of its edges in the index."""
    kept = (data.schema.pandas_metadata or {}).get("index_columns", ()) if is_a(data, "pyarrow", "Table") else ()
    if any(isinstance(name, str) for name in kept):
        data = data.to_pandas(types_mapper=importlib.import_module("pandas").ArrowDtype)
    if is_a(data, "pandas", "DataFrame") and data.index.nlevels == 2:
        places, _, has_ends, _ = _native.find_roles(texts_of(data.columns))
        if not has_ends and (data.shape[1] == 1 or any(place is not None for place in places[2:4])):
            return data.rename_axis(["from", "to"]).reset_index()
    return data


def _convert(data: Any, parts: tuple[Any, ...], bipartite: bool | None) -> Source:
    data = _with_index_as_meant(data)
    if (columns := columns_of(data)) is not None:
        if not parts and bipartite is not False and _has_choices(data, columns):
            return as_file(data)
        return (from_rows if _has_an_edge_in_each_row(data, columns) else from_frame)(data, columns, parts, bipartite)
    if isinstance(data, list) and data and all(type(row) is tuple and len(row) in (2, 3) for row in data):
        if not all(isinstance(row[0], str) or isinstance(row[-1], Mapping) for row in data):
            raise TypeError("tuples could be edges or the rows of a table; use Graph.from_edges or numpy.array")
        return from_edge_list(data, parts, bipartite)
    if is_a(data, "networkx", "Graph"):
        return from_networkx(data, parts, bipartite)
    if is_view(data) or (is_a(data, "pandas", "Series") and data.index.nlevels == 2):
        return from_edge_list(data, parts, bipartite)
    if hasattr(data, "tocsr"):
        return from_sparse(data, parts, bipartite)
    if isinstance(data, Mapping):
        return from_mapping(data, parts, bipartite)
    if isinstance(data, (str, bytes, os.PathLike)):
        raise TypeError("to read a graph from a file, use read_graph")
    return from_table(entries_of(data, "the table"), parts, bipartite)


def source_of(graph: GraphLike, costs: Any, weights: Any, colours: Any, bipartite: bool | None) -> Source:
    parts = _given(costs, weights, colours)
    if not isinstance(graph, Graph):
        return _convert(graph, parts, bipartite)
    if parts or bipartite is not None:
        raise TypeError("a Graph has its costs, weights, colours and sides already; give them when you make it")
    return graph._source


class Kept:
    """A source that keeps the last graph that it has built, for the next question of the same kind."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._last: tuple[Parts, Built] | None = None

    def build(self, parts: Parts) -> Built:
        last = self._last
        if last is None or last[0] != parts:
            last = self._last = parts, self.source.build(parts)
        return last[1]

    def __reduce__(self) -> tuple[Any, ...]:
        return Kept, (self.source,)


class Graph:
    """A bipartite or general multigraph. An edge has a *cost*, a *weight* and a *colour*.

    Costs are any finite numbers, weights are whole numbers, and colours are any labels. If the data have one value for
    each edge, that serves as all three. Infinity, ``None``, ``False`` and a masked entry are no edge; NaN is an error.

    Every function that takes a ``Graph`` also takes these arguments as they are. Making one pays if you ask several
    questions, and it keeps its own copy of the data.

    Args:
        data: A table whose rows are matched with its columns: nested lists, an array, a frame of pandas,
            polars or Arrow, a dictionary of dictionaries or of Series,
            or a SciPy sparse matrix, whose stored entries are the edges. Or a networkx graph or
            multigraph. Or edges as for ``from_edges``: a dictionary from pairs to values, or a frame with columns
            such as ``source`` and ``target``.
        costs: A table of the same shape, a list with an entry for each edge, a dictionary from pairs, or the name
            of an attribute or column.
            By default that name is ``cost``; edges that have none cost their weights.
        weights: The same. By default the name is ``weight``; edges that have none weigh their costs.
        colours: The same. By default the name is ``colour`` or ``color``. A table may also have a colour for each row:
            as a list, as a dictionary, or in a named column of its own.
        bipartite: ``False`` reads a symmetric table as a general graph. A networkx graph is general unless its nodes
            have the attribute ``bipartite``.

    >>> Graph([[4, math.inf], [2, 0]])
    <bipartite Graph with 4 vertices and 3 edges>
    """

    __slots__ = ("_source",)

    def __init__(
        self,
        data: GraphLike,
        *,
        costs: Any = None,
        weights: Any = None,
        colours: Any = None,
        bipartite: bool | None = None,
    ) -> None:
        source = source_of(data, costs, weights, colours, bipartite)
        self._source: Source = Kept(source.copy()) if isinstance(source, (Edges, NamedEdges)) else source

    @classmethod
    def _around(cls, source: Source) -> Graph:
        graph = cls.__new__(cls)
        graph._source = Kept(source)
        return graph

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Any],
        *,
        costs: Any = None,
        weights: Any = None,
        colours: Any = None,
        bipartite: bool | None = None,
    ) -> Graph:
        """From ``(u, v)``, ``(u, v, value)`` or ``(u, v, attributes)`` for each edge; or from an array or DataFrame.

        Vertices have any names, and exist by being in an edge. If a name is at both ends of edges, ``bipartite`` must
        say whether each side has its own vertex of that name.

        >>> Graph.from_edges([("a", "b", 4), ("b", "c", 1), ("c", "a", 2)], bipartite=False)
        <general Graph with 3 vertices and 3 edges>
        """
        return cls._around(from_edge_list(edges, _given(costs, weights, colours), bipartite).copy())

    def __repr__(self) -> str:
        is_bipartite, vertices, edges = self._source.build((False, False, False)).graph.sizes
        return f"<{'bipartite' if is_bipartite else 'general'} Graph with {vertices:,} vertices and {edges:,} edges>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Graph._around, (self._source,)
