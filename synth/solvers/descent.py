"""Multi-start SLSQP on the minimax form, for phases and positions: minimise t with every sidelobe below t."""

from collections.abc import Iterator

import numpy as np

from synth.arrays.design import row_blocks
from synth.problems.cost import BORESIGHT_DB, TALLER_LOBE_DB
from synth.problems.probes import AIM_OFFSET
from synth.problems.problem import Problem
from synth.solvers.step import Step
from synth.types import Floats

_NUDGE = 1e-7
#: An iteration's work grows as constraints x genes²; the rest is overhead, in the same units.
_OVERHEAD = 150_000
_USUAL_WORK, _MOST_WORK = 2.5e8, 1e9
_FEWEST_ITERATIONS = 12
_ITERATIONS_A_START = 80


def _iterations(problem: Problem) -> int:
    genes = problem.encoding.space.size
    work = problem.columns[-1].stop * genes * (genes + 10) + _OVERHEAD
    return int(max(_USUAL_WORK / work, min(_MOST_WORK / work, _ITERATIONS_A_START)))


def suits(problem: Problem) -> bool:
    smooth = problem.goal.cost == "peak" and problem.goal.hold == "none"
    return smooth and problem.control.kind in ("phase", "position") and _iterations(problem) >= _FEWEST_ITERATIONS


class _Minimax:
    """The variables are the genes and then t."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.sample = problem.encoding.sampler(problem.probes.directions(), np.float64)
        self.evaluations = 0

    def margins(self, variables: Floats) -> Floats:
        """One row of constraint values for each row of variables; all must be at least 0."""
        problem = self.problem
        outer, rays, reference, aim, _, *nulls = problem.columns
        self.evaluations += len(variables)
        field = self.sample(variables[:, :-1])
        field = field / np.maximum(problem.beam_levels(field[:, reference]), 1e-12)[:, None]
        margins = [variables[:, -1:] - np.abs(field[:, outer]), (1 - np.abs(field[:, aim])) / AIM_OFFSET - 1e-5]
        if problem.watches_twins:
            margins.append(10 ** (0.9 * TALLER_LOBE_DB / 20) - np.abs(field[:, rays]))
        quiet = [(columns, null.depth_db) for columns, null in zip(nulls, problem.goal.nulls, strict=True)]
        if problem.watches_boresight:
            quiet.append((slice(rays.start, rays.start + 1), BORESIGHT_DB))
        for columns, depth_db in quiet:
            # |AF| has a corner at a null, but its real and imaginary parts are smooth there.
            parts = np.hstack([field[:, columns].real, field[:, columns].imag])
            limit = 10 ** (depth_db / 20) * (0.68 if np.iscomplexobj(field) else 0.96)
            margins += [limit - parts, limit + parts]
        return np.hstack(margins)

    def slopes(self, variables: Floats) -> Floats:
        nudged = variables + _NUDGE * np.eye(len(variables) + 1, len(variables), -1)
        blocks = row_blocks(len(nudged), self.problem.columns[-1].stop)
        margins = np.vstack([self.margins(nudged[rows]) for rows in blocks])
        slopes: Floats = (margins[1:] - margins[0]).T / _NUDGE
        return slopes

    def descend(self, genes: Floats, iterations: int) -> tuple[Floats, int]:
        """Where SLSQP gets to from here, and how many iterations that took."""
        from scipy.optimize import minimize

        level = -self.margins(np.append(genes, 0)[None])[0, self.problem.columns[0]].min()
        gradient = np.eye(1, len(genes) + 1, len(genes))[0]
        found = minimize(  # type: ignore[call-overload]
            lambda variables: float(variables[-1]),
            np.append(genes, level),
            jac=lambda _: gradient,
            method="SLSQP",
            bounds=[(0, 1)] * len(genes) + [(0, None)],
            constraints={"type": "ineq", "fun": lambda v: self.margins(v[None])[0], "jac": self.slopes},
            options={"maxiter": iterations, "ftol": 1e-10},
        )
        return np.nan_to_num(found.x[:-1], nan=0.5).clip(0, 1), max(int(found.nit), 5)


def search(problem: Problem, rng: np.random.Generator) -> Iterator[Step]:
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
        elif rng.random() < 0.5:
            start = space.first_population(1, rng)[0]
        else:
            start = (best + 0.3 * space.spread * rng.standard_normal(space.size)).clip(0, 1)
        yield Step(1 + minimax.evaluations, min(spent / budget, 1), best_cost, best)
