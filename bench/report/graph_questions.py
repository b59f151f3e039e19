"""Exact matching questions about ordinary graphs, each with an answer that is known from how it was made."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from math import dist
from random import Random

Pair = tuple[int, int]
Goal = int | dict[int, int]  # a weight, or a count for each colour


@dataclass
class Graph:
    """Its vertices count from 0. If it is bipartite, the first half of them is the left side."""

    pairs: int
    is_bipartite: bool
    edges: list[Pair]


@dataclass
class Question:
    graph: Graph
    values: dict[Pair, int]
    goal: Goal
    answer: str = "yes"

    def dimacs(self) -> str:
        graph = self.graph
        kind, tag = ("asn", "a") if graph.is_bipartite else ("edge", "e")
        lines = [f"p {kind} {2 * graph.pairs} {len(graph.edges)}"]
        lines += [f"n {u + 1}" for u in range(graph.pairs) if graph.is_bipartite]
        lines += [f"{tag} {u + 1} {v + 1} {self.values[u, v]}" for u, v in graph.edges]
        return "\n".join(lines) + "\n"

    def flag(self) -> str:
        if isinstance(self.goal, int):
            return f"--target={self.goal}"
        return "--counts=" + ",".join(f"{colour}:{count}" for colour, count in self.goal.items())


def planted_graph(random: Random, pairs: int, degree: int, general: bool) -> tuple[Graph, list[Pair]]:
    """A random graph of about this degree, and a perfect matching that is hidden in it."""
    ends = list(range(0 if general else pairs, 2 * pairs))
    random.shuffle(ends)
    mates = zip(ends[::2], ends[1::2], strict=True) if general else enumerate(ends)
    planted = [(min(pair), max(pair)) for pair in mates]
    edges = set(planted)
    for u in range(pairs):
        if general:
            drawn = (random.sample(ends, 2) for _ in range(degree - 1))
            edges.update((min(pair), max(pair)) for pair in drawn)
        else:
            edges.update((u, v) for v in (ends if degree >= pairs else random.sample(ends, degree - 1)))
    return Graph(pairs, not general, random.sample(sorted(edges), len(edges))), planted


def random_table(pairs: int, degree: int, values: int) -> str:
    """A bipartite graph with a perfect matching, as CSV."""
    random = Random(pairs)
    lines = ["left,right,weight"]
    for u in range(pairs):
        lines += [f"{u},{v},{random.randrange(values)}" for v in [u, *random.sample(range(pairs), degree - 1)]]
    return "\n".join(lines) + "\n"


def cheapest_matching(graph: Graph, costs: dict[Pair, int]) -> list[Pair]:
    """By SciPy or networkx. No cost is negative."""
    import networkx
    from scipy.sparse import coo_array, csgraph

    if not graph.is_bipartite:
        network = networkx.Graph()
        network.add_weighted_edges_from((u, v, cost + 1) for (u, v), cost in costs.items())
        return [(min(pair), max(pair)) for pair in networkx.min_weight_matching(network)]
    cells = [u for u, _ in costs], [v - graph.pairs for _, v in costs]
    table = coo_array(([cost + 1.0 for cost in costs.values()], cells)).tocsr()
    rows, columns = csgraph.min_weight_full_bipartite_matching(table)
    return [(int(u), int(v) + graph.pairs) for u, v in zip(rows, columns, strict=True)]


def counts_of(values: dict[Pair, int], matching: list[Pair], colours: int) -> dict[int, int]:
    return dict.fromkeys(range(colours), 0) | Counter(values[edge] for edge in matching)


def moved(counts: dict[int, int], source: int, destination: int) -> dict[int, int]:
    return counts | {source: counts[source] - 1, destination: counts[destination] + 1}


def weight(random: Random, pairs: int, degree: int, limit: int, blur: float = 0, general: bool = False) -> Question:
    """A central target. With blur, it is the weight of the lightest matching under blurred weights."""
    graph, matching = planted_graph(random, pairs, degree, general)
    weights = {edge: random.randrange(limit) for edge in graph.edges}
    if blur:
        matching = cheapest_matching(graph, {e: w + random.randrange(int(blur * limit)) for e, w in weights.items()})
    return Question(graph, weights, sum(weights[edge] for edge in matching))


def points(random: Random, count: int, shortfall: int) -> Question:
    """Distances in the plane, and a target so far below the least weight."""
    places = [(random.randrange(4000), random.randrange(4000)) for _ in range(count)]
    lengths = {(u, v): round(dist(places[u], places[v])) for u in range(count) for v in range(u + 1, count)}
    graph = Graph(count // 2, False, list(lengths))
    least = sum(lengths[edge] for edge in cheapest_matching(graph, lengths))
    return Question(graph, lengths, least - shortfall, "no" if shortfall else "yes")


def colours(random: Random, pairs: int, degree: int, kinds: int, general: bool = False) -> Question:
    graph, matching = planted_graph(random, pairs, degree, general)
    values = {edge: random.randrange(kinds) for edge in graph.edges}
    return Question(graph, values, counts_of(values, matching, kinds))


def boundary(random: Random, pairs: int, degree: int, kinds: int, blur: int, general: bool = False) -> Question:
    """The counts of a cheapest matching under blurred prices for the colours. Without blur, cheaper ones still."""
    question = colours(random, pairs, degree, kinds, general)
    prices = sorted(random.sample(range(1000), kinds))
    costs = {edge: prices[colour] + random.randint(0, blur) for edge, colour in question.values.items()}
    question.goal = counts = counts_of(question.values, cheapest_matching(question.graph, costs), kinds)
    if not blur:
        last = max(colour for colour, count in counts.items() if count)
        question.goal, question.answer = moved(counts, last, last - 1), "no"
    return question


def congruent(
    random: Random, pairs: int, degree: int, kinds: int, modulus: int, answer: str, general: bool = False
) -> Question:
    """Each vertex has a residue, and each edge a colour that is congruent to the sum of its ends' residues."""
    graph, matching = planted_graph(random, pairs, degree, general)
    residues = random.choices(range(modulus), k=2 * pairs)
    values = {(u, v): random.randrange((residues[u] + residues[v]) % modulus, kinds, modulus) for u, v in graph.edges}
    counts = counts_of(values, matching, kinds)
    return Question(graph, values, counts if answer == "yes" else moved(counts, 0, 1), answer)


