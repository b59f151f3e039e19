"""One graph in every format, and as every kind of Python object."""

import gzip
import io
import json
import math
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import scipy.sparse


@dataclass
class Sample:
    """Each vertex has an edge, and no two edges are parallel. A general graph has u < v, and right == 0."""

    left: int
    right: int
    edges: list  # (u, v, cost, weight, colour)

    def with_one_number(self):
        return Sample(self.left, self.right, [(u, v, weight, weight, str(weight)) for u, v, _, weight, _ in self.edges])

    def with_row_colours(self):
        edges = [(u, v, weight, weight, ("red", "blue")[u % 2]) for u, v, _, weight, _ in self.edges]
        return Sample(self.left, self.right, edges)

    def named(self):
        return [(f"a{u}", f"b{v}" if self.right else f"a{v}", *parts) for u, v, *parts in self.edges]

    def cells(self, gap):
        cells = [[gap] * (self.right or self.left) for _ in range(self.left)]
        for u, v, _, weight, _ in self.edges:
            cells[u][v] = weight
            if not self.right:
                cells[v][u] = weight
        return cells

    def names(self):
        rows = [f"a{u}" for u in range(self.left)]
        return rows, [f"b{v}" for v in range(self.right)] or rows


@dataclass
class File:
    format: str
    sample: Sample  # what it means
    content: bytes | str
    keys: dict = field(default_factory=dict)  # that reading it needs


