"""Tabu search for thinning: always take the best swap or flip, but move no group that was moved lately."""

from collections.abc import Iterator

import numpy as np

from synth.arrays.fields.sampler import fixed_sampler
from synth.arrays.fields.sky_grid import SkyGrid
from synth.problems.controls.thinning import ThinningEncoding
from synth.problems.problem import Problem
from synth.problems.terms.base import to_db
from synth.problems.terms.sidelobes import Sidelobes
from synth.schema.types import Floats
from synth.solvers.step import Step
from synth.solvers.thinning.swaps import Walk

#: The whole search and one step of it, in nanoseconds of the machine in docs/benchmarks.md.
_WORK, _STEP_WORK = 5e9, 3e7
#: Fitted to timings there: a move's overhead, and each sample that it ranks on or checks.
_OVERHEAD, _RANKED_WORK, _CHECKED_WORK = 350_000, 3, 8
#: Likewise a sample of the full cost, in a cut or over the sky, and what each gene adds to it.
_CUT_WORK, _SKY_WORK, _GENE_WORK = 3, 30, 0.02
#: A short search takes this many steps all the same, since only the best design of each is judged.
_FEWEST_STEPS = 20
#: An estimate that is too low by more than its samples can explain has missed a shoulder on the main lobe.
_MISLED_DB = 0.8
#: Small arrays stop gaining long before the work is spent.
_MOVES_A_GENE = 80
#: This many of the best ranked moves are checked on all the walk's samples, or more where those are few.
_CHECKED, _CHECKED_ON_FEW_SAMPLES, _FEW_SAMPLES = 6, 16, 1000
#: As many as this are checked for an objective that the ranking does not know.
_CHECKED_BLINDLY = 64
#: Moves a gene without a gain before the search starts again. This did better than 0.4 or 20 on a line of 200.
_PATIENCE = 1
#: How many of the best walks a later start is bred from; 8 did no better.
_PARENTS = 5
#: A group stays put for up to this many moves. The walk's emphasis keeps it from cycling, and longer did no better.
_TENURE = 3
#: A start is the best of this many draws.
_DRAWS = 24
#: Samples a lobe on which a large sky's best designs are compared, and the most directions that this may take.
_FINE_DENSITY, _FINE_DIRECTIONS = 12, 300_000


def suits(problem: Problem) -> bool:
    """Return whether the problem is a thinning."""
    return isinstance(problem.encoding, ThinningEncoding)


def search(problem: Problem, rng: np.random.Generator) -> Iterator[Step]:
    """Yield a step after each batch of moves, with the best genes so far and their cost."""
    mover, judge, genes = _Mover(problem, rng), _Judge(problem), problem.space.size
    best, progress = mover.start(), 0.0
    best_cost = judge.cost(best)
    while progress < 1:
        if mover.stale > _PATIENCE * genes:
            mover.start()
        affordable = min(_WORK / mover.work, _MOVES_A_GENE * genes)
        moves = max(int(min(_STEP_WORK / mover.work, affordable / _FEWEST_STEPS)), 1)
        estimate, found = min((mover.move() for _ in range(moves)), key=_cost_of)
        if estimate < best_cost - 1e-4:
            if (cost := judge.cost(found)) < best_cost:
                best, best_cost = found, cost
            mover.needs_cost |= cost > estimate + _MISLED_DB
        progress = min(progress + moves / affordable, 1)
        yield Step(mover.evaluations, progress, best_cost, best)


