"""The determinants on several threads."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

from .graph_questions import random_table
from .programs import PINMATCH, Table, compare_with_copies, duration, process_seconds


def scaling() -> Table:
    """The time on t threads, beside t one-thread runs at once, which suffer the same caches and clock."""
    cpus = len(os.sched_getaffinity(0))
    counts = sorted({2**power for power in range(1, cpus.bit_length())} | {cpus})
    spectrum = ("match", "--spectrum", "--error=1e-6", "--method=algebraic")
    workloads = {
        "Many points, with the witness": (("solve", "--method=algebraic", "--file"), "98x30 110x28 114x28 126x26"),
        "Many points, a spectrum": (spectrum, random_table(128, 64, 50)),
        "One pencil of size 1536": (spectrum, random_table(1536, 60, 2)),
    }
    table = Table(("Work", "One thread", "Threads", "Speed-up", "Of independent runs"))
    with TemporaryDirectory() as folder:
        path = Path(folder, "input")
        for name, (question, text) in workloads.items():
            path.write_text(text)
            command = (PINMATCH, *question, path, "--threads")
            alone = min(process_seconds((*command, 1)) for _ in range(3))
            for threads in counts:
                apart, (shared,) = compare_with_copies((*command, 1), threads, [(*command, threads)])
                table.rows.append((name, duration(alone), threads, f"{alone / shared:.2f}", f"{apart / shared:.0%}"))
    return table
