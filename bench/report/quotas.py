"""The cheapest matching under quotas or a budget, against HiGHS and CP-SAT."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from random import Random

from .graph_questions import Graph, Pair, cheapest_matching, planted_graph
from .models import Model
from .solvers import Row, measure


@dataclass
class Question:
    """All of the left side, or all of a general graph, is matched. The right side has `spare` vertices more."""

    graph: Graph
    costs: list[int]
    spare: int = 0
    colours: list[int] = field(default_factory=list)
    quotas: dict[int, tuple[int, int]] = field(default_factory=dict)
    weights: list[int] = field(default_factory=list)
    budget: int = 0

    def table(self) -> str:
        name, values = ("colour", self.colours) if self.quotas else ("weight", self.weights)
        rows = zip(self.graph.edges, self.costs, values, strict=True)
        return f"left,right,cost,{name}\n" + "".join(f"v{u},v{v},{cost},{value}\n" for (u, v), cost, value in rows)

    def command(self) -> tuple[str, ...]:
        counts = ",".join(f"{colour}:{least}..{most}" for colour, (least, most) in self.quotas.items())
        goal = f"--counts={counts}" if self.quotas else f"--target=..{self.budget}"
        sides = "--bipartite" if self.graph.is_bipartite else "--general"
        return "match", "-", "--minimize", goal, sides, "--size=max" if self.spare else "--size=perfect"

    def model(self) -> Model:
        at_vertex: list[dict[int, int]] = [{} for _ in range(2 * self.graph.pairs + self.spare)]
        for index, (u, v) in enumerate(self.graph.edges):
            at_vertex[u][index] = at_vertex[v][index] = 1
        exact = self.graph.pairs if self.spare else len(at_vertex)
        ranges = [(terms, 0, 1) for terms in at_vertex[exact:]]
        for colour, (least, most) in self.quotas.items():
            ranges.append(({i: 1 for i, own in enumerate(self.colours) if own == colour}, least, most))
        if self.weights:
            ranges.append(({i: weight for i, weight in enumerate(self.weights) if weight}, 0, self.budget))
        edges = len(self.costs)
        return Model(edges, edges, [(terms, 1) for terms in at_vertex[:exact]], ranges=ranges, costs=self.costs)


def with_quotas(random: Random, graph: Graph, kinds: int, leeway: int, spare: int = 0) -> Question:
    """The later colours cost more, and yet each is to have about an equal share."""
    colours = random.choices(range(kinds), k=len(graph.edges))
    costs = [random.randrange(1000) + 400 * colour // kinds for colour in colours]
    share = graph.pairs // kinds
    return Question(graph, costs, spare, colours, dict.fromkeys(range(1, kinds), (share - leeway, share + leeway)))


def with_budget(random: Random, graph: Graph, are_opposed: bool) -> Question:
    """The budget is a quarter of the way from the least weight to that of the cheapest matching."""
    costs = {edge: random.randrange(1000) for edge in graph.edges}
    weights = {e: 1000 - c + random.randrange(500) if are_opposed else random.randrange(1000) for e, c in costs.items()}

    def weight_under(prices: dict[Pair, int]) -> int:
        return sum(weights[edge] for edge in cheapest_matching(graph, prices))

    budget = (3 * weight_under(weights) + weight_under(costs)) // 4
    return Question(graph, list(costs.values()), weights=list(weights.values()), budget=budget)


def questions(seed: int) -> Iterator[tuple[str, Question]]:
    random = Random(seed)

    def graph(pairs: int, degree: int, general: bool = False) -> Graph:
        return planted_graph(random, pairs, degree, general)[0]

    for pairs, kinds, leeway in ((40, 2, 0), (100, 2, 0), (100, 4, 0), (100, 8, 2), (200, 4, 0), (200, 6, 3)):
        yield "Quotas, dense", with_quotas(random, graph(pairs, pairs), kinds, leeway)
    for pairs, degree, kinds, leeway in ((1000, 8, 3, 0), (500, 10, 6, 5)):
        yield "Quotas, sparse", with_quotas(random, graph(pairs, degree), kinds, leeway)
    for pairs, degree, kinds, leeway in ((50, 30, 3, 0), (150, 10, 4, 2)):
        yield "Quotas, general", with_quotas(random, graph(pairs, degree, True), kinds, leeway)
    for rows, columns, kinds in ((30, 40, 3), (100, 300, 5)):
        table = Graph(rows, True, [(u, rows + v) for u in range(rows) for v in range(columns)])
        yield "Quotas, rectangular", with_quotas(random, table, kinds, 0, columns - rows)
    clashing = with_quotas(random, graph(400, 3), 4, 0)
    clashing.quotas = dict.fromkeys((1, 2), (180, 400))
    yield "Quotas that clash", clashing
    for pairs, degree, are_opposed in ((50, 50, False), (100, 100, False), (100, 100, True), (500, 8, False)):
        yield "Budget", with_budget(random, graph(pairs, degree), are_opposed)


def race(seed: int, threads: int) -> list[Row]:
    return [measure(family, each.command(), each.table(), each.model(), threads) for family, each in questions(seed)]
