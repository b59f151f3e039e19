"""HiGHS and CP-SAT on the compact model of 2-Visits Covering.

One binary says that a first slot has an agent of a frequency; one queue length per second slot counts the agents
that are ready and have not returned. Each peer runs in a process of its own, since their libraries clash.
"""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from .instances import groups_of

TIME_LIMIT = 10.0

Attempt = Callable[[float], tuple[str, float]]  # from a time limit to an answer and the seconds that it took


@dataclass
class Model:
    """Equations over variables from 0 up. The first `binaries` are 0 or 1; the queue lengths follow."""

    binaries: int
    variables: int
    equations: list[tuple[dict[int, int], int]]
    longest_queue: int


def compact_model(instance: str) -> Model:
    groups = groups_of(instance)
    agents = sum(groups.values())
    slack = max(0, agents**2 - sum(frequency * count for frequency, count in groups.items()))
    first: list[dict[int, int]] = [{} for _ in range(agents)]
    second: list[dict[int, int]] = [{} for _ in range(agents)]
    equations = []
    binaries = 0
    for frequency, count in groups.items():
        slots = range(max(0, min(agents, 2 * agents - frequency)))
        for slot in slots:
            first[slot][binaries + slot] = second[max(0, slot + frequency - agents)][binaries + slot] = 1
        equations.append(({binaries + slot: 1 for slot in slots}, count))
        binaries += len(slots)
    for slot in range(agents - 1):
        second[slot][binaries + slot], second[slot + 1][binaries + slot] = -1, 1
    equations += [(terms, 1) for terms in first + second]
    return Model(binaries, binaries + agents - 1, equations, min(slack, agents))


def highs(model: Model, threads: int) -> list[Attempt]:
    import highspy

    program = highspy.HighsLp()
    program.num_col_, program.num_row_ = model.variables, len(model.equations)
    queues = model.variables - model.binaries
    program.col_cost_ = program.col_lower_ = [0.0] * model.variables
    program.col_upper_ = [1.0] * model.binaries + [float(model.longest_queue)] * queues
    program.row_lower_ = program.row_upper_ = [float(total) for _, total in model.equations]
    program.integrality_ = [highspy.HighsVarType.kInteger] * model.binaries
    program.integrality_ += [highspy.HighsVarType.kContinuous] * queues
    starts = [0]
    for terms, _ in model.equations:
        starts.append(starts[-1] + len(terms))
    program.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    program.a_matrix_.start_ = starts
    program.a_matrix_.index_ = [variable for terms, _ in model.equations for variable in terms]
    program.a_matrix_.value_ = [float(factor) for terms, _ in model.equations for factor in terms.values()]
    answers = {highspy.HighsModelStatus.kOptimal: "yes", highspy.HighsModelStatus.kInfeasible: "no"}

    def attempt(presolve: str, jump: bool, limit: float) -> tuple[str, float]:
        solver = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("threads", threads)
        solver.setOptionValue("time_limit", limit)
        solver.setOptionValue("presolve", presolve)
        solver.setOptionValue("mip_heuristic_run_feasibility_jump", jump)
        solver.passModel(program)
        start = time.perf_counter()
        solver.run()
        return answers.get(solver.getModelStatus(), "unknown"), time.perf_counter() - start

    return [partial(attempt, *settings) for settings in (("on", True), ("off", False), ("on", False))]


def cp_sat(model: Model, threads: int) -> list[Attempt]:
    from ortools.sat.python import cp_model

    program = cp_model.CpModel()
    bounds = [1] * model.binaries + [model.longest_queue] * (model.variables - model.binaries)
    variables = [program.new_int_var(0, bound, "") for bound in bounds]
    for terms, total in model.equations:
        program.add(cp_model.LinearExpr.weighted_sum([variables[i] for i in terms], list(terms.values())) == total)
    answers = {cp_model.OPTIMAL: "yes", cp_model.FEASIBLE: "yes", cp_model.INFEASIBLE: "no"}

    def attempt(linearization: int, presolve: bool, limit: float) -> tuple[str, float]:
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = threads
        solver.parameters.max_time_in_seconds = limit
        solver.parameters.linearization_level = linearization
        solver.parameters.cp_model_presolve = presolve
        return answers.get(solver.solve(program), "unknown"), solver.wall_time

    return [partial(attempt, *settings) for settings in ((2, False), (1, True))]


PEERS = {"HiGHS": highs, "CP-SAT": cp_sat}


def fastest(attempts: list[Attempt]) -> tuple[str, float]:
    """A setting gets only the time that it has to beat. Short runs are repeated."""
    best = "unknown", TIME_LIMIT
    for repeat in range(3):
        for attempt in attempts if repeat == 0 or best[1] < 0.1 else []:
            answer, seconds = attempt(best[1])
            if answer != "unknown" and seconds < best[1]:
                best = answer, seconds
    return best


if __name__ == "__main__":
    print(json.dumps(fastest(PEERS[sys.argv[1]](compact_model(sys.stdin.read()), int(sys.argv[2])))))
