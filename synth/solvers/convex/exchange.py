"""The exchange method: solve on a few directions, add those in which the design is too high, and solve again.

Minimise t subject to |field| <= t in the sidelobe region, every mask within its limit, and a beam level of 1
(Lebret and Boyd, 1997). Each round's programme has fewer constraints than the goal, so its bound holds for the goal.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from synth.problems.context import Measurement
from synth.problems.problem import Problem
from synth.problems.terms.base import Mask
from synth.schema.types import Bools, Floats
from synth.solvers.convex.unknowns import Unknowns

if TYPE_CHECKING:
    from synth.solvers.convex.cones import Programme

#: Below this level rounding and the solver's tolerance decide, not the problem.
DEEPEST_DB = -140.0
_MOST_ROUNDS = 30
#: Sidelobes this many times the beam leave no design worth refining.
_HOPELESS = 3
#: A peak is too high when it costs this much, and a mask's limit is lowered by as much so that it truly holds.
_SLACK_DB = 0.003


@dataclass(frozen=True)
class Round:
    """The outcome of one solve: its design, that design's exact cost in dB, and the programme's own levels."""

    #: None if the solver found no design; then the cost is infinite.
    measured: Measurement | None
    cost: float
    #: The peak that the programme saw, as an amplitude, and one that no design goes below (see ``Solution``).
    level: float
    bound: float


class Exchange:
    """Holds the directions in which each of the problem's masks is imposed so far."""

    def __init__(self, problem: Problem, unknowns: Unknowns) -> None:
        self.problem, self.unknowns = problem, unknowns
        masks = [term for term in (problem.cost.objective, *problem.cost.held) if isinstance(term, Mask)]
        #: For each mask, the directions in which it is imposed so far and its limit in each.
        self._imposed = {mask: self._needed(mask, mask.outline())[:2] for mask in masks}
        level = problem.context.beam_level.exact
        #: The beam's level is the largest of these rows times z. A sum pattern has just one.
        self.signals = level.signals(unknowns.fields(level.directions)).real
        #: The row that is held at 1.
        self.place = 0
        #: Whether the last of the ``rounds`` met the limits only with sidelobes far above the beam.
        self.is_hopeless = False

    def solve(self, loosened: float = 1.0, more: Callable[["Programme"], None] | None = None) -> Round:
        """Solve once and return the round. Limits are multiplied by ``loosened``, and ``more`` may add constraints."""
        from synth.solvers.convex.cones import Programme  # slow to import, and a search never needs it

        unknowns, programme = self.unknowns, Programme(self.signals[self.place])
        for mask, (directions, limits) in self._imposed.items():
            if mask.role == "minimise":
                programme.minimise_peak(unknowns.fields(directions))
            else:
                programme.cap(unknowns.fields(directions), limits * loosened / _slack(mask))
        for term in self.problem.cost.held:
            if term.max_norm:
                programme.cap_norm(np.diag(unknowns.norm_scales), term.max_norm * loosened)
        if unknowns.real:
            programme.keep_negative(-np.eye(unknowns.count))
        if more:
            more(programme)
        z, level, bound = programme.solve()
        if z is None:
            return Round(None, np.inf, level, bound)
        measured = self.problem.measure(unknowns.design(z))
        return Round(measured, self.problem.cost.exact(measured), level, bound)

    def strongest_place(self, measured: Measurement) -> tuple[int, float]:
        """Return which row of ``signals`` is the largest for this design, and its value."""
        level = self.problem.context.beam_level.exact
        signals = level.signals(measured.design.field(level.directions)[:, None]).real
        return int(signals.argmax()), float(signals.max())

    def tighten(self, found: Round) -> bool:
        """Add the directions in which this design breaks a constraint. False if there is nothing to change."""
        assert found.measured
        self.place, signal = self.strongest_place(found.measured)
        changed = signal > 1.00003
        for mask, (directions, limits) in self._imposed.items():
            peaks, power = mask.peaks(found.measured)
            peaks, allowed, kept = self._needed(mask, peaks)
            too_high = np.sqrt(power[kept]) > (found.level * _slack(mask) if mask.role == "minimise" else allowed)
            known = {direction.tobytes() for direction in directions}
            new = [at for at in np.flatnonzero(too_high) if peaks[at].tobytes() not in known]
            self._imposed[mask] = np.vstack([directions, peaks[new]]), np.concatenate([limits, allowed[new]])
            changed |= bool(new)
        return changed

    def rounds(self) -> Iterator[Round]:
        """Solve and tighten by turns, and yield each round, until no constraint is broken or no more can be gained."""
        for _ in range(_MOST_ROUNDS):
            yield (found := self.solve())
            self.is_hopeless = _HOPELESS < found.level < np.inf
            if (
                self.is_hopeless
                or not found.measured
                or found.level < 10 ** (DEEPEST_DB / 20)
                or not self.tighten(found)
            ):
                return

    def _needed(self, mask: Mask, directions: Floats) -> tuple[Floats, Floats, Bools]:
        """Those of a mask's directions that have to be imposed, its limit in each, and which they are."""
        kept = self.unknowns.needs_imposing(directions) if mask.role == "minimise" else np.ones(len(directions), bool)
        return directions[kept], np.broadcast_to(mask.limit, (len(directions), 1))[kept, 0], kept


def _slack(mask: Mask) -> float:
    return float(10 ** (_SLACK_DB / mask.steepness / 20))
