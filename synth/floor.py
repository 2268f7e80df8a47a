"""The best possible cost of a problem, as the floor under a search."""

from collections.abc import Callable

from synth.arrays.design import Design
from synth.arrays.metrics import Pattern
from synth.errors import InputError
from synth.problems.problem import Problem
from synth.scene import shot
from synth.solvers import convex
from synth.types import Json


def optimum_of(floor: Json | None) -> float | None:
    """The floor's cost, if a design attains it."""
    return floor["cost"] if floor and floor.get("attained") else None


def find_floor(problem: Problem, should_stop: Callable[[], bool] = lambda: False) -> Json | None:
    """``cost`` and a ``shot`` of the optimum, or a ``cost`` of None and the ``reason``. None if stopped.

    Unless ``attained``, the cost is only a bound that no design can beat.
    """
    # Nobody asked for the floor, so it may take a few seconds and no more.
    if convex.why_no_optimum(problem) is None and convex.size(problem) > convex.QUICK_ENTRIES:
        return {
            "cost": None,
            "reason": "The optimum of so large a problem takes a while; run Convex optimum to see it.",
        }
    try:
        solver = convex.ConvexSolver(problem)
        for step in solver:  # noqa: B007
            if should_stop():
                return None
    except InputError as error:
        return {"cost": None, "reason": str(error), "infeasible": isinstance(error, convex.InfeasibleError)}
    if solver.bound_db is None:
        return {"cost": None, "reason": "The solver could not prove an optimum for this goal."}
    assert isinstance(step.best, Design)
    pattern = Pattern(step.best, problem.beam)
    return {
        "cost": step.cost if step.optimal else solver.bound_db,
        "attained": step.optimal,
        "shot": shot(pattern, problem.metrics(pattern, thorough=False)),
    }
