"""The true optimum, where the problem is convex, and what can be proved where it nearly is."""

from collections.abc import Generator, Iterator
from contextlib import suppress

import numpy as np

from synth.arrays.design import Design
from synth.arrays.tapers.classical import Chebyshev
from synth.problems import rules
from synth.problems.context import Measurement
from synth.problems.problem import Problem
from synth.problems.terms.base import Mask
from synth.problems.terms.beamwidth import Beamwidth
from synth.problems.terms.nulls import Null
from synth.problems.terms.shape import Ripple
from synth.schema.errors import InputError, Notice
from synth.solvers.convex import dolph
from synth.solvers.convex.exchange import DEEPEST_DB, Exchange, Round
from synth.solvers.convex.hidden import RaySplits
from synth.solvers.convex.twin_scan import scan_twins
from synth.solvers.convex.unknowns import Unknowns
from synth.solvers.shaped import optimum as shaped
from synth.solvers.step import Step

#: Unknowns times directions. The solver's memory and time both grow with this.
MOST_ENTRIES = 5_000_000
#: Up to here it takes seconds.
QUICK_ENTRIES = 300_000
#: How close a design's cost must come to the bound to be called optimal.
PROVED_DB = 0.015
#: A bound that holds for one phase of the beam's signal is trusted to within this much for the others.
_PHASE_ALLOWANCE_DB = 3.0
#: Over the hemisphere, a local search from a design that is this much worse than another start is not worth its time.
_FAR_BEHIND_DB = 15.0
_TAPER_LEVELS_DB = (-20.0, -26.0, -32.0, -40.0, -50.0)
_ON_GRATING_LOBE = (
    "The goal is infeasible: a null lies on a grating lobe, which is a copy of the main lobe. "
    "Move the null, or reduce the spacing or the steering."
)


def why_no_optimum(problem: Problem) -> Notice | None:
    """Return the reason that this solver cannot take the problem, or None if it can."""
    if not rules.CONVEX_CONTROL.applies(rules.values_of(control=problem.control)):
        return rules.CONVEX_CONTROL.notice()
    if not problem.cost.minimises_peak:
        return rules.PEAK_COST.notice()
    for term in problem.cost.held:
        if isinstance(term, Beamwidth):
            return rules.NO_HELD_WIDTH.notice()
        # The ripple is not convex in the weights, but the shaped beam's programme is made for it.
        if not (term.is_convex or isinstance(term, Ripple)):
            return Notice(code="not_convex", path=term.path, text="The goal is not convex, so its optimum is unknown.")
    if problem.beam.shape:
        text = f"A shaped beam's optimum is computed for up to {shaped.MOST_ELEMENTS} elements."
        is_too_large = len(problem.encoding.array) > shaped.MOST_ELEMENTS
        return Notice(code="too_large", path="array.n", text=text) if is_too_large else None
    if (entries := size(problem)) > MOST_ENTRIES:
        text = (
            f"The convex problem has {entries:,} coefficients, past the limit of {MOST_ENTRIES:,} "
            "that keeps it within about 1 GB, so the optimum is not computed."
        )
        return Notice(code="too_large", path=problem.geometry.size_path, text=text)
    return None


def size(problem: Problem) -> int:
    """Return the problem's size, as unknowns times directions. It is 0 if a closed form solves it."""
    if problem.beam.shape:
        return round(QUICK_ENTRIES * (len(problem.encoding.array) / shaped.QUICK_ELEMENTS) ** 2)
    return 0 if _takes_closed_form(problem) else _entries(problem)


def _entries(problem: Problem) -> int:
    unknowns, sidelobes = Unknowns(problem), problem.cost.objective
    assert isinstance(sidelobes, Mask)
    return unknowns.count * int(unknowns.needs_imposing(sidelobes.outline()).sum()) * (1 if unknowns.mirrored else 2)


def _takes_closed_form(problem: Problem) -> bool:
    return dolph.is_optimal(problem) and _entries(problem) > QUICK_ENTRIES / 8


def solve(problem: Problem) -> Iterator[Step]:
    """Yield one step a round. The last says what is proved. A goal that is proved impossible raises InputError."""
    if reason := why_no_optimum(problem):
        raise InputError.of(reason)
    if problem.beam.shape:
        yield from shaped.solve(problem)
        return
    solver, count = _Solver(problem), 0
    for count, _ in enumerate(solver.rounds(), start=1):
        yield Step(count, 1 - 0.8 ** min(count, 100), solver.cost, solver.best.design)
    yield Step(count, 1.0, solver.cost, solver.best.design, optimal=solver.is_proved, bound_db=solver.bound_db)


