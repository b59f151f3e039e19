"""The default route against HiGHS and CP-SAT."""

import json
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import geometric_mean

from .peers import PEERS, TIME_LIMIT
from .programs import PINMATCH, Table, duration, solver_seconds


@dataclass
class Row:
    family: str
    instance: str
    answer: str
    mebibytes: float
    seconds: dict[str, float]  # by solver; the time limit for one that failed

    @property
    def ratio(self) -> float:
        return min(self.seconds[peer] for peer in PEERS) / self.seconds["pinmatch"]


def measure(family: str, instance: str, threads: int) -> Row:
    question = ("solve", instance, f"--threads={threads}", f"--time-limit={TIME_LIMIT}")
    command = ["/usr/bin/time", "--quiet", "--format=%M", str(PINMATCH), *question, "--json"]
    run = subprocess.run(command, capture_output=True, text=True)
    if not run.stdout:
        raise SystemExit(run.stderr.splitlines()[0])
    answer = json.loads(run.stdout)["answer"]
    seconds = TIME_LIMIT if answer == "unknown" else solver_seconds(*question)
    row = Row(family, instance, answer, int(run.stderr) / 1024, {"pinmatch": seconds})
    for peer in PEERS:
        command = [sys.executable, "-m", f"{__package__}.peers", peer, str(threads)]
        its_answer, row.seconds[peer] = json.loads(subprocess.check_output(command, input=instance, text=True))
        if {answer, its_answer} == {"yes", "no"}:
            raise SystemExit(f"pinmatch says {answer} and {peer} says {its_answer} on {instance}")
    return row


def race(families: Iterable[tuple[str, list[str]]], threads: int) -> list[Row]:
    return [measure(family, instance, threads) for family, instances in families for instance in instances]


def summary(rows: list[Row]) -> Table:
    table = Table(("Family", "Answer", "Instances", "pinmatch", *PEERS, "Mean ratio", "Least ratio", "Peak memory"))
    for family in dict.fromkeys(row.family for row in rows):
        for answer in ("yes", "no", "unknown"):
            if not (alike := [row for row in rows if (row.family, row.answer) == (family, answer)]):
                continue
            times = []
            for solver in ("pinmatch", *PEERS):
                seconds = [row.seconds[solver] for row in alike]
                failures = seconds.count(TIME_LIMIT)
                times.append(duration(geometric_mean(seconds)) + (f" ({failures} unsolved)" if failures else ""))
            ratios = [row.ratio for row in alike]
            figures = f"{geometric_mean(ratios):,.0f}", f"{min(ratios):.1f}"
            memory = f"{max(row.mebibytes for row in alike):.0f} MiB"
            table.rows.append((family, answer, len(alike), *times, *figures, memory))
    return table
