"""How large and how hard a covering instance can be, and still be decided."""

import random
import statistics
import subprocess
from collections import Counter
from collections.abc import Callable, Iterator

from .instances import text_of
from .programs import PINMATCH, Table, duration, pinmatch

INSTANCES = 20


def draw(generator: random.Random, values: list[float], agents: int) -> list[float]:
    return values + generator.choices(values, k=agents - len(values))


def below_prefix_bound(agents: int, distinct: int, visits: int, room: float, generator: random.Random) -> list[int]:
    """Random frequencies, shifted as far up as the prefix bound allows and then down by a share of n."""
    while True:
        spread = generator.uniform(agents / 10, agents / (visits - 1))
        values = [generator.uniform(-spread, spread) for _ in range(distinct)]
        offsets = sorted(map(round, draw(generator, values, agents)), reverse=True)
        shift, total = 2 * agents, 0
        for count, offset in enumerate(offsets, 1):
            total += offset
            shift = min(shift, (count * (visits * agents - count) // (visits - 1) - total) // count)
        frequencies = [offset + shift - int(room * agents) for offset in offsets]
        if frequencies[0] > agents and frequencies[-1] >= 1:
            return frequencies


def of_density(agents: int, distinct: int, low: float, high: float, generator: random.Random) -> list[int]:
    """Random frequencies within a factor of 1.5, 4 or 20, scaled to such a density."""
    while True:
        ratio = generator.choice((1.5, 4, 20))
        values = draw(generator, [ratio ** generator.random() for _ in range(distinct)], agents)
        scale = sum(1 / value for value in values) / generator.uniform(low, high)
        frequencies = [max(1, round(value * scale)) for value in values]
        if low <= sum(1 / frequency for frequency in frequencies) <= high:
            return frequencies


def generate(family: str, agents: int, count: int, seed: int, *flags: str) -> list[str]:
    command = [str(PINMATCH), "generate", f"--family={family}", f"--agents={agents}", f"--count={count}"]
    return subprocess.check_output([*command, f"--seed={seed}", *flags], text=True).splitlines()


def families(seed: int) -> Iterator[tuple[object, int, str, float, list[str]]]:
    """The visits, the agents, a description, the seconds for each instance, and the instances."""

    def drawn(make: Callable[..., list[int]], *shape: float) -> list[str]:
        generator = random.Random(seed)
        return [text_of(Counter(make(*shape, generator))) for _ in range(INSTANCES)]

    for agents in (10**6, 10**7):
        yield (
            2,
            agents,
            "`threshold`, 4 frequencies",
            10,
            generate("threshold", agents, INSTANCES, seed, "--distinct=4"),
        )
    yield 2, 1000, "`nested`", 2, generate("nested", 1000, 100, seed)
    yield 3, 60, "4 frequencies, at the prefix bound", 1, drawn(below_prefix_bound, 60, 4, 3, 0)
    yield 3, 100_000, "4 frequencies, 5% of n below it", 1, drawn(below_prefix_bound, 100_000, 4, 3, 0.05)
    for agents, distinct, low, high in ((20, 20, 1.03, 1.1), (1000, 1000, 1, 1.05), (100_000, 1000, 1.1, 1.26)):
        kind = f"{distinct:,} frequencies, density {low} to {high}"
        yield "inf", agents, kind, 1, drawn(of_density, agents, distinct, low, high)


def reach(seed: int, threads: int) -> Table:
    table = Table(("Visits", "Agents", "Instances", "Limit", "Yes", "No", "Unknown", "Median of those decided"))
    for visits, agents, kind, seconds, instances in families(seed):
        flags = ("--visits", visits, "--threads", threads, "--time-limit", seconds, "--stats")
        results = [pinmatch("solve", "--file", "-", *flags, text=instance) for instance in instances]
        answers = Counter(result["answer"] for result in results)
        times = [result["seconds"] for result in results if result["answer"] != "unknown"]
        tally = answers["yes"], answers["no"], answers["unknown"], duration(statistics.median(times)) if times else ""
        table.rows.append((visits, f"{agents:,}", kind, f"{seconds} s", *tally))
    return table
