"""How long the readers take on large graphs, and how much memory, beside those of release 1.1.0."""

import random
import subprocess
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from .programs import BUILD, PINMATCH, Table, duration
from .release import build_release

RELEASE = BUILD / "release-1.1.0"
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


def cost_of_reading(program: Path, path: Path) -> tuple[float, float]:
    """The seconds, and the most memory in MB."""
    command = ["/usr/bin/time", "--format=%e %M", str(program), "match", str(path), "--target=0", "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    if "sides differ" not in done.stdout:
        raise SystemExit("the time is not that of reading alone")
    seconds, kibibytes = done.stderr.split()[-2:]
    return float(seconds), int(kibibytes) * 1024 / 1e6


def reading() -> Table:
    """The left side has one vertex more than the right, so the answer takes no time."""
    build_release("5346a68", RELEASE)
    programs = (PINMATCH, RELEASE / "build" / "pinmatch")
    table = Table(["File", "Size", "Time", "Share of 1.1.0's", "Memory", "Share of 1.1.0's"])
    with TemporaryDirectory() as folder:
        path = Path(folder, "graph")
        for name, (start, line) in FORMS.items():
            pick = random.Random(1).randrange
            with path.open("w") as file:
                file.write(start)
                file.writelines(line(u, u % SIDE, 1) for u in range(SIDE + 1))
                file.writelines(line(pick(SIDE), pick(SIDE), pick(1000)) for _ in range(EDGES - SIDE - 1))
            rounds = [[cost_of_reading(program, path) for program in programs] for _ in range(3)]
            (seconds, memory), (old_seconds, old_memory) = map(min, zip(*rounds, strict=True))
            size = f"{path.stat().st_size / 1e6:.0f} MB"
            shares = f"{seconds / old_seconds:.2f}", f"{memory / old_memory:.2f}"
            table.rows.append([name, size, duration(seconds), shares[0], f"{memory:.0f} MB", shares[1]])
    return table