class _Solver:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        #: The best design so far, which is never worse than the array before synthesis.
        self.best: Measurement = problem.reference
        self.cost = problem.cost.exact(self.best)
        #: No design that meets the goal costs less.
        self.bound_db: float | None = None

    @property
    def is_proved(self) -> bool:
        is_at_bound = self.bound_db is not None and abs(self.cost - self.bound_db) <= PROVED_DB
        return is_at_bound and not self.problem.cost.penalty(self.best)

    def rounds(self, to_beat: float = np.inf) -> Iterator[None]:
        """Yield after each solve. It gives up once the relaxed problem shows that it cannot beat the given cost."""
        problem = self.problem
        if _takes_closed_form(problem):
            self.bound_db = dolph.level_db(problem)
            chebyshev = problem.measure(Design(problem.encoding.array, dolph.taper(problem) + 0j))
            self._offer(chebyshev, problem.cost.exact(chebyshev))
            yield
            return
        exchange = Exchange(problem, Unknowns(problem))
        bound = yield from self._relax(exchange)
        if not exchange.depends_on_phase:
            self._keep_bound(bound)
        if self.is_proved or self.cost < DEEPEST_DB or exchange.is_hopeless:
            return
        if to_beat < 20 * np.log10(max(bound, 1e-30)) - _PHASE_ALLOWANCE_DB * exchange.depends_on_phase < np.inf:
            return
        splits = RaySplits(exchange)
        yield from self._repair(splits)
        if not self.is_proved and (narrower := problem.narrower()):
            # What follows a failed proof is a local search, which must not end above what less freedom reaches.
            other = _Solver(narrower)
            with suppress(InputError):
                yield from other.rounds(to_beat=self.cost)
            measured = problem.measure(other.best.design)
            if (cost := problem.cost.exact(measured)) < self.cost:
                self._offer(measured, cost)
                yield from self._follow(splits.improve(measured))

    def _relax(self, exchange: Exchange) -> Generator[None, None, float]:
        """Solve with sidelobes inside the region left free, and return the bound that this gives."""
        rounds = scan_twins(exchange) if self.problem.beam.difference else _single_beam(exchange)
        while True:
            try:
                found = next(rounds)
            except StopIteration as end:
                return float(end.value)
            self._offer(found.measured, found.cost)
            yield

    def _repair(self, splits: RaySplits) -> Iterator[None]:
        for design in _tapered(self.problem, self.bound_db):
            measured = self.problem.measure(design)
            self._offer(measured, self.problem.cost.exact(measured))
            yield
        starts, start_cost = [self.best], self.cost
        lowest: Round | None = None
        for found in splits.widths():
            self._offer(found.measured, found.cost)
            yield
            if not lowest or found.level < lowest.level:
                lowest = found
        if lowest and lowest.measured:
            if self.problem.context.region.hemisphere and lowest.cost < start_cost - _FAR_BEHIND_DB:
                starts.clear()
            starts.insert(0, lowest.measured)
        for start in starts:
            if not self.is_proved:
                yield from self._follow(splits.improve(start))

    def _follow(self, rounds: Iterator[Round]) -> Iterator[None]:
        for found in rounds:
            self._offer(found.measured, found.cost)
            yield

    def _offer(self, measured: Measurement | None, cost: float) -> None:
        if measured and cost < self.cost:
            self.best, self.cost = measured, cost

    def _keep_bound(self, bound: float) -> None:
        if bound == np.inf:
            missed = [term for term in self.problem.cost.held if term.exact_db(self.problem.reference)]
            for term in missed:
                if isinstance(term, Null) and term.is_on_grating_lobe:
                    raise InputError(_ON_GRATING_LOBE, code="infeasible", path=term.path)
            if missed:
                raise InputError(_infeasible(missed[0].code == "null"), code="infeasible", path=missed[0].path)
        elif bound > 0 and DEEPEST_DB < (level := 20 * float(np.log10(bound))) < PROVED_DB:
            self.bound_db = level


def _tapered(problem: Problem, bound_db: float | None) -> Iterator[Design]:
    """Classical designs for an array that fills an area. They hide no sidelobe, however oblong the beam."""
    encoding, beam = problem.encoding, problem.beam
    if encoding.array.is_coupled and not encoding.real:
        # Coupling spoils a taper. The solve with amplitude control still tries them, if it can win.
        return
    levels = [*_TAPER_LEVELS_DB, *([min(bound_db, -5.0)] if bound_db else [])]
    for level in levels if problem.geometry.fills_area and not beam.difference else ():
        amplitudes = Chebyshev(sll_db=level).over(encoding.array, problem.geometry.aperture_outline(), beam.split_deg)
        yield encoding.design_with(amplitudes.clip(0)[encoding.groups.first])


def _single_beam(exchange: Exchange) -> Generator[Round, None, float]:
    bound = 0.0
    for found in exchange.rounds():
        bound = max(bound, found.bound)
        yield found
    return bound


def _infeasible(because_of_nulls: bool) -> str:
    if because_of_nulls:
        return (
            "The goal is infeasible: no weights of this kind keep the beam and meet every null. "
            "Ask for fewer, shallower or narrower nulls, or add elements."
        )
    return "The goal is infeasible: no weights of this kind keep such a beam. Steer less, or add elements."
