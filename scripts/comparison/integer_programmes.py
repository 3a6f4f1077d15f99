"""Set packing as an integer programme, for HiGHS and CP-SAT, each on one thread."""

import multiprocessing
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

Groups = Sequence[Sequence[int]]
# The best value and the bound.
Standing = tuple[float, float]

# HiGHS's presolve can overrun its limit by minutes.
SECONDS_OF_GRACE = 60


def read_packing(path: Path) -> tuple[list[int], list[list[int]]]:
    numbers = map(int, path.read_text().split())
    rows, columns = next(numbers), next(numbers)
    weights = [next(numbers) for _ in range(columns)]
    return weights, [[next(numbers) - 1 for _ in range(next(numbers))] for _ in range(rows)]


def highs_model(weights: Sequence[float], groups: Groups) -> Any:
    """It minimises the negative of the weight."""
    import highspy

    solver = highspy.Highs()
    for option, value in [("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0)]:
        solver.setOptionValue(option, value)
    count = len(weights)
    solver.addVars(count, [0] * count, [1] * count)
    solver.changeColsCost(count, range(count), [-weight for weight in weights])
    solver.changeColsIntegrality(count, range(count), [highspy.HighsVarType.kInteger] * count)
    for group in groups:
        solver.addRow(0, 1, len(group), group, [1] * len(group))
    return solver


def highs(path: Path, limit: float) -> Standing:
    solver = highs_model(*read_packing(path))
    solver.setOptionValue("time_limit", float(limit))
    solver.run()
    return -solver.getInfo().objective_function_value, -solver.getInfo().mip_dual_bound


def cp_sat(path: Path, limit: float) -> Standing:
    from ortools.sat.python import cp_model

    (weights, groups), model = read_packing(path), cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in weights]
    for group in groups:
        model.add_at_most_one(chosen[vertex] for vertex in group)
    model.maximize(cp_model.LinearExpr.weighted_sum(chosen, weights))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = limit, 1
    has_solution = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return (
        (solver.objective_value, solver.best_objective_bound) if has_solution else (0, sum(weights))
    )


def apart(solve: Callable[[Path, float], Standing], path: Path, limit: float) -> Standing | None:
    """In a process of its own, since the two libraries clash. `None` if it overruns."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(solve, (path, limit)).get(limit + SECONDS_OF_GRACE)
        except multiprocessing.TimeoutError:
            return None
