"""The algebraic method in the whole program: covering against the literal algorithm, the estimates, and threads."""

import os
import random
import subprocess
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean

from .instances import groups_of, read_instances
from .programs import (
    PINMATCH,
    Table,
    compare_with_copies,
    duration,
    google_benchmark,
    pinmatch,
    process_seconds,
    solver_seconds,
)

ALGEBRAIC = ("--method", "algebraic")
SHAPES = ((64, 3), (128, 3), (48, 4))  # agents, distinct frequencies


def nearly_tight_instances() -> Iterator[str]:
    """Six of each shape that pass the prefix bound, with frequencies that sum to between n² − n and n²."""
    generator = random.Random(1)
    for agents, distinct in SHAPES:
        found = 0
        while found < 6:
            cuts = [0, *sorted(generator.sample(range(1, agents), distinct - 1)), agents]
            counts = [after - before for before, after in zip(cuts, cuts[1:], strict=False)]
            frequencies = generator.sample(range(agents // 3, 5 * agents // 3), distinct)
            slack = agents**2 - sum(f * count for f, count in zip(frequencies, counts, strict=True))
            if min(counts) < agents // (2 * distinct) or not 0 <= slack <= agents:
                continue
            instance = " ".join(f"{f}x{count}" for f, count in zip(frequencies, counts, strict=True))
            if pinmatch("solve", instance, "--decide", *ALGEBRAIC)["method"] == "algebraic":
                found += 1
                yield instance


def covering(path: Path | None) -> Table:
    ntl = google_benchmark("determinants", "^ntl/n:(48|64|128)/bits:50")
    ratios: dict[str, list[float]] = {
        "Decision": [],
        "Decision, where it takes determinants": [],
        "With the witness": [],
    }
    decided, by_determinants, witnessed = ratios.values()
    for instance in read_instances(path) if path else nearly_tight_instances():
        counts = groups_of(instance).values()
        if sum(counts) not in dict(SHAPES):  # no baseline for this size
            continue
        literal = (sum(counts) + 1) ** (len(counts) - 1) * ntl[f"ntl/n:{sum(counts)}/bits:50"]["each"]
        question = ("solve", instance, *ALGEBRAIC, "--threads", 1)
        result = pinmatch(*question, "--decide", "--stats")
        decided.append(literal / solver_seconds(*question, "--decide"))
        if "plan" in result:
            by_determinants.append(decided[-1])
        if result["answer"] == "yes":
            witnessed.append(literal / solver_seconds(*question))
    table = Table(("Work", "Instances", "Geometric mean ratio", "Least ratio"))
    table.rows = [(work, len(r), f"{geometric_mean(r):,.0f}", f"{min(r):,.0f}") for work, r in ratios.items() if r]
    return table


def random_graph(pairs: int, degree: int, values: int, general: bool = False) -> str:
    generator = random.Random(pairs)
    lines = ["left,right,weight"]
    for u in range(pairs):
        ends = [u, *generator.sample(range(pairs * (2 if general else 1)), degree - 1)]
        lines += [f"{pairs * general + u},{v},{generator.randrange(values)}" for v in ends]
    return "\n".join(lines) + "\n"


def estimates() -> Table:
    """Each question takes one trial, so that a decision cannot end before its plan does."""
    table = Table(("Question", "Scheme", "Estimate", "Time", "Time over estimate"))
    graphs = (
        ("Red-blue, dense, n = 768", random_graph(768, 400, 2), ()),
        ("Red-blue, general, 400 vertices", random_graph(200, 100, 2, general=True), ("--general",)),
        ("Weights below 100, dense, n = 64", random_graph(64, 64, 100), ()),
        ("Weights below 20, general, 120 vertices", random_graph(60, 30, 20, general=True), ("--general",)),
        ("Weights below 10, degree 3, n = 400", random_graph(400, 3, 10), ()),
    )

    def compare(name: str, inspect: tuple[str, ...], answer: tuple[str, ...], text: str = "") -> None:
        plan = pinmatch("inspect", *inspect, "--error", 1e-6, text=text)
        estimate, seconds = plan["estimated_seconds"], solver_seconds(*answer, "--error", 1e-6, text=text)
        ratio = f"{seconds / estimate:.2f}"
        table.rows.append((name, plan["plan"]["route"], duration(estimate), duration(seconds), ratio))

    for name, text, flags in graphs:
        compare(name, ("--graph", "-", "--spectrum", *flags), ("match", "-", "--spectrum", *ALGEBRAIC, *flags), text)
    for instance in ("117x61 135x34 141x33", "24x5 25x9 26x5 37x7 41x4", "4 5x3 11 15x5 19 20 25 27 29 31 33"):
        compare(f"`{instance}`", (instance,), ("solve", instance, "--decide", *ALGEBRAIC))
    return table


def scaling(folder: Path) -> tuple[Table, dict[str, dict[int, float]]]:
    """The time on t threads, beside t one-thread runs at once, which suffer the same caches and clock."""
    cpus = len(os.sched_getaffinity(0))
    counts = sorted({2**power for power in range(cpus.bit_length())} | {cpus})
    spectrum = ("match", "--spectrum", "--error", "1e-6", *ALGEBRAIC)
    workloads = {
        "Many points, with the witness": (("solve", *ALGEBRAIC, "--file"), "98x30 110x28 114x28 126x26"),
        "Many points, a spectrum": (spectrum, random_graph(128, 64, 50)),
        "One pencil of size 1536": (spectrum, random_graph(1536, 60, 2)),
    }
    table = Table(("Work", "Threads", "Time", "Speed-up", "Of independent runs"))
    speedups: dict[str, dict[int, float]] = {}
    for name, (question, text) in workloads.items():
        path = folder / "scaling-input.txt"
        path.write_text(text)
        alone = 0.0
        for threads in counts:
            command = (PINMATCH, *question, path, "--threads")
            if threads == 1:
                apart = shared = min(process_seconds((*command, 1)) for _ in range(3))
            else:
                apart, (shared,) = compare_with_copies((*command, 1), threads, [(*command, threads)])
            alone = alone or shared
            speedups.setdefault(name, {})[threads] = alone / shared
            table.rows.append((name, threads, duration(shared), f"{alone / shared:.2f}", f"{apart / shared:.0%}"))
        path.unlink()
    return table, speedups


def greedy() -> Table:
    table = Table(("Agents", "Time", "Per agent", "Peak memory"))
    for agents in (10**5, 10**6, 10**7):
        instance = f"{agents // 2}x{agents // 2} {3 * agents // 2}x{agents // 2}"
        command = ["/usr/bin/time", "--format=%M", str(PINMATCH), "solve", instance, "--method=greedy", "--stats"]
        runs = [subprocess.run(command, capture_output=True, text=True, check=True) for _ in range(3)]
        seconds = min(float(run.stdout.split("Time: ")[1].split()[0]) for run in runs)
        memory = f"{int(runs[0].stderr) / 1024:.0f} MiB"
        table.rows.append((f"{agents:,}", duration(seconds), f"{seconds / agents * 1e9:.0f} ns", memory))
    return table
