"""The witness against the decision, on large sparse graphs whose target is too light for their pieces."""

import random
from collections.abc import Iterator

from .algebraic import ALGEBRAIC, random_graph
from .programs import Table, duration, pinmatch, solver_seconds

COVERING = "117x61 135x34 141x33"  # its graph is sparse, but has no small separator
EXCESS = 8  # over the lightest perfect matching; more than the weight of an edge, so presolve drops few


def grid_edges(rows: int, columns: int) -> Iterator[tuple[int, int]]:
    """From the black cells of a chessboard to the white ones."""
    for cell in range(rows * columns):
        row, column = divmod(cell, columns)
        for other in [cell + 1] * (column + 1 < columns) + [cell + columns] * (row + 1 < rows):
            yield (cell, other) if (row + column) % 2 == 0 else (other, cell)


def grid_graph(rows: int, columns: int) -> str:
    generator = random.Random(rows)
    return "left,right,weight\n" + "".join(f"{u},{v},{generator.randrange(4)}\n" for u, v in grid_edges(rows, columns))


def compare(name: str, question: tuple[str, ...], text: str) -> tuple[str, ...]:
    # At this bound the decision is one trial with a large prime, as a pass of the witness is.
    decision, both = (solver_seconds(*question, "--error=1e-6", *more, text=text) for more in (["--decide"], []))
    return name, duration(decision), duration(both), f"{both / decision - 1:.1f}"


def witness() -> Table:
    graphs = {
        "Strip, 6 × 2,000": (grid_graph(2000, 6), ()),
        "Strip, 16 × 400": (grid_graph(400, 16), ()),
        "Grid, 60 × 60": (grid_graph(60, 60), ()),
        "Grid, 40 × 40, as a general graph": (grid_graph(40, 40), ("--general",)),
        "Random, degree 3, n = 1,000": (random_graph(1000, 3, 4), ()),
    }
    table = Table(("Graph", "Decision", "With the witness", "The witness in decisions"))
    for name, (text, flags) in graphs.items():
        target = pinmatch("match", "-", "--minimize", *flags, text=text)["cost"] + EXCESS
        question = ("match", "-", f"--target={target}", *ALGEBRAIC, "--threads=1", *flags)
        result = pinmatch(*question, "--decide", "--stats", text=text)
        if result["answer"] != "yes" or result["plan"]["size"] < 256:
            raise SystemExit(f"{name}: the decision is not about the whole graph")
        table.rows.append(compare(name, question, text))
    table.rows.append(compare(f"Covering `{COVERING}`", ("solve", COVERING, *ALGEBRAIC, "--threads=1"), ""))
    return table