def transversal(random: Random, order: int) -> Question:
    """The addition table of the integers modulo `order` has one exactly if that is odd."""
    element = random.sample(range(order), order) + random.sample(range(order), order)
    values = {(u, v): (element[u] + element[v]) % order for u in range(order) for v in range(order, 2 * order)}
    each_once = dict.fromkeys(range(order), 1)
    return Question(Graph(order, True, list(values)), values, each_once, "yes" if order % 2 else "no")


Family = tuple[str, Callable[..., Question], list[tuple[object, ...]]]

FAMILIES: list[Family] = [
    ("Central weight", weight, [(30, 30, 10**6), (100, 100, 10**3), (100, 100, 10**9), (300, 300, 10**4)]),
    ("Central weight", weight, [(1000, 6, 10**4), (10_000, 6, 100), (100_000, 5, 10**3)]),
    ("Central weight", partial(weight, general=True), [(100, 40, 10**6), (500, 6, 10**4), (20_000, 6, 100)]),
    ("Light weight", weight, [(100, 100, 10**3, 0.02), (100, 100, 10**5, 0.05), (300, 300, 10**4, 0.02)]),
    ("Light weight", weight, [(1000, 6, 10**4, 0.2), (100, 20, 10**3, 0.1, True)]),
    ("Points in the plane", points, [(100, 0), (100, 1), (160, 0)]),
    ("Central counts", colours, [(100, 10, 4), (100, 10, 8), (100, 5, 20), (500, 10, 8), (2000, 5, 4)]),
    ("Central counts", colours, [(20_000, 5, 8), (200_000, 4, 2)]),
    ("Central counts", partial(colours, general=True), [(100, 6, 6), (2000, 6, 3), (20_000, 6, 5)]),
    ("Near the boundary", boundary, [(pairs, 5, 6, blur) for pairs in (200, 2000) for blur in (500, 20)]),
    ("Near the boundary", boundary, [(100, 6, 5, 100, True)]),
    ("Past the boundary", boundary, [(100, 5, 6, 0), (500, 5, 6, 0), (5000, 5, 8, 0), (100, 6, 5, 0, True)]),
    ("Congruence", congruent, [(200, 8, 8, 3, "yes"), (2000, 6, 6, 5, "yes"), (500, 8, 6, 3, "yes", True)]),
    ("Congruence", congruent, [(200, 8, 8, 3, "no"), (2000, 6, 6, 5, "no"), (500, 8, 6, 3, "no", True)]),
    ("Congruence", congruent, [(20_000, 6, 4, 2, "no")]),
    ("Latin square", transversal, [(31,), (32,), (63,), (100,)]),
]


def questions(seed: int) -> Iterator[tuple[str, Question]]:
    random = Random(seed)
    for family, make, sizes in FAMILIES:
        for size in sizes:
            yield family, make(random, *size)
