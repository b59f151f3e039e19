"""Covering instances, written as on the command line: seeded families, and those of a file."""

import random
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise, product
from pathlib import Path

from .programs import pinmatch

Groups = dict[int, int]  # agents by frequency


def groups_of(instance: str) -> Groups:
    groups: Groups = {}
    for frequency, _, count in (item.partition("x") for item in instance.split()):
        groups[int(frequency)] = groups.get(int(frequency), 0) + int(count or 1)
    return groups


def text_of(groups: Groups) -> str:
    return " ".join(f"{frequency}x{count}" for frequency, count in sorted(groups.items()))


def read_instances(path: Path) -> list[str]:
    """One a line, or in the third of its tab-separated columns."""
    rows = (line.split("\t") for line in path.read_text().splitlines() if line.strip() and not line.startswith("#"))
    return [row[2] if len(row) > 2 else row[0] for row in rows]


def verdict(groups: Groups) -> str:
    """yes, no, or prefix-bound for a no that takes no solver."""
    result = pinmatch("solve", text_of(groups), "--decide")
    return str(result["method"] if result["method"] == "prefix-bound" else result["answer"])


def at_threshold(
    generator: random.Random, agents: int, distinct: int, wanted: tuple[str, ...], tight: bool = False
) -> Groups:
    """Random frequencies and counts, shifted so that their sum is within n of n², or is n² if tight."""
    while True:
        spread = generator.randint(agents // 8, agents - 1)
        frequencies = generator.sample(range(agents - spread, agents + spread), distinct)
        cuts = [0, *sorted(generator.sample(range(1, agents), distinct - 1)), agents]
        counts = [after - before for before, after in pairwise(cuts)]
        shift, slack = divmod(agents**2 - sum(f * count for f, count in zip(frequencies, counts, strict=True)), agents)
        groups = {f + shift: count for f, count in zip(frequencies, counts, strict=True)}
        if min(groups) > 0 and not (tight and slack) and verdict(groups) in wanted:
            return groups


def at_edge(generator: random.Random, agents: int, distinct: int) -> tuple[Groups, Groups]:
    """A yes and a no that differ in the frequency of one agent. Both pass the prefix bound."""
    while True:
        groups = at_threshold(generator, agents, distinct, ("no",))
        short, long = sorted(generator.sample(list(groups), 2))
        steps = [groups | {short: groups[short] + k, long: groups[long] - k} for k in range(groups[long])]
        no, yes = 0, len(steps) - 1
        if verdict(steps[yes]) != "yes":
            continue
        while yes - no > 1:
            middle = (no + yes) // 2
            no, yes = (no, middle) if verdict(steps[middle]) == "yes" else (middle, yes)
        return steps[yes], steps[no]


def planted(generator: random.Random, agents: int) -> Groups:
    """The gaps of a random schedule, which are mostly distinct and leave no slack."""
    return Counter(agents + second - first for first, second in enumerate(generator.sample(range(agents), agents)))


def families(seed: int) -> Iterator[tuple[str, list[str]]]:
    generator = random.Random(seed)
    shapes = list(product((64, 128, 256), (3, 4, 6, 12)))
    answers = [("yes",), ("yes",), ("no",), ("no",)]
    yield "Threshold", [text_of(at_threshold(generator, *shape, wanted)) for shape in shapes for wanted in answers]
    yield "Tight", [text_of(at_threshold(generator, *shape, w, tight=True)) for shape in shapes for w in answers]
    yield "Many frequencies", [text_of(planted(generator, agents)) for agents in (16, 32, 64, 128, 256) * 2]
    yield "Edge", [text_of(groups) for shape in shapes * 2 for groups in at_edge(generator, *shape)]
    yield "Large", [text_of(g) for shape in product((1024, 4096), (3, 4, 8)) for g in at_edge(generator, *shape)]
