"""Bipartite jobs with capacities, like those that users bring."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import polars
from numpy.random import Generator, default_rng
from numpy.typing import NDArray

Wholes = NDArray[np.int64]
Reals = NDArray[np.float64]


@dataclass
class Job:
    """Each side has a lower and an upper end for each of its vertices."""

    ends: tuple[Wholes, Wholes]
    costs: Wholes
    sides: tuple[tuple[Wholes, Wholes], tuple[Wholes, Wholes]]
    has_amounts: bool = False  # or else an edge is used at most once

    def scaled(self, factor: int) -> "Job":
        (a, b), (c, d) = self.sides
        return replace(self, sides=((a * factor, b * factor), (c * factor, d * factor)))

    def write(self, folder: Path) -> list[object]:
        """Returns the arguments of `match`."""
        polars.DataFrame({"left": self.ends[0], "right": self.ends[1], "cost": self.costs}).write_csv(
            folder / "edges.csv"
        )
        arguments: list[object] = [folder / "edges.csv", "--minimize", *["--per-edge=0.."] * self.has_amounts]
        for side, (least, most) in zip(("left", "right"), self.sides, strict=True):
            polars.DataFrame({"name": np.arange(len(least)), "least": least, "most": most}).write_csv(
                folder / f"{side}.csv"
            )
            arguments += [f"--{side}", folder / f"{side}.csv", f"--per-{side}=least..most"]
        return arguments


def job_of(
    table: Reals | Wholes, left: tuple[int, int], right: tuple[int, int], kept: NDArray[np.bool_] | None = None
) -> Job:
    rows, columns = np.nonzero(np.ones(table.shape, bool) if kept is None else kept)
    first, second = (
        (np.full(size, least), np.full(size, most))
        for size, (least, most) in zip(table.shape, (left, right), strict=True)
    )
    return Job((rows, columns), np.rint(table[rows, columns]).astype(np.int64), (first, second))


def ranks_of(table: Reals | Wholes, axis: int) -> Wholes:
    return np.argsort(np.argsort(table, axis), axis) + 1


def apart(first: Reals, second: Reals) -> Reals:
    squares = (first**2).sum(1)[:, None] - 2 * first @ second.T + (second**2).sum(1)
    lengths: Reals = np.sqrt(squares.clip(0))
    return lengths


def students(random: Generator, count: int, projects: int, listed: int, places: tuple[int, int]) -> Job:
    """Each likes the popular projects and those of their own field. A rank costs its square."""
    is_own_field = random.integers(6, size=(count, 1)) == random.integers(6, size=projects)
    ranks = ranks_of(
        -(0.6 * random.normal(size=projects) + 1.2 * is_own_field + random.gumbel(size=(count, projects))), 1
    )
    # A project that few have listed may take those who mind it least.
    return job_of(
        np.minimum(ranks, listed + 1) ** 2, (1, 1), places, (ranks <= listed) | (ranks_of(ranks, 0) <= 2 * places[0])
    )


def reviewers(random: Generator, papers: int, people: int, listed: int) -> Job:
    """The cost falls with the cosine of their topics, of which each has a few."""
    topics = (random.gamma(0.05 + 0.5 / np.arange(1, 26), size=(count, 25)) for count in (papers, people))
    first, second = (each / np.linalg.norm(each, axis=1, keepdims=True) for each in topics)
    table = 1000 - 900 * first @ second.T - random.uniform(0, 100, (papers, people))
    return job_of(table, (3, 3), (2, 6), (ranks_of(table, 1) <= listed) | (ranks_of(table, 0) <= 20))


def study(random: Generator, treated: int, controls: int) -> Job:
    """Three controls for each of the treated, who differ from them in eight covariates."""
    return job_of(100 * apart(random.normal(0.3, 1, (treated, 8)), random.normal(0, 1, (controls, 8))), (3, 3), (0, 1))


def transport(random: Generator, depots: int, shops: int) -> Job:
    """On a map, with a tenth more supply than demand."""
    demand = np.ceil(random.lognormal(3.4, 0.8, shops)).astype(np.int64)
    supply = np.ceil(random.dirichlet([3] * depots) * 1.1 * demand.sum()).astype(np.int64)
    lengths = apart(random.uniform(0, 1000, (depots, 2)), random.uniform(0, 1000, (shops, 2)))
    job = job_of(lengths + 60 * (random.random(lengths.shape) < 0.3), (0, 0), (0, 0))
    return replace(job, sides=((0 * supply, supply), (demand, demand)), has_amounts=True)


def popular(random: Generator, rows: int, columns: int) -> Job:
    """All rows prefer the same columns, and every column is filled."""
    table = random.uniform(0, 1000, (rows, columns)) + random.uniform(0, 1000, columns)
    return job_of(table, (1, 1), (0, rows // columns))


def jobs(seed: int) -> Iterator[tuple[str, Job]]:
    random = default_rng(seed)
    yield "600 students, 120 projects", students(random, 600, 120, 10, (3, 6))
    yield "30,000 students, 600 projects", students(random, 30_000, 600, 10, (40, 55))
    yield "10,000 students who rank all 100", students(random, 10_000, 100, 100, (0, 101))
    yield "1,000 papers, 50 of 700 reviewers", reviewers(random, 1000, 700, 50)
    yield "1,000 papers, all 700 reviewers", reviewers(random, 1000, 700, 700)
    yield "300 treated, 3,000 controls", study(random, 300, 3000)
    yield "50 depots, 500 shops", transport(random, 50, 500)
    yield "300 depots, 3,000 shops", transport(random, 300, 3000)
