"""batch and census: against HiGHS, in time and in memory."""

import json
import random
import statistics
import subprocess
from collections.abc import Callable
from itertools import chain, cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from .graph_questions import Graph, Question
from .models import compact_model, matching_model
from .peers import highs
from .programs import BUILD, PINMATCH, Command, Table, duration, pinmatch, process_seconds

TIGHT = ("census", "--agents=12", "--tight")
SAMPLE = 300
LINES = 1_000_000


def tight_lines() -> list[str]:
    """Every tight instance of 12 agents that passes the prefix bound, in random order, as twelve numbers."""
    lists = (
        subprocess.check_output([PINMATCH, *TIGHT, f"--list={kind}"], text=True, stderr=subprocess.DEVNULL)
        for kind in ("yes", "no")
    )
    lines = [
        " ".join(" ".join([f] * int(count or 1)) for f, _, count in (item.partition("x") for item in line.split()))
        + "\n"
        for line in chain.from_iterable(text.splitlines() for text in lists)
    ]
    random.Random(1).shuffle(lines)
    return lines


def write_lines(path: Path, lines: list[str], count: int) -> Path:
    with path.open("w") as file:
        file.writelines(islice(cycle(lines), count))
    return path


def highs_seconds(lines: list[str]) -> float:
    """The mean of each instance's best setting and run."""
    total = 0.0
    for line in lines:
        runs = [attempt(10) for attempt in highs(compact_model(line), 1) * 2]
        if {answer for answer, _ in runs} != {pinmatch("solve", line, "--decide")["answer"]}:
            raise SystemExit(f"pinmatch and HiGHS disagree on {line}")
        total += min(seconds for _, seconds in runs)
    return total / len(lines)


def throughput() -> Table:
    lines = tight_lines()
    peer = highs_seconds(lines[:SAMPLE])
    table = Table(("Program", "Instances", "Time for each", "A second", "Ratio to HiGHS", "Peak memory"))
    table.rows.append(("HiGHS", SAMPLE, duration(peer), f"{1 / peer:,.0f}", 1, ""))
    with TemporaryDirectory() as folder:
        memory = Path(folder, "memory")
        runs: list[tuple[str, Command, int, int]] = [("`census`", TIGHT, len(lines), 1)]
        batch = ("batch", write_lines(Path(folder, "lines"), lines, LINES))
        runs += [("`batch`", batch, LINES, 1), ("`batch`, two threads", batch, LINES, 2)]
        for name, arguments, count, threads in runs:
            command = (
                "/usr/bin/time",
                "--format=%M",
                f"--output={memory}",
                PINMATCH,
                *arguments,
                f"--threads={threads}",
            )
            each = min(process_seconds(command) for _ in range(3)) / count
            ratio = f"{peer / each / threads:,.0f}" + (" a core" if threads > 1 else "")
            mebibytes = f"{int(memory.read_text()) / 1024:.1f} MiB"
            table.rows.append((name, f"{count:,}", duration(each), f"{1 / each:,.0f}", ratio, mebibytes))
    return table


def graph_throughput(seed: int) -> Table:
    """Random 16 x 16 tables of four colours, of which each is to have four edges."""
    rows, kinds, count = 16, 4, 50_000
    chooser = random.Random(seed)
    tables = [chooser.choices(range(kinds), k=rows * rows) for _ in range(count)]
    counts = dict.fromkeys(range(kinds), rows // kinds)
    graph = Graph(rows, True, [(u, rows + v) for u in range(rows) for v in range(rows)])

    def by_highs(cells: list[int]) -> float:
        model = matching_model(Question(graph, dict(zip(graph.edges, cells, strict=True)), counts, "yes"))
        return min(attempt(10)[1] for attempt in highs(model, 1) * 2)

    peer = statistics.fmean(map(by_highs, tables[:SAMPLE]))
    table = Table(("Program", "Time for each", "A second", "Ratio to HiGHS"))

    def add(name: str, each: float) -> None:
        table.rows.append((name, duration(each), f"{1 / each:,.0f}", f"{peer / each:,.0f}"))

    add("HiGHS", peer)
    text = "".join(" ".join(map(str, cells)) + "\n" for cells in tables)
    command = [str(BUILD / "bench" / "bench_match_batch"), str(rows), str(kinds)]
    solved, each = subprocess.check_output(command, input=text, text=True).split()
    if int(solved) != count:
        raise SystemExit(f"match_batch has solved {solved} of {count} tables")
    add("`match_batch`", float(each))
    forms: dict[str, Callable[[list[int]], list[list[int]]]] = {
        "table": lambda cells: [cells[first : first + rows] for first in range(0, len(cells), rows)],
        "edges": lambda cells: [[*divmod(place, rows), colour] for place, colour in enumerate(cells)],
    }
    with TemporaryDirectory() as folder:
        for key, form in forms.items():
            lines = [json.dumps({key: form(cells), "bipartite": True, "counts": counts}) + "\n" for cells in tables]
            batch = (PINMATCH, "batch", write_lines(Path(folder, key), lines, count), "--threads=1")
            add(f"`batch`, with `{key}`", min(process_seconds(batch) for _ in range(3)) / count)
    return table
