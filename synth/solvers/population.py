"""Drive a population method. This is the one place that counts its evaluations."""

from collections.abc import Iterator

import numpy as np

from synth.optimizers.base import Settings
from synth.problems.problem import Problem
from synth.problems.screen import Screen
from synth.schema.types import Floats
from synth.solvers.step import Step

DEFAULT_BUDGET = 20_000


def evolve(
    problem: Problem, settings: Settings, budget: int, rng: np.random.Generator, guess: Floats | None = None
) -> Iterator[Step]:
    """Yield one step a generation until the budget of evaluations is spent. A ``guess`` joins the first population."""
    optimizer = settings.filled(problem.space, budget).start(problem.space, rng)
    if guess is not None:
        optimizer.x[0] = guess
    spent, best, best_cost = 0, optimizer.x[0].copy(), np.inf
    screen = Screen(problem) if optimizer.ignores_losers and Screen.suits(problem) else None
    while spent < budget:
        candidates = optimizer.ask()
        is_whole = len(candidates) <= budget - spent
        trials = candidates if is_whole else candidates[: budget - spent]
        if screen and optimizer.costs.size:
            costs = screen.costs(trials, optimizer.costs[: len(trials)])
        else:
            costs = problem.costs(trials)
        spent += len(costs)
        winner = costs.argmin()
        if (cost := costs.item(winner)) < best_cost:
            best, best_cost = candidates[winner].copy(), cost
        # A generation that the budget cut short is the last, so the optimizer need not hear of it.
        if is_whole:
            optimizer.tell(candidates, costs)
        living = optimizer.costs if optimizer.costs.size else costs
        yield Step(spent, spent / budget, best_cost, best, living, members=optimizer.x)
