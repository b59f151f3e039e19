"""The determinants beside those of release 1.0.0, which is built from the history on the same machine."""

import json
import os
import random
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

from .algebraic import random_graph
from .programs import BUILD, ROOT, Table, duration, google_benchmark, pinmatch

COMMIT = "f86a3fa"
SOURCE = BUILD / "release-1.0.0"
OLD_BUILD = SOURCE / "build"
ROUNDS = 7
LANE_ROUNDS = 25  # these are short, so a busy spell of the machine covers many
LANE_BITS = {32: 46, 64: 46, 128: 47, 256: 48}  # of the prime that reaches the default error in one trial


def build_release(commit: str, source: Path, *more_targets: str) -> None:
    """Its program is then build/pinmatch in the folder `source`."""
    if not source.exists():
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", f"--prefix={source.name}/", commit])
        subprocess.run(["tar", "-xC", BUILD], input=archive, check=True)
    targets = ("--target", "pinmatch_program", *more_targets)
    for arguments in (
        ("-S", source, "-B", source / "build", "-DCMAKE_BUILD_TYPE=Release", "-DPINMATCH_BENCHMARKS=ON"),
        ("--build", source / "build", "--parallel", os.cpu_count(), *targets),
    ):
        subprocess.run(["cmake", *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)


def spectrum_seconds(text: str, build: Path, kernel: str) -> float:
    # The release has no other method for graphs.
    method = ["--method=algebraic"] if build == BUILD else []
    command = [str(build / "pinmatch"), "match", "-", "--spectrum", "--threads=1", "--stats", "--json", *method]
    output = subprocess.check_output(command, input=text, text=True, env=os.environ | {"PINMATCH_KERNEL": kernel})
    return float(json.loads(output)["seconds"])


def lane_seconds(size: int, build: Path, kernel: str) -> float:
    name = f"{kernel}/lanes/n:{size}/bits:{LANE_BITS[size]}"
    return float(google_benchmark("determinants", f"^{name}$", 1, build)[name]["each"])


def table_graph(size: int, values: int) -> str:
    generator = random.Random(size)
    cells = (f"{u},{v},{generator.randrange(values)}\n" for u in range(size) for v in range(size))
    return "left,right,weight\n" + "".join(cells)


def graph_with_a_gap(size: int) -> str:
    """Its spectrum is 0, 1 and 3, so no trial can be left out. Each takes about one dense determinant."""
    edges = (line.split(",")[:2] for line in random_graph(size, 60, 1).splitlines()[1:])
    rows = [f"{u},{v},{(0, 1, 3)[int(u) % 3] if v == '0' else 0}\n" for u, v in edges]
    return "left,right,weight\n" + "".join(rows)


def against_release() -> Table:
    build_release(COMMIT, SOURCE, "bench_determinants")
    works: dict[str, Callable[[Path, str], float]] = {}
    for size in LANE_BITS:
        works[f"One determinant in lanes, n = {size}"] = partial(lane_seconds, size)
    for size in (64, 128):
        works[f"Spectrum, dense, weights below 40, n = {size}"] = partial(spectrum_seconds, table_graph(size, 40))
    works["Red-blue spectrum, dense, n = 512"] = partial(spectrum_seconds, table_graph(512, 2))
    for size in (1280, 2048):
        works[f"Two trials, n = {size:,}"] = partial(spectrum_seconds, graph_with_a_gap(size))

    kernels: list[str] = pinmatch("info")["kernels"]
    kernels = kernels[-2::-1] or kernels
    # What the release would run on a CPU whose best kernel is this one.
    earlier = {kernel: {"avx512f": "avx2", "neon": "portable"}.get(kernel, kernel) for kernel in kernels}
    runs = [(OLD_BUILD, kernel) for kernel in dict.fromkeys(earlier.values())] + [(BUILD, each) for each in kernels]
    table = Table(("Work", "Kernel", "1.0.0", "Now", "Ratio", f"Ratio to {kernels[0]} now"))
    for name, work in works.items():
        rounds = [[work(*run) for run in runs] for _ in range(LANE_ROUNDS if "in lanes" in name else ROUNDS)]
        least = dict(zip(runs, map(min, zip(*rounds, strict=True)), strict=True))
        for kernel in kernels:
            old, new = least[OLD_BUILD, earlier[kernel]], least[BUILD, kernel]
            gain = f"{least[BUILD, kernels[0]] / new:.2f}" if kernel != kernels[0] else ""
            table.rows.append(
                (name if kernel == kernels[0] else "", kernel, duration(old), duration(new), f"{old / new:.2f}", gain)
            )
    return table
