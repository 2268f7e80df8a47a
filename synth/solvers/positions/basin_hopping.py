"""Basin hopping for the positions of a long line: shake some gaps, descend by L-BFGS, and keep what is better.

A low p-norm has few local minima and the peak has many, so each descent raises p in stages.
"""

from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from synth.problems.controls.position import PositionEncoding
from synth.problems.problem import Problem
from synth.problems.terms.base import Mask
from synth.problems.terms.sidelobes import Sidelobes
from synth.schema.types import Floats
from synth.solvers.positions.objective import PositionObjective, genes_of
from synth.solvers.step import Step

#: Below this, SLSQP can afford enough starts and does as well.
_FEWEST_GENES = 16
#: The whole search and one call of L-BFGS, in nanoseconds of the machine in docs/benchmarks.md.
_WORK, _CALL_WORK = 6e9, 4e7
#: Fitted to timings there: a gradient's overhead, and its work for each element and sample of the scan or of a mask.
_OVERHEAD, _SCAN_WORK, _MASK_WORK = 250_000, 0.8, 45
#: A short line stops gaining long before the work is spent: after this many gradients times the genes squared.
_GRADIENTS = 20
#: Samples a lobe, and each stage's p and iterations: for a hop, and for finishing one of the best designs.
_HOP_DENSITY, _HOP_STAGES = 6, ((4, 25), (16, 40))
_FINISH_DENSITY, _FINISH_STAGES = 24, ((48, 100), (160, 150), (600, 200), (2400, 200))
#: Shares of the work: fresh starts until the first, hops until the second, and finishing begins until the third.
_STARTING, _HOPPING, _FINISHING = 0.15, 0.8, 0.95
#: Two values closer than this, which is 0.02 dB, are taken for one design.
_DISTINCT = 0.005
#: L-BFGS forgets its curvature between calls, so a call has at least this many iterations even if they take longer.
_FEWEST_ITERATIONS = 10
#: Hops go on from this many designs at first, and from fewer as they go. A design's broad shape seldom changes later.
_LINEAGES = 6
#: A hop shakes the gaps within up to this many of one, by this much of the r.m.s. root.
_REACH, _SHAKE = 6, 0.6


class _Found(NamedTuple):
    value: float
    roots: Floats


def suits(problem: Problem) -> bool:
    """Return whether the problem moves enough elements, minimises the peak sidelobe, and has only masks for limits."""
    encoding, cost = problem.encoding, problem.cost
    all_masks = isinstance(cost.objective, Sidelobes) and all(isinstance(term, Mask) for term in cost.held)
    can_move = isinstance(encoding, PositionEncoding) and encoding.slack > 0
    return all_masks and can_move and encoding.space.size >= _FEWEST_GENES


def search(problem: Problem, rng: np.random.Generator) -> Iterator[Step]:
    """Yield a step after each call of L-BFGS, with the best genes so far and their exact cost."""
    return _Search(problem, rng).steps()


class _Search:
    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self._problem, self._rng = problem, rng
        self._coarse, self._fine = PositionObjective(problem, _HOP_DENSITY), PositionObjective(problem, _FINISH_DENSITY)
        self._budget = min(_WORK, _GRADIENTS * problem.space.size**2 * self._work(self._coarse))
        #: The lowest value at each p. Only a hop that lowers it is worth measuring.
        self._lowest: dict[int, float] = {}
        self._best = np.full(problem.space.size, 0.5)
        self._best_cost = problem.cost.exact(problem.measure(self._best))

    def steps(self) -> Iterator[Step]:
        pool: list[_Found] = []
        while not pool or self._progress < _STARTING:
            pool.append((yield from self._descend(self._coarse, self._tapered(), _HOP_STAGES)))
        seen = list(pool)
        while self._progress < _HOPPING:
            left = (_HOPPING - self._progress) / (_HOPPING - _STARTING)
            pool = sorted(pool, key=_value)[: int(np.ceil(_LINEAGES * left**2))]
            index = self._rng.integers(len(pool))
            seen.append((yield from self._descend(self._coarse, self._shaken(pool[index].roots), _HOP_STAGES)))
            pool[index] = min(pool[index], seen[-1], key=_value)
        # The lowest norm need not have the lowest peak, so the work that is left goes to the next best.
        last = -np.inf
        for found in sorted(seen, key=_value):
            if found.value > last + _DISTINCT:
                last = found.value
                yield from self._descend(self._fine, found.roots, _FINISH_STAGES)
            if self._progress >= _FINISHING:
                break
        yield self._step()._replace(progress=1.0)

    def _descend(
        self, objective: PositionObjective, roots: Floats, stages: Sequence[tuple[int, int]]
    ) -> Generator[Step, None, _Found]:
        from scipy.optimize import minimize

        work = self._work(objective)
        # A very long line can afford only a part of one descent.
        share = min(self._budget * (1 - _HOPPING) / (work * sum(iterations for _, iterations in stages)), 1)
        for p, iterations in stages:
            left = int(np.ceil(share * iterations))
            while left > 0:
                allowed = min(left, max(int(_CALL_WORK / work), _FEWEST_ITERATIONS))
                objective.aim(roots)
                start = roots / _rms(roots)
                found = minimize(
                    objective, start, (p,), "L-BFGS-B", jac=True, options={"maxiter": allowed, "ftol": 1e-7}
                )
                roots, left = np.abs(found.x), left - allowed if found.nit >= allowed else 0
                if objective is self._fine or found.fun < self._lowest.get(p, np.inf):
                    self._lowest[p] = found.fun
                    self._offer(genes_of(roots))
                yield self._step()
        return _Found(found.fun, roots)

    def _offer(self, genes: Floats) -> None:
        if (cost := self._problem.cost.exact(self._problem.measure(genes))) < self._best_cost:
            self._best, self._best_cost = genes, cost

    def _tapered(self) -> Floats:
        """Gaps that widen towards the ends as some power of the distance, which is a density taper, and noise."""
        rng, problem = self._rng, self._problem
        distances = np.abs(np.linspace(-1, 1, len(problem.encoding.array) - 1))[: problem.space.size]
        roots: Floats = distances ** rng.uniform(0.5, 2.5) + rng.normal(rng.uniform(0, 0.2), 0.1, len(distances))
        return roots

    def _shaken(self, roots: Floats) -> Floats:
        # The wide gaps have the most room to rearrange.
        centre = self._rng.choice(len(roots), p=roots**2 / (roots @ roots))
        is_near = np.abs(np.arange(len(roots)) - centre) <= self._rng.integers(1, _REACH + 1)
        shaken: Floats = roots + is_near * self._rng.normal(0, _SHAKE * _rms(roots), len(roots))
        return shaken

    def _work(self, objective: PositionObjective) -> float:
        an_element = _SCAN_WORK * objective.samples + _MASK_WORK * objective.mask_samples
        return _OVERHEAD + an_element * len(self._problem.encoding.array)

    @property
    def _progress(self) -> float:
        return (
            sum(objective.evaluations * self._work(objective) for objective in (self._coarse, self._fine))
            / self._budget
        )

    def _step(self) -> Step:
        evaluations = 1 + self._coarse.evaluations + self._fine.evaluations
        return Step(evaluations, min(self._progress, 0.99), self._best_cost, self._best)


def _value(found: _Found) -> float:
    return found.value


def _rms(roots: Floats) -> float:
    return float(np.sqrt(np.mean(roots**2)))
