"""The default routes for covering and matching against HiGHS and CP-SAT."""

import json
import os
import subprocess
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from statistics import geometric_mean

from .graph_questions import Question
from .models import Model, compact_model, matching_model
from .peers import PEERS, TIME_LIMIT, seconds_of
from .programs import PINMATCH, Table, duration, solver_seconds


@dataclass
class Row:
    family: str
    answer: str
    mebibytes: float
    seconds: dict[str, float]  # by solver; the time limit for one that failed

    @property
    def ratio(self) -> float:
        return min(self.seconds[peer] for peer in PEERS) / self.seconds["pinmatch"]


def measure(family: str, question: Sequence[str], text: str, model: Model, threads: int) -> Row:
    """`question` is a command of the program, and `text` its standard input."""
    question = (*question, f"--threads={threads}", f"--time-limit={TIME_LIMIT}")
    command = ["/usr/bin/time", "--quiet", "--format=%M", str(PINMATCH), *question, "--json"]
    run = subprocess.run(command, input=text, capture_output=True, text=True)
    if not run.stdout:
        raise SystemExit(run.stderr.splitlines()[0])
    result = json.loads(run.stdout)
    answer = result["answer"] if result.get("optimal", True) else "unknown"
    seconds = {"pinmatch": TIME_LIMIT if answer == "unknown" else solver_seconds(*question, text=text)}
    # The peers run side by side if each can have cores of its own.
    with ThreadPoolExecutor(max(1, len(os.sched_getaffinity(0)) // threads)) as pool:
        seconds |= zip(PEERS, pool.map(lambda peer: seconds_of(peer, model, threads, answer), PEERS), strict=True)
    return Row(family, answer, int(run.stderr.split()[-1]) / 1024, seconds)


def race(families: Iterable[tuple[str, list[str]]], threads: int) -> list[Row]:
    return [
        measure(family, ("solve", instance), "", compact_model(instance), threads)
        for family, instances in families
        for instance in instances
    ]


def race_on_graphs(questions: Iterable[tuple[str, Question]], threads: int) -> list[Row]:
    rows = []
    for family, question in questions:
        row = measure(family, ("match", "-", question.flag()), question.dimacs(), matching_model(question), threads)
        if row.answer not in (question.answer, "unknown"):
            raise SystemExit(f"pinmatch says {row.answer} on a question of the family {family!r}")
        rows.append(row)
    return rows


def summary(rows: list[Row]) -> Table:
    table = Table(("Family", "Instances", "pinmatch", *PEERS, "Mean ratio", "Least ratio", "Peak memory"))
    groups = {family: [row for row in rows if row.family == family] for family in (row.family for row in rows)}
    for family, alike in (groups | {"All": rows}).items():
        times = []
        for solver in ("pinmatch", *PEERS):
            seconds = [row.seconds[solver] for row in alike]
            failures = seconds.count(TIME_LIMIT)
            times.append(duration(geometric_mean(seconds)) + (f" ({failures} unsolved)" if failures else ""))
        ratios = [row.ratio for row in alike]
        figures = f"{geometric_mean(ratios):,.0f}", f"{min(ratios):.1f}"
        memory = f"{max(row.mebibytes for row in alike):.0f} MiB"
        table.rows.append((family, len(alike), *times, *figures, memory))
    return table
