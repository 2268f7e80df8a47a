"""``best``: pick the strongest method that this problem allows.

Each method's effort follows from the problem's size and not from a clock, so a seed repeats it exactly.
"""

from collections.abc import Iterator

import numpy as np

from synth.arrays.design import Design
from synth.arrays.metrics import Pattern
from synth.optimizers import DE
from synth.problems.problem import Problem
from synth.solvers import convex, descent, dolph, tabu
from synth.solvers.population import evolve
from synth.solvers.step import Step

#: Field samples that the general-purpose search may compute.
_SAMPLES = 3e8
#: A larger convex problem takes minutes; whoever wants it can ask for ``optimum``.
_MOST_ENTRIES = 2 * convex.QUICK_ENTRIES


def best_steps(problem: Problem, rng: np.random.Generator) -> Iterator[Step]:
    if convex.why_no_optimum(problem) is None and convex.size(problem) <= _MOST_ENTRIES:
        return _optimum_or_better(problem, rng)
    if tabu.suits(problem):
        return tabu.search(problem, rng)
    if descent.suits(problem):
        return descent.search(problem, rng)
    return _general_search(problem, rng)


def _optimum_or_better(problem: Problem, rng: np.random.Generator) -> Iterator[Step]:
    """Where the solver proves only a bound, a search may still beat its design."""
    for solved in convex.ConvexSolver(problem):
        yield solved if solved.optimal else solved._replace(progress=solved.progress / 10)
    if solved.optimal:
        return
    for step in _general_search(problem, rng):
        cost = step.cost
        if step.progress >= 1 and not isinstance(step.best, Design):
            cost = problem.exact_cost(Pattern(problem.encoding.design(step.best), problem.beam))
        better = step if cost < solved.cost else solved
        spent, progress = solved.evaluations + step.evaluations, 1 - 0.9 * (1 - step.progress)
        yield Step(spent, progress, better.cost, better.best, bound_db=solved.bound_db)


def _general_search(problem: Problem, rng: np.random.Generator) -> Iterator[Step]:
    encoding = problem.encoding
    samples = problem.columns[-1].stop * (1 if encoding.fixed else encoding.groups.count / 4)
    budget = int(min(max(_SAMPLES / samples, 1000), 5000 * encoding.space.size, 200_000))
    return evolve(problem, DE(), budget, rng, encoding.guess(dolph.taper(problem)))
