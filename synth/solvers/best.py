"""``best``: run the strongest methods that this problem allows, and keep the design with the lowest exact cost.

Each method's effort follows from the problem's size and not from a clock, so a seed repeats it exactly.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from synth.arrays.design import Design
from synth.optimizers import DE
from synth.problems.problem import Problem
from synth.problems.terms.sidelobes import Sidelobes
from synth.schema.errors import InputError
from synth.schema.types import Floats
from synth.solvers import descent
from synth.solvers.convex import dolph
from synth.solvers.convex import optimum as convex
from synth.solvers.population import DEFAULT_BUDGET, evolve
from synth.solvers.positions import basin_hopping
from synth.solvers.step import Step
from synth.solvers.thinning import enumeration, tabu

#: Field samples that the general-purpose search may compute, which takes a few seconds.
_SAMPLES = 3e8
#: Past this many genes the default search ends well above tabu search and basin hopping. It then runs before them
#: only if it needs no more than this share of those samples, which takes about a second.
_MANY_GENES, _SHARE_WHEN_OUTCLASSED = 32, 1 / 6
_EVALUATIONS_A_GENE, _MOST_EVALUATIONS = 5000, 200_000
#: A larger convex problem takes minutes; whoever wants it can ask for ``optimum``.
_MOST_ENTRIES = 2 * convex.QUICK_ENTRIES


def best_steps(problem: Problem, seed: int) -> Iterator[Step]:
    """Yield the steps of each method in turn, as one run. The last has the best design, and what is proved of it."""
    leader = _Leader(problem)
    if enumeration.suits(problem):
        yield from leader.follow(enumeration.solve(problem), until=0.1)
    elif convex.why_no_optimum(problem) is None and convex.size(problem) <= _MOST_ENTRIES:
        yield from leader.follow(convex.solve(problem), until=0.1)
    elif problem.encoding.linear:
        leader.offer(problem.encoding.design_with(dolph.taper(problem)[problem.encoding.groups.first]))
    if leader.step.optimal:
        yield leader.step._replace(progress=1.0)
        return
    affordable, is_large = _affordable_evaluations(problem), problem.space.size > _MANY_GENES
    is_sparse = basin_hopping.suits(problem) or (tabu.suits(problem) and isinstance(problem.cost.objective, Sidelobes))
    if affordable * (_SHARE_WHEN_OUTCLASSED if is_sparse and is_large else 1) >= DEFAULT_BUDGET:
        # The very run that the defaults give, so that choosing this algorithm never loses to leaving them alone.
        yield from leader.follow(evolve(problem, DE(), DEFAULT_BUDGET, np.random.default_rng(seed)), until=0.2)
    if affordable >= DEFAULT_BUDGET and (narrower := problem.narrower()):
        yield from leader.follow(_as_designs(narrower, best_steps(narrower, seed)), until=0.6)
    rng, encoding = np.random.default_rng([seed, 1]), problem.encoding
    if basin_hopping.suits(problem):
        # On a short line SLSQP is affordable too, and finds other designs.
        is_last = is_large or not descent.suits(problem)
        yield from leader.follow(basin_hopping.search(problem, rng), until=1.0 if is_last else 0.6)
        if is_last:
            return
    if tabu.suits(problem):
        steps = tabu.search(problem, rng)
    elif descent.suits(problem):
        steps = descent.search(problem, rng, None if isinstance(leader.step.best, Design) else leader.step.best)
    else:
        budget = int(min(max(affordable, 1000), _EVALUATIONS_A_GENE * encoding.space.size, _MOST_EVALUATIONS))
        steps = evolve(problem, DE(), budget, rng, encoding.guess(dolph.taper(problem)))
    yield from leader.follow(steps, until=1.0)


def _as_designs(problem: Problem, steps: Iterator[Step]) -> Iterator[Step]:
    """Yield a narrower problem's steps with designs in place of genes, and without its proofs."""
    # A goal that is impossible with less freedom need not be with more.
    with suppress(InputError):
        for step in steps:
            yield Step(step.evaluations, step.progress, step.cost, problem.design(step.best))


def _affordable_evaluations(problem: Problem) -> float:
    encoding = problem.encoding
    # A moving element's phasor takes as long as a few columns of a matrix product.
    return _SAMPLES / (len(problem.cost.directions) * (1 if encoding.fixed else encoding.groups.count / 4))


class _Leader:
    """The best design over methods that run one after another. The array before synthesis leads at first."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        cost = problem.cost.exact(problem.reference) if problem.encoding.makes_reference else np.inf
        self.step = Step(0, 0.0, cost, problem.reference.design)

    def offer(self, design: Design) -> None:
        if (cost := self._exact_cost(design)) < self.step.cost:
            self.step = self.step._replace(cost=cost, best=design)

    def follow(self, steps: Iterator[Step], until: float) -> Iterator[Step]:
        """A method's steps, as the part of the whole run that ends at this share of its progress."""
        before = self.step
        for step in steps:
            # A search's own cost comes from a grid, so methods are ranked by the exact one.
            cost = self._exact_cost(step.best) if step.progress >= 1 else step.cost
            cost, best = (cost, step.best) if cost <= before.cost else (before.cost, before.best)
            progress = until - (until - before.progress) * (1 - step.progress)
            bound_db = before.bound_db if step.bound_db is None else step.bound_db
            optimal = step.optimal or (progress >= 1 and self._reaches(bound_db, cost, best))
            self.step = Step(before.evaluations + step.evaluations, progress, cost, best, None, optimal, bound_db)
            yield self.step

    def _reaches(self, bound_db: float | None, cost: float, found: Floats | Design) -> bool:
        """Whether a search has come down to a bound that an earlier method proved."""
        is_near = bound_db is not None and abs(cost - bound_db) <= convex.PROVED_DB
        return is_near and not self.problem.cost.penalty(self.problem.measure(found))

    def _exact_cost(self, found: Floats | Design) -> float:
        return self.problem.cost.exact(self.problem.measure(found))
