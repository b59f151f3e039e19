"""Questions as they are, and with a large number added to all the weights and costs at each vertex."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from . import quotas
from .graph_questions import questions
from .programs import PINMATCH, Table
from .release import Cost, compare, least_costs

MOST_PAIRS = 20_000


def draw_offsets(random: Random, vertices: int) -> list[int]:
    """Of either sign and up to 2⁵⁵, so that their sum has 64 bits."""
    return [random.randint(-(2**55), 2**55) for _ in range(vertices)]


def costs_of_both(seed: int) -> Iterator[tuple[str, list[Cost]]]:
    random = Random(seed)
    for family, plain in questions(seed):
        if not isinstance(plain.goal, int) or plain.graph.pairs > MOST_PAIRS:
            continue
        at = draw_offsets(random, 2 * plain.graph.pairs)
        values = {(u, v): weight + at[u] + at[v] for (u, v), weight in plain.values.items()}
        both = plain, replace(plain, values=values, goal=plain.goal + sum(at))
        yield family, least_costs([(PINMATCH, ("match", "-", each.flag()), each.dimacs()) for each in both])
    for family, goal in quotas.questions(seed):
        at = draw_offsets(random, 2 * goal.graph.pairs + goal.spare)
        if goal.spare:  # only the left side is matched for certain
            at[goal.graph.pairs :] = [0] * (goal.graph.pairs + goal.spare)
        added = [at[u] + at[v] for u, v in goal.graph.edges]
        shifted = replace(
            goal,
            costs=[cost + more for cost, more in zip(goal.costs, added, strict=True)],
            weights=[weight + more for weight, more in zip(goal.weights, added, strict=False)],
            budget=goal.budget + sum(at),
        )
        yield family, least_costs([(PINMATCH, each.command(), each.table()) for each in (goal, shifted)])


def offsets(seed: int) -> Table:
    return compare(costs_of_both(seed), "Plain", "With offsets")
