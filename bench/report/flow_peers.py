"""LEMON's network simplex and OR-Tools' min-cost flow. The process reads a pickled Job, and prints the least cost and
the least time that any of the peer's settings takes to solve it. Building the network is not counted."""

import json
import pickle
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from .flow_jobs import Job, Wholes

Attempt = Callable[[], tuple[int, float]]


@dataclass
class Network:
    """A vertex's lower end is its supply or demand. One more node gives and takes the rest of each range."""

    tails: Wholes
    heads: Wholes
    capacities: Wholes
    costs: Wholes
    supplies: Wholes

    @staticmethod
    def of(job: Job) -> "Network":
        (least, most), (needs, places) = job.sides
        hub = len(least) + len(needs)
        givers, takers = np.flatnonzero(most > least), np.flatnonzero(places > needs)
        uses = np.minimum(most[job.ends[0]], places[job.ends[1]]) if job.has_amounts else np.ones_like(job.costs)
        tails = np.concatenate([job.ends[0], len(least) + takers, np.full(len(givers), hub)])
        heads = np.concatenate([len(least) + job.ends[1], np.full(len(takers), hub), givers])
        capacities = np.concatenate([uses, (places - needs)[takers], (most - least)[givers]])
        costs = np.concatenate([job.costs, np.zeros(len(takers) + len(givers), np.int64)])
        order = np.lexsort((heads, tails))
        supplies = np.concatenate([least, -needs, [needs.sum() - least.sum()]])
        return Network(tails[order], heads[order], capacities[order], costs[order], supplies)


def lemon(network: Network) -> Iterator[Attempt]:
    import pylmcf

    def attempt(rule: str) -> tuple[int, float]:
        graph = pylmcf.Graph(len(network.supplies), network.tails, network.heads)
        graph.set_node_supply(network.supplies)
        graph.set_edge_capacities(network.capacities)
        graph.set_edge_costs(network.costs)
        graph.set_pivot_rule(rule)
        start = time.perf_counter()
        graph.solve()
        seconds = time.perf_counter() - start
        return int(graph.total_cost()), seconds

    return (partial(attempt, rule) for rule in ("block_search", "altering_list"))


def or_tools(network: Network) -> Iterator[Attempt]:
    from ortools.graph.python import min_cost_flow

    def attempt() -> tuple[int, float]:
        solver = min_cost_flow.SimpleMinCostFlow()
        solver.add_arcs_with_capacity_and_unit_cost(network.tails, network.heads, network.capacities, network.costs)
        solver.set_nodes_supplies(np.arange(len(network.supplies)), network.supplies)
        start = time.perf_counter()
        solver.solve()
        return int(solver.optimal_cost()), time.perf_counter() - start

    yield attempt


def main() -> None:
    network = Network.of(pickle.load(sys.stdin.buffer))
    outcomes = []
    for attempt in {"lemon": lemon, "or-tools": or_tools}[sys.argv[1]](network):
        outcomes.append(attempt())
        if outcomes[-1][1] < 1:
            outcomes += [attempt(), attempt()]
    print(json.dumps(min(outcomes, key=lambda outcome: outcome[1])))


if __name__ == "__main__":
    main()
