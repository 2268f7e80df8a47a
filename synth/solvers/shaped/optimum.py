"""A shaped beam's optimum.

Levels are relative to the peak, and its place is not convex, so a cosecant's is found by branch and bound.
"""

import heapq
from collections.abc import Generator, Iterator
from typing import TYPE_CHECKING

import numpy as np

from synth.arrays.design import Design
from synth.metrics.shapes import Cosecant
from synth.optimizers import DE
from synth.problems.problem import Problem
from synth.problems.terms.nulls import Null
from synth.schema.errors import InputError
from synth.schema.text import Text
from synth.solvers.population import DEFAULT_BUDGET, evolve
from synth.solvers.shaped.mask_programme import DEEPEST_DB, MaskProgramme, field_form, power_form
from synth.solvers.shaped.starts import starts
from synth.solvers.step import Step

if TYPE_CHECKING:
    from synth.solvers.convex.cones import Solution

MOST_ELEMENTS, QUICK_ELEMENTS = 200, 64
_MOST_MOVES, _MOST_BRANCHES, _MOST_POLISHES = 6, 40, 12
#: The seed of a run that states none.
_DEFAULT_SEED = 1
#: How close a design's cost must come to the bound to be called optimal.
PROVED_DB = 0.08
#: A range of places is split, without a solve, while it reaches more lobe widths than this from its middle.
_WIDEST_BRANCH = 0.4
#: With sidelobes above half power there is no beam to speak of.
_HOPELESS_DB = -3.0


def solve(problem: Problem) -> Iterator[Step]:
    """Yield one step a round. The last says what is proved. A mask that is proved impossible raises InputError."""
    search, count = _Search(problem), 0
    for count, _ in enumerate(search.rounds(), start=1):
        yield Step(count, 1 - 0.8 ** min(count, 100), search.cost, search.best.design)
    bound = search.bound_db
    is_proved = bound is not None and abs(search.cost - bound) <= PROVED_DB and not problem.cost.penalty(search.best)
    yield Step(count, 1.0, search.cost, search.best.design, optimal=is_proved, bound_db=bound)


class _Search:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.best = problem, problem.reference
        self.cost = problem.cost.exact(self.best)
        self.bound_db: float | None = None

    def rounds(self) -> Iterator[None]:
        problem, encoding = self.problem, self.problem.encoding
        is_free = not (encoding.real or encoding.symmetric)
        programme = MaskProgramme(problem, power_form(problem) if is_free else field_form(problem))
        bound, place = yield from self._over_places(programme)
        is_exact = is_free or (encoding.is_cophasal and encoding.symmetric)
        if is_exact:
            if bound > _HOPELESS_DB:
                raise _impossible(problem, is_infeasible=bound == np.inf)
            self.bound_db = bound if bound > DEEPEST_DB else None
        yield from self._polish(self._offer(programme, programme.solve(place, tight=True)))
        if not is_exact:
            for start in starts(problem):
                yield from self._polish(start)
            # The last start is the default search's design. It also stands where no phases let the mask be met.
            for step in evolve(problem, DE(), DEFAULT_BUDGET, np.random.default_rng(_DEFAULT_SEED)):
                if step.progress >= 1:
                    yield from self._polish(self._keep(problem.design(step.best)))

    def _polish(self, latest: Design | None) -> Iterator[None]:
        """Solve again and again with the field's phases on the top held at the latest design's, while that helps."""
        problem, before = self.problem, np.inf
        yield
        for _ in range(_MOST_POLISHES):
            if latest is None or (self.bound_db is not None and self.cost <= self.bound_db + PROVED_DB):
                break
            polish = MaskProgramme(problem, field_form(problem), latest)
            found = polish.solve(int(latest.power(polish.level.directions).argmax()), tight=True)
            latest = self._offer(polish, found)
            yield
            if (level := polish.decibels(found.level)) > before - 0.01:
                break
            before = level

    def _over_places(self, programme: MaskProgramme) -> Generator[None, None, tuple[float, int | None]]:
        """A cost that no design goes below, and the best place for the peak, or None if it is the mask's top."""
        found = programme.solve(None)
        least = programme.decibels(found.bound)
        self._offer(programme, found)
        yield
        if found.z is None or programme.peak_of(found.z)[1] > -PROVED_DB / 2:
            return least, None
        best = None
        for _ in range(_MOST_MOVES):
            if found.z is None or (place := programme.peak_of(found.z)[0]) == best:
                break
            before, best, found = found, place, programme.solve(place)
            yield
            if 0 <= programme.decibels(before.level) - programme.decibels(found.level) < PROVED_DB / 4:
                break
        # The peak is in a transition, or where the upper edge is within the ripple of its top.
        problem, t, lowest = self.problem, programme.level.t, programme.decibels(found.level)
        possible = np.flatnonzero(programme.level.upper_edge >= 10 ** (-programme.ripple_db / 20))
        runs = np.split(possible, np.flatnonzero(np.diff(possible) > 1) + 1)
        branches = [(least, int(run[0]), int(run[-1])) for run in runs]
        for _ in range(_MOST_BRANCHES):
            bound, first, last = branches[0]
            if bound >= lowest - PROVED_DB / 2 or first == last:
                break
            middle = (first + last) // 2
            heapq.heappop(branches)
            for low, high in ((first, middle), (middle + 1, last)):
                lobes = ((t[high] - t[low]) / 2 + t[1] - t[0]) * problem.context.array.extent
                near = programme.bound_near((low + high) // 2, lobes) if lobes < _WIDEST_BRANCH else bound
                heapq.heappush(branches, (max(bound, near), low, high))
            yield
        return branches[0][0], best

    def _offer(self, programme: MaskProgramme, found: "Solution") -> Design | None:
        return None if found.z is None else self._keep(programme.form.design(found.z[:-1]))

    def _keep(self, design: Design) -> Design:
        """Return the design, having kept it if it is the best so far."""
        measured = self.problem.measure(design)
        if (cost := self.problem.cost.exact(measured)) < self.cost:
            self.best, self.cost = measured, cost
        return measured.design


def _impossible(problem: Problem, *, is_infeasible: bool) -> InputError:
    fault = "meet it" if is_infeasible else "meet it with sidelobes below half power"
    has_nulls = any(isinstance(term, Null) for term in problem.terms)
    nulls = "ask for fewer or shallower nulls, " if has_nulls else ""
    control = ", or use complex control" if problem.encoding.real else ""
    cure: str = Text(
        "Raise {goal.shape.ripple_db} or {goal.shape.transition_deg}, {}or add elements{}.", nulls, control
    )
    if any(isinstance(term, Null) and term.is_on_grating_lobe for term in problem.terms):
        cure = Text("A null lies on a grating lobe, which is a copy of the top. Move it, or reduce {array.spacing}.")
    elif problem.encoding.real and isinstance(problem.beam.shape, Cosecant):
        cure = "Amplitudes make a symmetric beam and a cosecant is lopsided, so use complex control."
    return InputError(
        Text("The mask is impossible: no weights of this kind {}. {}", fault, cure),
        code="infeasible",
        path="goal.shape.ripple_db",
    )