def lines(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def files_of(sample):
    """The files by their names."""
    one, named = sample.with_one_number(), sample.named()
    sides = {"bipartite": True} if sample.right else {"general": True}
    table = [("left", "right", "cost", "weight", "colour"), *named]
    numbered = [(u + 1, v + 1, weight) for u, v, _, weight, _ in sample.edges]
    sizes = (sample.left, sample.right or sample.left)
    rows, columns = sample.names()
    matrix = [["", *columns], *([name, *cells] for name, cells in zip(rows, sample.cells(""), strict=True))]
    in_tenths = [(u, v, cost, weight / 10 + 0.01, colour) for u, v, cost, weight, colour in named]
    banner = "%%MatrixMarket matrix {} real general\n"
    stored = numbered if sample.right else numbered + [(v, u, weight) for u, v, weight in numbered]
    files = {
        "table": File("table", sample, lines(table, ","), sides),
        "gzip": File("table", sample, gzip.compress(lines(table, "\t").encode()), sides),
        "decimal commas": File("table", sample, lines(table, ";").replace(".", ","), sides),
        "chosen": File(
            "table",
            sample,
            lines([("p", "q", "r", "s", "t"), *in_tenths], ","),
            sides
            | {
                "scale": 10,
                "round": True,
                "columns": {"left": "p", "right": "q", "cost": "r", "weight": "4", "colour": "t"},
            },
        ),
        "sheet": File("table", sample, workbook(Notes=[["none"]], Pairs=table), sides | {"sheet": "Pairs"}),
        "list": File("edges", one, lines((u, v, weight) for u, v, _, weight, _ in named), sides),
        "attributes": File(
            "edges", sample, lines((u, v, {"cost": c, "weight": w, "color": k}) for u, v, c, w, k in named), sides
        ),
        "sizes": File(
            "sized-edges",
            one,
            lines([(*sizes[: 2 if sample.right else 1], len(numbered)), *numbered]),
            {"format": "sized-edges"},
        ),
        "matrix": File("matrix", one, lines(matrix, ","), sides),
        "workbook": File(
            "matrix",
            one,
            workbook(Costs=[["Costs"], [], *([None if cell == "" else cell for cell in row] for row in matrix)]),
            sides,
        ),
        "bare matrix": File(
            "matrix", one, lines(sample.cells("inf")), sides | {"row_names": False, "column_names": False}
        ),
        "numbered matrix": File(
            "matrix",
            one,
            lines([[0, *range(7, 7 + sizes[1])], *([7 + u, *cells] for u, cells in enumerate(sample.cells("-")))]),
            sides | {"row_names": True, "column_names": True},
        ),
        "sized matrix": File(
            "matrix",
            one,
            lines([sizes, [cell for row in sample.cells("inf") for cell in row]]),
            sides | {"format": "matrix"},
        ),
        "coordinates": File(
            "matrix-market", one, banner.format("coordinate") + lines([(*sizes, len(stored)), *stored]), sides
        ),
        "array": File(
            "matrix-market",
            one,
            banner.format("array")
            + lines([sizes, *([cell] for column in zip(*sample.cells("inf"), strict=True) for cell in column)]),
            sides,
        ),
    }
    if sample.right:
        nodes = [("p asn", sum(sizes), len(numbered)), *(("n", u + 1) for u in range(sample.left))]
        files["dimacs"] = File("dimacs", one, lines([*nodes, *(("a", u, v + sample.left, w) for u, v, w in numbered)]))
        levels = ["level", *(("red", "blue")[u % 2] for u in range(sample.left))]
        with_levels = [[row[0], level, *row[1:]] for row, level in zip(matrix, levels, strict=True)]
        files["row colours"] = File("matrix", sample.with_row_colours(), lines(with_levels, ","))
    else:
        problem = [("p edge", sample.left, len(numbered)), *(("e", *edge) for edge in numbered)]
        files["dimacs"] = File("dimacs", one, lines(problem))
        triangle = lines([(*sizes, len(numbered)), *((v, u, weight) for u, v, weight in numbered)])
        symmetric = banner.format("coordinate").replace("general", "symmetric")
        files["triangle"] = File("matrix-market", one, symmetric + triangle, sides)
    return files


def lines_of_batch(sample):
    """What each means, and the keys that hold the graph."""
    sides = {"bipartite": bool(sample.right)}
    yield sample, {"edges": json.loads(json.dumps(sample.named())), "columns": ["cost", "weight", "colour"]} | sides
    yield sample.with_one_number(), {"edges": [[u, v, weight] for u, v, _, weight, _ in sample.named()]} | sides
    yield sample.with_one_number(), {"table": sample.cells(None)} | sides


def objects_of(sample):
    """By their names: what each means, the object, and the keywords that it needs."""
    one, named = sample.with_one_number(), sample.named()
    rows, columns = sample.names()
    frame = pd.DataFrame(named, columns=["source", "target", "price", "weight", "color"])
    attributes = {(u, v): {"cost": cost, "weight": weight, "colour": colour} for u, v, cost, weight, colour in named}
    triples = [(*ends, data) for ends, data in attributes.items()]
    table = pd.DataFrame(sample.cells(math.inf), rows, columns)
    gaps = pd.DataFrame(sample.cells(None), rows, columns, dtype=object)
    where = np.isfinite(table.to_numpy())
    sparse = scipy.sparse.coo_array((table.to_numpy()[where], where.nonzero()), table.shape)
    sides = {"bipartite": bool(sample.right)}
    cells = {
        "array": table.to_numpy(), "long doubles": table.to_numpy(np.longdouble), "lists": sample.cells(None),
        "frame": table, "nullable": gaps.astype("Int64"), "arrow types": gaps.astype("int64[pyarrow]"),
        "categories": gaps.astype("category"), "objects": gaps.fillna(pd.NA), "sparse": sparse,
        "sparse frame": table.where(where).astype(pd.SparseDtype(float)),
        "decimals": [[None if cell is None else Decimal(cell) for cell in row] for row in sample.cells(None)],
        "polars table": pl.DataFrame({"name": rows} | {name: gaps[name].tolist() for name in columns}),
        "pairs": {(u, v): weight for u, v, _, weight, _ in named},
    } | ({"series": dict(table.iterrows())} if sample.right else {})  # fmt: skip
    edges = {
        "frame of edges": frame.set_axis(pd.date_range("2020-01-01", periods=len(frame))),
        "converted frame": frame.convert_dtypes(dtype_backend="pyarrow").astype({"source": "category"}),
        "polars": pl.from_pandas(frame), "arrow": pa.table(frame), "records": frame.to_records(index=False),
        "columns": frame.to_dict("list"), "attributes": attributes, "tuples": triples,
        "fractions": {ends: data | {"cost": Fraction(data["cost"])} for ends, data in attributes.items()},
    }  # fmt: skip
    graphs = {"networkx": nx.Graph(triples), "view": nx.Graph(triples).edges, "keys": nx.MultiGraph(triples).edges}
    by_edge = {
        f"{part}s": pd.Series({ends[::-1]: data[part] for ends, data in reversed(attributes.items())})
        for part in ("cost", "weight", "colour")
    }
    return (
        {name: (one, each, sides) for name, each in cells.items()}
        | {name: (sample, each, sides) for name, each in edges.items()}
        | {name: (sample, each, {}) for name, each in graphs.items()}
        | {"parts by edge": (sample, nx.Graph(list(attributes)), by_edge)}
    )
