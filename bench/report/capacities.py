"""The cheapest matching within capacities, against the codes for minimum-cost flow; and how its time grows."""

import json
import pickle
import subprocess
import sys
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory

from numpy.random import default_rng

from .flow_jobs import Job, jobs, popular, students, transport
from .programs import PINMATCH, Table, duration
from .release import Cost, least_costs


def by_pinmatch(job: Job) -> tuple[int, Cost]:
    with TemporaryDirectory() as folder:
        command = ("match", *map(str, job.write(Path(folder))))
        done = subprocess.run([PINMATCH, *command, "--json"], capture_output=True, check=True)
        return json.loads(done.stdout)["cost"], least_costs([(PINMATCH, command, "")])[0]


def by_peer(peer: str, job: Job, cost: int) -> float:
    command = [sys.executable, "-m", "report.flow_peers", peer]
    its_cost, seconds = json.loads(
        subprocess.run(command, input=pickle.dumps(job), stdout=subprocess.PIPE, check=True).stdout
    )
    if its_cost != cost:
        raise SystemExit(f"{peer} has the cost {its_cost}, and pinmatch {cost}")
    return float(seconds)


def capacities(seed: int) -> Table:
    table = Table(("Job", "Edges", "pinmatch", "LEMON", "OR-Tools", "Ratio"))

    def race(name: str, job: Job) -> float:
        cost, (own, _) = by_pinmatch(job)
        times = [own, *(by_peer(peer, job, cost) for peer in ("lemon", "or-tools"))]
        ratio = min(times[1:]) / own
        table.rows.append((name, f"{len(job.costs):,}", *map(duration, times), f"{ratio:.1f}"))
        return ratio

    mean = geometric_mean([race(name, job) for name, job in jobs(seed)])
    table.rows.append(("Geometric mean", "", "", "", "", f"{mean:.1f}"))
    race("20,000 rows, 200 popular columns", popular(default_rng(seed), 20_000, 200))
    return table


def growth(seed: int) -> Table:
    random = default_rng(seed)
    lanes = transport(random, 300, 3000)
    table = Table(("Change", "Edges", "Before", "After", "Factor", "Bytes for each edge"))
    few, many = (students(random, count, 600, 10, (count // 750, count // 545)) for count in (10_000, 100_000))
    for name, before, after in (
        ("Transport, with amounts times 10⁶", lanes, lanes.scaled(10**6)),
        ("Transport, with 10 times the edges", lanes, transport(random, 950, 9500)),
        ("Students, 10 times as many", few, many),
        ("Popular columns, with 10 times the rows", popular(random, 4000, 200), popular(random, 40_000, 200)),
    ):
        (_, first), (_, second) = by_pinmatch(before), by_pinmatch(after)
        times, edges = (first[0], second[0]), len(after.costs)
        table.rows.append(
            (name, f"{edges:,}", *map(duration, times), f"{times[1] / times[0]:.1f}", f"{1024 * second[1] / edges:.0f}")
        )
    return table