class _Mover:
    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self._problem, self._rng, self._walk = problem, rng, Walk(problem)
        is_small, has_peak = self._walk.samples <= _FEW_SAMPLES, isinstance(problem.cost.objective, Sidelobes)
        #: Whether moves get the full cost. The walk sees neither a slight shoulder nor any other objective.
        self.needs_cost = not has_peak or (is_small and not problem.context.region.hemisphere)
        self._checked = _CHECKED_BLINDLY if not has_peak else _CHECKED_ON_FEW_SAMPLES if is_small else _CHECKED
        #: Each walk's best design after its cost, the present walk's last.
        self._found: list[tuple[float, Floats]] = []
        self.evaluations = 0

    @property
    def work(self) -> float:
        """The estimated time that one move takes, in nanoseconds."""
        problem, walk = self._problem, self._walk
        checked = self._checked * walk.samples + 3 * walk.penalty_samples
        work = _OVERHEAD + _RANKED_WORK * walk.ranked_samples + _CHECKED_WORK * checked
        if not self.needs_cost:
            return work
        a_sample = (_SKY_WORK if problem.context.region.hemisphere else _CUT_WORK) + _GENE_WORK * problem.space.size
        return work + _OVERHEAD / 3 + a_sample * self._checked * len(problem.cost.directions)

    def start(self) -> Floats:
        """The first walks start afresh. Later ones keep what two of the best before them agree on."""
        problem, rng = self._problem, self._rng
        parents = [genes for _, genes in sorted(self._found, key=_cost_of)[:_PARENTS]]
        if len(parents) < _PARENTS:
            draws = _tapered_draws(problem, rng)
        else:
            first, second = rng.choice(parents, 2, replace=False)
            draws = problem.encoding.coefficients((first + second + rng.random((1, len(first)))) / 3)
        genes: Floats = draws[problem.costs(draws).argmin()]
        self._walk.start(genes > 0.5)
        self._found = [*{round(cost, 3): (cost, found) for cost, found in self._found}.values(), (np.inf, genes)]
        # The last entry stands for no group, as in a single flip.
        self._waits = np.zeros(len(genes) + 1, int)
        #: Moves since this walk last gained.
        self.stale = 0
        self.evaluations += len(draws)
        return genes

    def move(self) -> tuple[float, Floats]:
        """Make one move, and return the estimated cost and the genes of the best design that it looked at."""
        walk = self._walk
        self._waits -= 1
        self.stale += 1
        moves = walk.ranked(self._waits[:-1] < 0, self._checked)
        if not moves.on.size:
            return np.inf, walk.on.astype(float)
        (costs, guide), designs = walk.after(moves), walk.designs(moves)
        if self.needs_cost:
            peaks, costs = costs, self._problem.costs(designs)
            guide += np.minimum(costs, 1e3) - peaks
        off, on, penalty = (part[guide.argmin()].item() for part in moves)
        walk.take(off, on, penalty)
        self._waits[[off, on]] = 1 + self._rng.integers(_TENURE, size=2)
        self.evaluations += len(costs)
        seen = float(costs.min()), designs[costs.argmin()].copy()
        if seen[0] < self._found[-1][0] - 1e-3:
            self._found[-1], self.stale = seen, 0
        return seen


def _cost_of(seen: tuple[float, Floats]) -> float:
    return seen[0]


def _tapered_draws(problem: Problem, rng: np.random.Generator) -> Floats:
    """Random designs that are denser at the centre, as a taper is, each with its own slope and fill."""
    encoding = problem.encoding
    assert isinstance(encoding, ThinningEncoding)
    positions = encoding.array.positions[encoding.groups.first]
    radii = np.linalg.norm(positions / np.maximum(np.abs(positions).max(axis=0), 1e-9), axis=1)
    blurs = rng.uniform(0.08, 0.25, (_DRAWS, 1))
    ranks = (radii + blurs * rng.logistic(size=(_DRAWS, len(radii)))).argsort().argsort()
    fills = rng.uniform(encoding.fewest, encoding.most, (_DRAWS, 1)) / len(encoding.array)
    return encoding.coefficients(0.5 + (fills - (ranks + 0.5) / len(radii)) / 2)


class _Judge:
    """Ranks the best designs by the search's cost. A large sky's grid can miss 0.5 dB, so there a finer one is read."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._fine = problem, None
        encoding, region = problem.encoding, problem.context.region
        if region.grid and encoding.array.is_flat and isinstance(problem.cost.objective, Sidelobes):
            grid = SkyGrid.within(encoding.array, _FINE_DENSITY, _FINE_DIRECTIONS)
            directions = grid.directions()
            directions = directions[region.holds(directions) & problem.context.needs_sampling(directions)]
            if grid.density > 1.5 * region.grid.density and len(directions):
                self._fine = fixed_sampler(encoding.unit, encoding.groups, directions, np.float32, True, grid)

    def cost(self, genes: Floats) -> float:
        problem = self._problem
        cost = float(problem.costs(genes[None])[0])
        if not (self._fine and np.isfinite(cost)):
            return cost
        field, objective = problem.cost.sampler(genes[None]), problem.cost.objective
        beam = problem.context.beam_level.estimate(field)
        coarse = objective.estimate(np.abs(field[problem.cost.rows[objective]]), beam, genes[None])
        missed = to_db(np.abs(self._fine(genes[None])).max() / beam) - to_db(coarse)
        return cost + max(float(missed[0]), 0)
