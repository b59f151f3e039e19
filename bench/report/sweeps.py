"""batch and census: against HiGHS, in memory, and on two threads or ranks."""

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
from .programs import BUILD, PINMATCH, Command, Table, compare_with_copies, duration, pinmatch, process_seconds

TIGHT = ("census", "--agents=12", "--tight")
SAMPLE = 300
MPIRUN = (
    *("mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "pml", "ob1", "--mca", "btl", "self,vader"),
    *("--mca", "oob_tcp_if_include", "lo", "-n", "2", BUILD / "pinmatch-mpi"),
)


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
        for count in (1_000_000, 10_000_000):
            batch = ("batch", write_lines(Path(folder, str(count)), lines, count))
            runs += [("`batch`", batch, count, 1), ("`batch`, two threads", batch, count, 2)]
        for name, arguments, count, threads in runs:
            command = (
                "/usr/bin/time",
                "--format=%M",
                f"--output={memory}",
                PINMATCH,
                *arguments,
                f"--threads={threads}",
            )
            each = min(process_seconds(command) for _ in range(1 if count > len(lines) else 3)) / count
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


def cluster() -> Table:
    """A simulation; see tests/support/simulated_cluster.hpp."""
    table = Table(
        ("Mean time of an instance", "One slow instance", "Simulated time", "Cores busy", "Messages a second")
    )
    for each, slow, seconds in ((0.03, 0, 15), (0.1, 0, 30), (1, 0, 60), (1, 600, 660)):
        command = [str(word) for word in (BUILD / "bench" / "bench_cluster", 1000, 64, each, seconds, slow)]
        busy, messages = map(float, subprocess.check_output(command, text=True).split())
        table.rows.append(
            (duration(each), f"{slow} s" if slow else "", f"{seconds} s", f"{busy:.1%}", f"{messages:,.0f}")
        )
    return table


def sharing() -> Table:
    table = Table(("Work", "Two independent runs", "Two threads", "Two ranks"))
    launch = min(process_seconds((*MPIRUN, "--version")) for _ in range(7))
    with TemporaryDirectory() as folder:
        batch = write_lines(Path(folder, "lines"), tight_lines(), 1_000_000)
        algebraic = ("solve", "--method=algebraic")
        works: dict[str, Command] = {
            "`batch` of a million lines, with `--output`": ("batch", batch, "--output=/dev/null"),
            "The same to standard output, which passes through `mpirun`": ("batch", batch),
            "The tight `census` of 12 agents": TIGHT,
            "One decision by determinants": (*algebraic, "100x24 115x26 128x28 141x26 156x24", "--decide"),
            "A smaller one with its witness": (*algebraic, "98x30 110x28 114x28 126x26"),
        }
        for name, arguments in works.items():
            alone = (PINMATCH, *arguments, "--threads=1")
            ways = ((PINMATCH, *arguments, "--threads=2"), (*MPIRUN, *arguments, "--threads=1"))
            apart, (threads, ranks) = compare_with_copies(alone, 2, ways)
            table.rows.append((name, duration(2 * apart), f"{apart / threads:.0%}", f"{apart / (ranks - launch):.0%}"))
    return table
