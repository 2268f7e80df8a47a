"""The optimum of a small thinning problem, by trying every design.

The grid gives each design a cost that its exact one cannot be below. Only those that might still win are then
measured exactly, the most promising first.
"""

from collections.abc import Iterator

import numpy as np

from synth.arrays.response import row_blocks
from synth.problems.controls.thinning import ThinningEncoding
from synth.problems.problem import Problem
from synth.problems.terms.base import TOLERANCE_DB
from synth.problems.terms.sidelobes import Sidelobes
from synth.schema.types import Floats, Ints
from synth.solvers.step import Step

MOST_BITS = 21
#: Designs times directions. This many take a few seconds.
_MOST_SAMPLES = 2e9
_BLOCK_DESIGNS = 2**15
#: Most designs are ruled out by this many directions of the sidelobe region.
_FIRST_LOOK = 40
#: Past this many exact measurements, only a bound is proved. One over the hemisphere takes twenty times as long.
_MOST_MEASURED, _MOST_MEASURED_ON_THE_SKY = 1000, 60


def suits(problem: Problem) -> bool:
    """Return whether the problem is a thinning with so few designs that all can be tried in a few seconds."""
    bits, is_thinning = problem.space.size, isinstance(problem.encoding, ThinningEncoding)
    return is_thinning and bits <= MOST_BITS and 2**bits * len(problem.cost.directions) <= _MOST_SAMPLES


def solve(problem: Problem) -> Iterator[Step]:
    """Yield a step for each block of designs. The last has the best design, and says what is proved."""
    search, total = _Search(problem), 2**problem.space.size
    for start in range(0, total, _BLOCK_DESIGNS):
        end = min(start + _BLOCK_DESIGNS, total)
        search.sift(np.arange(start, end))
        if search.best is not None:
            yield Step(end, 0.9 * end / total, search.cost, search.best)
    bound = search.settle()
    if search.best is None:
        yield Step(total, 1.0, np.inf, np.ones(problem.space.size))
        return
    bound_db = min(bound, search.cost) if bound > -np.inf else None
    yield Step(total, 1.0, search.cost, search.best, optimal=bound >= search.cost, bound_db=bound_db)


class _Search:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.cost = problem, np.inf
        self.best: Floats | None = None
        #: The designs still in the running, as whole numbers, and the least that each can cost.
        self._open: Ints = np.empty(0, int)
        self._least: Floats = np.empty(0)
        level, cost = problem.context.beam_level, problem.cost
        region = cost.directions[cost.sidelobe_rows]
        few = region[:: max(len(region) // _FIRST_LOOK, 1)]
        self._glance = problem.encoding.sampler(np.concatenate([level.directions, few]), np.float32)

    def sift(self, designs: Ints) -> None:
        """Keep the designs that might win, and measure the most promising so that the next block has a cost to beat."""
        problem, genes = self.problem, self._genes(designs)
        # The encoding repairs a design whose fill is out of range into another one, which has its own turn.
        wanted = (problem.encoding.coefficients(genes) == genes).all(axis=1)
        if isinstance(problem.cost.objective, Sidelobes):
            field, level = self._glance(genes), problem.context.beam_level
            peak = np.abs(field[len(level.directions) :]).max(axis=0) / np.maximum(level.estimate(field), 1e-12)
            wanted &= problem.cost.objective.in_db(peak) < self.cost + 2 * TOLERANCE_DB
        if not wanted.any():
            return
        designs, genes = designs[wanted], genes[wanted]
        least = np.concatenate(
            [problem.least_costs(genes[rows]) for rows in row_blocks(len(genes), len(problem.cost.directions))]
        )
        if least.min() < self.cost - TOLERANCE_DB:
            self._measure(genes[least.argmin()])
        self._open, self._least = np.append(self._open, designs), np.append(self._least, least)
        may_win = self._least < self.cost
        self._open, self._least = self._open[may_win], self._least[may_win]

    def settle(self) -> float:
        """Measure the rest in order, and return a cost that none of those left can go below."""
        most = _MOST_MEASURED_ON_THE_SKY if self.problem.context.region.hemisphere else _MOST_MEASURED
        for count, at in enumerate(self._least.argsort()):
            if self._least[at] >= self.cost - TOLERANCE_DB:
                break
            if count == most:
                return float(self._least[at])
            self._measure(self._genes(self._open[at : at + 1])[0])
        return np.inf

    def _measure(self, genes: Floats) -> None:
        if (cost := self.problem.cost.exact(self.problem.measure(genes))) < self.cost:
            self.best, self.cost = genes.copy(), cost

    def _genes(self, designs: Ints) -> Floats:
        return (designs[:, None] >> np.arange(self.problem.space.size) & 1).astype(np.float32)
