"""How long the readers take on large graphs."""

import random
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from .programs import Table, duration, pinmatch

EDGES = 10_000_000
SIDE = 1_000_000

# A file's first lines, and how it writes an edge.
FORMS: dict[str, tuple[str, Callable[[int, int, int], str]]] = {
    "CSV, names such as `w17`": ("left,right,weight\n", lambda u, v, w: f"w{u},t{v},{w}\n"),
    "CSV, names such as `Worker number 17`": (
        "left,right,weight\n",
        lambda u, v, w: f"Worker number {u},Task number {v},{w}\n",
    ),
    "List of edges": ("% bip\n", lambda u, v, w: f"{u} {v} {w}\n"),
    "Matrix Market": (
        f"%%MatrixMarket matrix coordinate integer general\n{SIDE + 1} {SIDE} {EDGES}\n",
        lambda u, v, w: f"{u + 1} {v + 1} {w}\n",
    ),
}


def seconds_to_read(path: Path) -> float:
    start = time.perf_counter()
    if "sides differ" not in pinmatch("match", path, "--target=0")["reason"]:
        raise SystemExit("the time is not that of reading alone")
    return time.perf_counter() - start


def reading() -> Table:
    """The left side has one vertex more than the right, so the answer takes no time."""
    table = Table(["File", "Size", "Time"])
    with TemporaryDirectory() as folder:
        path = Path(folder, "graph")
        for name, (start, line) in FORMS.items():
            pick = random.Random(1).randrange
            with path.open("w") as file:
                file.write(start)
                file.writelines(line(u, u % SIDE, 1) for u in range(SIDE + 1))
                file.writelines(line(pick(SIDE), pick(SIDE), pick(1000)) for _ in range(EDGES - SIDE - 1))
            seconds = min(seconds_to_read(path) for _ in range(3))
            table.rows.append([name, f"{path.stat().st_size / 1e6:.0f} MB", duration(seconds)])
    return table
