"""Multi-start SLSQP on the minimax form, for phases and positions: minimise t with every sidelobe below t."""

from collections.abc import Iterator

import numpy as np

from synth.arrays.response import row_blocks
from synth.problems.problem import Problem
from synth.problems.terms.base import Mask
from synth.problems.terms.sidelobes import Sidelobes
from synth.schema.types import Floats, Numbers
from synth.solvers.step import Step

_NUDGE = 1e-7
#: An iteration's work grows as constraints x genes²; the rest is overhead, in the same units.
_OVERHEAD = 150_000
_USUAL_WORK, _MOST_WORK = 2.5e8, 1e9
_FEWEST_ITERATIONS = 12
_ITERATIONS_A_START = 80
#: SLSQP ends a little outside its constraints, so a mask's limit is lowered by what would cost this much.
_SLACK_DB = 0.02
_NO_DIRECTIONS = np.empty((0, 3))
_POLISH_ROUNDS = 2


def _iterations(problem: Problem) -> int:
    genes = problem.encoding.space.size
    work = len(problem.cost.directions) * genes * (genes + 10) + _OVERHEAD
    return int(max(_USUAL_WORK / work, min(_MOST_WORK / work, _ITERATIONS_A_START)))


def suits(problem: Problem) -> bool:
    """Return whether SLSQP can take the problem: smooth genes, only masks for limits, and a size that it can afford."""
    cost = problem.cost
    all_masks = isinstance(cost.objective, Sidelobes) and all(isinstance(term, Mask) for term in cost.held)
    return problem.encoding.smooth and all_masks and _iterations(problem) >= _FEWEST_ITERATIONS


class _Minimax:
    """The variables are the genes and then t."""

    def __init__(self, problem: Problem, peaks: Floats = _NO_DIRECTIONS) -> None:
        """``peaks`` are further directions of the sidelobe region, between those of the grid."""
        self.problem, grid = problem, problem.cost.directions
        self.sample = problem.encoding.sampler(np.concatenate([grid, peaks]), np.float64)
        self.sidelobes = np.r_[problem.cost.sidelobe_rows, len(grid) : len(grid) + len(peaks)]
        self.masks = [term for term in problem.cost.held if isinstance(term, Mask)]
        self.evaluations = 0

    def fields(self, genes: Floats) -> Numbers:
        """On the search's grid, relative to the beam's level."""
        field, problem = self.sample(genes), self.problem
        self.evaluations += len(genes)
        relative: Numbers = field / np.maximum(
            problem.context.beam_level.estimate(field[problem.cost.beam_rows]), 1e-12
        )
        return relative

    def margins(self, variables: Floats) -> Floats:
        """One column of constraint values for each row of variables; all must be at least 0."""
        field, cost = self.fields(variables[:, :-1]), self.problem.cost
        margins = [variables[:, -1] - np.abs(field[self.sidelobes])]
        for mask in self.masks:
            values, limit = field[cost.rows[mask]], mask.limit * 10 ** (-_SLACK_DB / mask.steepness / 20)
            if not mask.is_deep:
                margins.append(mask.steepness * (limit - np.abs(values)))
            elif np.iscomplexobj(values):
                # |field| has a corner at a null, but its two parts are smooth. They share a square in the circle.
                margins += [limit / np.sqrt(2) + sign * part for part in (values.real, values.imag) for sign in (-1, 1)]
            else:
                margins += [limit - values, limit + values]
        return np.vstack(margins)

    def slopes(self, variables: Floats) -> Floats:
        nudged = variables + _NUDGE * np.eye(len(variables) + 1, len(variables), -1)
        blocks = row_blocks(len(nudged), len(self.problem.cost.directions))
        margins = np.hstack([self.margins(nudged[rows]) for rows in blocks])
        slopes: Floats = (margins[:, 1:] - margins[:, :1]) / _NUDGE
        return slopes

    def descend(self, genes: Floats, iterations: int) -> tuple[Floats, int]:
        """Where SLSQP gets to from here, and how many iterations that took."""
        from scipy.optimize import minimize

        level = np.abs(self.fields(genes[None])[self.sidelobes]).max()
        gradient = np.eye(1, len(genes) + 1, len(genes))[0]
        found = minimize(  # type: ignore[call-overload]
            lambda variables: float(variables[-1]),
            np.append(genes, level),
            jac=lambda _: gradient,
            method="SLSQP",
            bounds=[(0, 1)] * len(genes) + [(0, None)],
            constraints={"type": "ineq", "fun": lambda v: self.margins(v[None])[:, 0], "jac": self.slopes},
            options={"maxiter": iterations, "ftol": 1e-10},
        )
        return np.nan_to_num(found.x[:-1], nan=0.5).clip(0, 1), max(int(found.nit), 5)


def search(problem: Problem, rng: np.random.Generator, hint: Floats | None) -> Iterator[Step]:
    """Yield a step after each descent. The first starts from the middle of the cube, and a later one from ``hint``.

    The hint is the genes of a good design from another search.
    """
    minimax, space, budget = _Minimax(problem), problem.encoding.space, _iterations(problem)
    start = best = np.full(space.size, 0.5)
    best_cost, spent = float(problem.costs(best[None])[0]), 0
    yield Step(1, 0.0, best_cost, best)
    while spent < budget:
        # On a large problem one start takes all the budget, in pieces short enough to watch and to stop.
        allowed = min(_ITERATIONS_A_START, max(budget // 6, 4))
        genes, iterations = minimax.descend(start, allowed)
        spent += iterations
        cost = float(problem.costs(genes[None])[0])
        gained = cost < best_cost - 0.01
        if cost < best_cost:
            best, best_cost = genes, cost
        if iterations >= allowed and (gained or allowed < _ITERATIONS_A_START):
            start = genes
        elif hint is not None:
            start, hint = hint.astype(float), None
        elif rng.random() < 0.5:
            start = space.first_population(1, rng)[0]
        else:
            start = (best + 0.3 * space.spread * rng.standard_normal(space.size)).clip(0, 1)
        yield Step(1 + minimax.evaluations, 0.95 * min(spent / budget, 1), best_cost, best)
    best, best_cost, evaluations = _polish(problem, best, min(budget // 12, _ITERATIONS_A_START))
    yield Step(1 + minimax.evaluations + evaluations, 1.0, best_cost, best)


def _polish(problem: Problem, genes: Floats, iterations: int) -> tuple[Floats, float, int]:
    """Add the design's exact peaks to the grid and descend again, which wins back what they hid between samples."""
    sidelobes, measured = problem.cost.objective, problem.measure(genes)
    assert isinstance(sidelobes, Sidelobes)
    best, best_cost, peaks, evaluations = genes, problem.cost.exact(measured), _NO_DIRECTIONS, 1
    for _ in range(_POLISH_ROUNDS):
        peaks = np.concatenate([peaks, sidelobes.peaks(measured)[0]])
        minimax = _Minimax(problem, peaks)
        genes = minimax.descend(genes, iterations)[0]
        measured, evaluations = problem.measure(genes), evaluations + minimax.evaluations
        if (cost := problem.cost.exact(measured)) < best_cost:
            best, best_cost = genes, cost
    return best, best_cost, evaluations
