"""The exchange method: solve on a few directions, add those in which the design is too high, and solve again.

Minimise t subject to |field| <= t in the sidelobe region, every mask within its limit, and a beam level of 1
(Lebret and Boyd, 1997). Each round's programme has fewer constraints than the goal, so its bound holds for the goal.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from synth.problems.context import Measurement
from synth.problems.problem import Problem
from synth.problems.terms.base import Mask
from synth.schema.types import Bools, Complexes, Floats
from synth.solvers.convex.crests import crests_above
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
#: A round is solved to this share of its level. Many designs often share the least level, and a solve that stops
#: just short of it stays in their midst, where far fewer peaks rise between the imposed directions.
_TOLERANCE = 5e-4


@dataclass(frozen=True)
class Round:
    """The outcome of one solve: its design, that design's exact cost in dB, and the programme's own levels."""

    #: None if the solver found no design; then the cost is infinite.
    measured: Measurement | None
    cost: float
    #: The peak that the programme saw, as an amplitude, and one that no design goes below (see ``Solution``).
    level: float
    bound: float


class _Imposed(NamedTuple):
    """The directions in which a mask is imposed (K x 3), its limit in each, and their fields (K x unknowns)."""

    directions: Floats
    limits: Floats
    fields: Complexes


class Exchange:
    """Holds the directions in which each of the problem's masks is imposed so far."""

    def __init__(self, problem: Problem, unknowns: Unknowns) -> None:
        self.problem, self.unknowns = problem, unknowns
        masks = [term for term in (problem.cost.objective, *problem.cost.held) if isinstance(term, Mask)]
        self._imposed: dict[Mask, _Imposed] = {}
        for mask in masks:
            directions, limits, _ = self._needed(mask, mask.outline())
            self._imposed[mask] = self._with_fields(directions, limits)
        level = problem.context.beam_level.exact
        #: The beam's level is the largest of these rows times z, in magnitude. A sum pattern has just one.
        self._signals = level.signals(unknowns.fields(level.directions))
        #: Whether holding a signal at a given phase can lose the optimum. Complex weights can turn it, and amplitudes
        #: cannot. Theirs is not real with coupling, or for a difference pattern in a ring's own plane.
        self.depends_on_phase = bool(
            unknowns.real and np.abs(self._signals.imag).max() > 1e-9 * np.abs(self._signals.real).max()
        )
        #: The row that is held at 1, after it is multiplied by the unit phasor ``_turn``.
        self.place, self._turn = 0, 1 + 0j
        if self.depends_on_phase:
            self.hold_like(problem.reference)
        #: Whether the last of the ``rounds`` met the limits only with sidelobes far above the beam.
        self.is_hopeless = False

    def solve(self, loosened: float = 1.0, more: Callable[["Programme"], None] | None = None) -> Round:
        """Solve once and return the round. Limits are multiplied by ``loosened``, and ``more`` may add constraints."""
        from synth.solvers.convex.cones import Programme  # slow to import, and a search never needs it

        unknowns, programme = self.unknowns, Programme((self._turn * self._signals[self.place]).real)
        for mask, (_, limits, fields) in self._imposed.items():
            if mask.role == "minimise":
                programme.minimise_peak(fields)
            else:
                programme.cap(fields, limits * loosened / _slack(mask))
        for term in self.problem.cost.held:
            if term.max_norm:
                programme.cap_norm(np.diag(unknowns.norm_scales), term.max_norm * loosened)
        if unknowns.real:
            programme.keep_negative(-np.eye(unknowns.count))
        if more:
            more(programme)
        z, level, bound = programme.solve(_TOLERANCE)
        if z is None:
            return Round(None, np.inf, level, bound)
        measured = self.problem.measure(unknowns.design(z))
        return Round(measured, self.problem.cost.exact(measured), level, bound)

    def hold_like(self, measured: Measurement) -> float:
        """Hold this design's strongest signal from now on, at its phase if that matters, and return its level."""
        level = self.problem.context.beam_level.exact
        signals = level.signals(measured.design.field(level.directions)[:, None])[:, 0]
        strengths = np.abs(signals) if self.depends_on_phase else signals.real
        self.place = int(strengths.argmax())
        if self.depends_on_phase:
            self._turn = np.exp(-1j * np.angle(signals[self.place]))
        return float(strengths[self.place])

    def tighten(self, found: Round) -> bool:
        """Add the directions in which this design breaks a constraint. False if there is nothing to change."""
        assert found.measured
        changed = self.hold_like(found.measured) > 1.00003
        for mask, imposed in self._imposed.items():
            peaks, allowed = self._too_high(mask, found.measured, found.level)
            known = {direction.tobytes() for direction in imposed.directions}
            is_new = np.array([peak.tobytes() not in known for peak in peaks], bool)
            if not is_new.any():
                continue
            peaks, allowed, changed = peaks[is_new], allowed[is_new], True
            if mask.role == "minimise":
                crests = crests_above(found.measured, found.level * _slack(mask))
                peaks = np.vstack([peaks, crests[self.unknowns.needs_imposing(crests)]])
                allowed = np.ones(len(peaks))
            added = self._with_fields(peaks, allowed)
            self._imposed[mask] = _Imposed(
                np.vstack([imposed.directions, added.directions]),
                np.concatenate([imposed.limits, added.limits]),
                np.vstack([imposed.fields, added.fields]),
            )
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

    def _too_high(self, mask: Mask, measured: Measurement, level: float) -> tuple[Floats, Floats]:
        """The exact peaks in which a design breaks a mask, and the mask's limit in each."""
        peaks, power = mask.peaks(measured)
        peaks, allowed, kept = self._needed(mask, peaks)
        if mask.role != "minimise":
            too_high = np.sqrt(power[kept]) > allowed
            return peaks[too_high], allowed[too_high]
        region, most = self.problem.context.region, (level * _slack(mask)) ** 2
        peaks = peaks[power[kept] > most]
        # The cost also reads rays from the beam, which can meet a level crest at a higher point than any peak found.
        if region.hemisphere and not region.leaves_lobes_out and (worst := measured.pattern.worst_sidelobe):
            found = worst.direction[None]
            peaks = np.vstack([peaks, found[region.holds(found) & (measured.design.power(found) > most)]])
        return peaks, np.ones(len(peaks))

    def _with_fields(self, directions: Floats, limits: Floats) -> _Imposed:
        """These constraints with their fields, less those that repeat another, as both sides of a mirror line do."""
        fields = self.unknowns.fields(directions)
        # Rows that give an arbitrary design the same level give every design the same level.
        levels = np.abs(fields @ np.random.default_rng(0).normal(size=(self.unknowns.count, 2)))
        keys = np.column_stack([levels, limits]).astype(np.float32)
        kept = np.sort(np.unique(keys, axis=0, return_index=True)[1])
        return _Imposed(directions[kept], limits[kept], fields[kept])

    def _needed(self, mask: Mask, directions: Floats) -> tuple[Floats, Floats, Bools]:
        """Those of a mask's directions that have to be imposed, its limit in each, and which they are."""
        kept = self.unknowns.needs_imposing(directions) if mask.role == "minimise" else np.ones(len(directions), bool)
        return directions[kept], np.broadcast_to(mask.limit, (len(directions), 1))[kept, 0], kept


def _slack(mask: Mask) -> float:
    return float(10 ** (_SLACK_DB / mask.steepness / 20))
