"""The true optimum, where the problem is convex.

Minimise t subject to |AF| <= t in the sidelobe region, |AF| <= depth in each null and AF = 1 in the beam.
The constraints hold at a growing set of directions: each round adds the exact peaks that the last design
has too high. A round's t is a lower bound and its design's exact cost an upper one, and they meet.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from synth.arrays.design import Design, decibels
from synth.arrays.geometry import opposites
from synth.arrays.metrics import Pattern
from synth.errors import InputError
from synth.problems.cost import BORESIGHT_DB, TALLER_LOBE_DB
from synth.problems.field import Groups, basis
from synth.problems.probes import null_samples, twins
from synth.problems.problem import Problem
from synth.solvers import dolph
from synth.solvers.step import Step
from synth.types import Complexes, Floats

#: Unknowns times directions. The solver's memory and time both grow with this.
MOST_ENTRIES = 2_000_000
#: Up to here it takes seconds.
QUICK_ENTRIES = 150_000
#: How close the two bounds must come to call a design optimal.
PROVED_DB = 0.015
_CLOSE_ENOUGH_DB = 0.003
_MOST_ROUNDS = 20
_FIRST_DENSITY = 3
_NULL_MARGIN = 10 ** (-0.005 / 20)


class InfeasibleError(InputError):
    """No weights at all can meet the goal."""


def why_no_optimum(problem: Problem) -> str | None:
    if problem.control.kind not in ("amplitude", "complex"):
        return f"With {problem.control.title.lower()} control the problem is not convex, so the optimum is unknown."
    if problem.goal.cost != "peak":
        return "The optimum is known for the peak-sidelobe cost only."
    if problem.goal.hold != "none":
        return "With a held beamwidth the problem is not convex, so the optimum is unknown."
    if (entries := size(problem)) > MOST_ENTRIES:
        return (
            f"The convex problem has {entries:,} coefficients, past the limit of {MOST_ENTRIES:,} "
            "that keeps it within about 1 GB, so the optimum is not computed."
        )
    return None


def size(problem: Problem) -> int:
    """The entries that the solver has to work through."""
    return 0 if _takes_shortcut(problem) else _entries(problem)


def _entries(problem: Problem) -> int:
    unknowns = _Unknowns(problem)
    return unknowns.count * len(_first_directions(problem)) * (1 if unknowns.mirrored else 2)


def _takes_shortcut(problem: Problem) -> bool:
    return dolph.is_optimal(problem) and _entries(problem) > QUICK_ENTRIES / 4


def _first_directions(problem: Problem) -> Floats:
    return _folded(problem, problem.region.samples(_FIRST_DENSITY))


def _folded(problem: Problem, directions: Floats) -> Floats:
    mirrors = problem.encoding.real and problem.region.mirrors
    return directions[problem.region.on_one_side(directions)] if mirrors else directions


class _Unknowns:
    """Real numbers z, with the weights linear in them.

    If the array is symmetric about its centre, mirroring and conjugating the weights leaves |AF| as it
    is. So some optimum is its own mirror image, and its field is real: a linear programme, half as large.
    """

    def __init__(self, problem: Problem) -> None:
        encoding, positions = problem.encoding, problem.encoding.positions
        self.unit = encoding.unit
        self.groups = Groups.of(positions, symmetric=True)
        self.mirrored = opposites(positions) is not None and not (problem.control.symmetric and not encoding.real)
        self.is_complex = not encoding.real
        self.count = self.groups.count * (2 if self.is_complex else 1)
        sign = np.ones(len(positions))
        if self.mirrored:
            sign[self.groups.second] = -1
            sign[self.groups.first[self.groups.first == self.groups.second]] = 0
        #: What a unit of a group's second unknown adds to each element's weight.
        self.imaginary = Design(positions, 1j * sign * self.unit.weights, encoding.element)
        # A mirrored difference pattern's field is imaginary; turning it makes it real.
        self.turn = -1j if problem.beam.difference else 1

    def fields(self, directions: Floats) -> Complexes:
        """One row a direction, one column an unknown."""
        parts = [self.unit, self.imaginary] if self.is_complex else [self.unit]
        return self.turn * np.vstack([basis(part, self.groups, directions) for part in parts]).T

    def norm_weights(self) -> Floats:
        """The norm of the weights is the norm of z times these."""
        parts = [self.unit, self.imaginary] if self.is_complex else [self.unit]
        scales: Floats = np.sqrt(
            np.concatenate([np.bincount(self.groups.of_element, abs(p.weights) ** 2) for p in parts])
        )
        return scales

    def design(self, z: Floats) -> Design:
        count, of_element = self.groups.count, self.groups.of_element
        weights = (z[:count] if self.is_complex else np.maximum(z, 0))[of_element] * self.unit.weights
        if self.is_complex:
            weights = weights + z[count:][of_element] * self.imaginary.weights
        return Design(self.unit.positions, weights, self.unit.element)


@dataclass(frozen=True)
class _Round:
    bound_db: float
    cost: float
    pattern: Pattern


class _Exchange:
    def __init__(self, problem: Problem) -> None:
        from synth.solvers.cones import Programme  # slow to import, and a search never needs it

        self.problem, self.unknowns, self._new_programme = problem, _Unknowns(problem), Programme
        self.outer = _first_directions(problem)
        beam, goal = problem.beam, problem.goal
        self.nulls = [null_samples(beam, problem.region.positions, span, 16) for span in goal.null_spans()]
        self.depths = [10 ** (null.depth_db / 20) * _NULL_MARGIN for null in goal.nulls]
        #: The directions, mirrored about boresight, among which a difference pattern's peaks lie.
        self.twins = twins(problem.region, 256).reshape(2, -1, 2) if beam.difference else None
        self.twin_index = 0
        self.must_fall = False

    def solve(self) -> _Round | None:
        problem, fields = self.problem, self.unknowns.fields
        programme = self._new_programme(self.unknowns.count)
        if self.twins is None:
            programme.fix(fields(problem.beam.direction[None])[0])
        else:
            ahead, behind = fields(self.twins[:, self.twin_index])
            programme.fix((ahead - behind) / 2)
            if problem.watches_twins:
                programme.cap(fields(problem.probes.rays.reshape(-1, 2)), 10 ** (TALLER_LOBE_DB / 20))
            programme.cap(fields(problem.beam.direction[None]), 10 ** (BORESIGHT_DB / 20) * _NULL_MARGIN)
        programme.minimise_peak(fields(self.outer))
        for directions, depth in zip(self.nulls, self.depths, strict=True):
            programme.cap(fields(directions), depth)
        if problem.probes.aim.size:
            programme.cap(fields(problem.probes.aim), 1.0)
        if problem.min_efficiency:
            gain = problem.array.element.field(problem.beam.direction)
            most = 1 / (gain * np.sqrt(problem.array.n * problem.min_efficiency))
            programme.cap_norm(self.unknowns.norm_weights(), float(most))
        if not self.unknowns.is_complex:
            programme.keep_positive()
        if self.must_fall:
            for ray in problem.probes.rays:
                programme.keep_falling(fields(ray))
        solution = programme.solve()
        if solution is None:
            return None
        pattern = Pattern(self.unknowns.design(solution[0]), problem.beam)
        return _Round(decibels(solution[1] ** 2), problem.exact_cost(pattern), pattern)

    def scan_twins(self) -> Iterator[_Round]:
        """Try the peak at a few places and keep the best; ``tighten`` then follows it to its summit."""
        assert self.twins is not None
        bounds = {}
        for share in (0.4, 0.25, 0.55, 0.12, 0.75, 1.0):
            self.twin_index = int(share * (self.twins.shape[1] - 1))
            if found := self.solve():
                bounds[self.twin_index] = found.bound_db
                yield found
        self.twin_index = min(bounds, key=bounds.__getitem__, default=self.twin_index)

    def tighten(self, found: _Round) -> bool:
        """Add the directions in which this design breaks a constraint. False if there are none."""
        problem, design, changed = self.problem, found.pattern.design, False
        if self.twins is not None:
            field = design.array_factor(self.twins) * design.element.field(self.twins)
            signal = np.abs(field[0] - field[1]) / 2
            changed = signal.max() > 1.0001
            self.twin_index = int(signal.argmax())
        limit = 10 ** ((found.bound_db + _CLOSE_ENOUGH_DB) / 10)
        peaks = problem.region.peaks(found.pattern, keep=None)
        directions, power = (np.concatenate(part) for part in zip(*peaks, strict=True))
        self.outer = np.vstack([self.outer, _folded(problem, directions[power > limit])])
        changed |= bool((power > limit).any())
        for index, span in enumerate(problem.goal.null_spans()):
            t, power = found.pattern.trace.peaks([span])
            broken = t[power > (self.depths[index] / _NULL_MARGIN) ** 2] if span[1] > span[0] else t[:0]
            self.nulls[index] = np.vstack([self.nulls[index], problem.beam.cut.directions(broken)])
            changed |= bool(broken.size)
        return bool(changed)

    def rounds(self) -> Iterator[_Round]:
        for _ in range(_MOST_ROUNDS):
            if (found := self.solve()) is None:
                raise InfeasibleError(
                    "The goal is infeasible: no weights of this kind keep the beam and meet every null. "
                    "Ask for fewer, shallower or narrower nulls, or add elements."
                )
            yield found
            if found.bound_db < dolph.DEEPEST_DB or not self.tighten(found):
                return


class ConvexSolver:
    """Iterate over it to solve. ``bound_db`` then holds the level that no design can go below, if known."""

    def __init__(self, problem: Problem) -> None:
        if reason := why_no_optimum(problem):
            raise InputError(reason)
        self.problem = problem
        self.bound_db: float | None = None
        self._exchange = _Exchange(problem)

    def __iter__(self) -> Iterator[Step]:
        best, count = None, 0
        for count, found in enumerate(self._rounds(), start=1):
            best = found if best is None or found.cost < best.cost else best
            yield Step(count, 1 - 0.7**count, best.cost, best.pattern.design)
        assert best
        proved = self.bound_db is not None and abs(best.cost - self.bound_db) <= PROVED_DB
        if self.problem.beam.difference and not proved:
            # That bound holds only for the peak position which the scan ended at.
            self.bound_db = None
        yield Step(count, 1.0, best.cost, best.pattern.design, optimal=proved, bound_db=self.bound_db)

    def _rounds(self) -> Iterator[_Round]:
        problem, exchange = self.problem, self._exchange
        if _takes_shortcut(problem):
            self.bound_db = dolph.level_db(problem)
            pattern = Pattern(replace(problem.encoding.unit, weights=dolph.taper(problem) + 0j), problem.beam)
            yield _Round(self.bound_db or 0, problem.exact_cost(pattern), pattern)
            return
        if problem.beam.difference:
            yield from exchange.scan_twins()
        for found in exchange.rounds():
            yield found
        self.bound_db = found.bound_db if dolph.DEEPEST_DB < found.bound_db < PROVED_DB else None
        if self.bound_db is not None and found.cost > self.bound_db + PROVED_DB:
            # A sidelobe hides inside the region. Forbidding that is not convex; making the main lobe fall
            # all the way is, and gives a sound design while the bound stays a bound.
            exchange.must_fall = True
            try:
                yield from exchange.rounds()
            except InfeasibleError:
                return
