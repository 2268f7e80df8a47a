"""A held beamwidth: the half-power or the first-null width stays close to a set value."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from typing_extensions import override

from synth.problems.context import GoalContext, Measurement
from synth.problems.symmetries import keeps_planes
from synth.problems.terms.base import Term
from synth.problems.terms.sidelobes import HALF_POWER, has_fallen, steepest_rise
from synth.schema.types import Bools, Floats, Ints

#: Each side is read in this many even steps of angle, out to the held width.
_STEPS = 80
#: 2 dB for each per cent: steeper than what the sidelobes gain from a wider beam.
_DB_A_SHARE = 200
#: The search aims this far inside the tolerance, since it interpolates between samples.
_MARGIN = 0.0005
_STEEPEST_RISE = steepest_rise(_STEPS + 1)


class Beamwidth(Term):
    """Its value is how far the width is from the held one, as a share of that, and at most 1."""

    code, path = "beamwidth", "goal.hold_deg"

    def __init__(self, context: GoalContext, held_deg: float) -> None:
        beam, goal, self._region = context.beam, context.goal, context.region
        self._kind, self._held_deg, self._tolerance = goal.hold, held_deg, goal.tolerance
        # Past the horizon the sine folds back, which is the beam's mirror image behind the array.
        angles = np.radians(beam.angle_deg + np.outer(np.linspace(0, held_deg, _STEPS + 1), [1, -1])).ravel()
        #: A first minimum lies at the horizon at the furthest, unless the beam itself is there.
        to_horizon = [[(90 - side * beam.angle_deg) * _STEPS / held_deg or np.inf] for side in (1, -1)]
        self._most_steps = np.inf if beam.cut.closed else np.array(to_horizon)
        self.directions = beam.cut.directions(angles if beam.cut.closed else np.sin(angles))

    @classmethod
    @override
    def of(cls, context: GoalContext) -> list[Self]:
        goal = context.goal
        return [cls(context, goal.hold_deg)] if goal.hold != "none" and goal.hold_deg else []

    @override
    def estimate(self, levels: Floats, beam: Floats, population: Floats) -> Floats:
        sides = levels.reshape(_STEPS + 1, 2, -1)
        if self._kind == "hpbw":
            return _stray(_to_half_power(sides))
        # A shoulder may or may not hide a minimum between its samples, so the width has to hold either way.
        may_rise = (_STEEPEST_RISE @ sides.reshape(_STEPS + 1, -1)).reshape(_STEPS, 2, -1) > 0
        return np.maximum(*(_stray(self._to_minimum(sides, rising)) for rising in (sides[1:] > sides[:-1], may_rise)))

    @override
    def keeps(self, symmetry: Floats, terms: Sequence[Term]) -> bool:
        # Over the hemisphere this lets amplitudes share genes that make the beam as wide across its cut as along it.
        # That only narrows a search: a held width is not convex, so no proof rests on it.
        return keeps_planes(symmetry, self._region.main_planes_deg)

    @override
    def measure(self, measured: Measurement) -> float:
        width = self._width_deg(measured)
        # The search reads no further than twice the held width.
        return min(abs(width / self._held_deg - 1), 1) if width else 1

    @override
    def in_db(self, values: Floats) -> Floats:
        penalty: Floats = _DB_A_SHARE * np.maximum(values - self._tolerance, 0)
        return penalty

    @override
    def complaint(self, measured: Measurement) -> str:
        width = self._width_deg(measured)
        found = "undefined" if width is None else f"{width:.2f}°"
        return f"the {self._kind.upper()} is {found}, not within {100 * self._tolerance:g} % of {self._held_deg:g}°"

    def _to_minimum(self, sides: Floats, rising: Bools) -> Floats:
        return np.minimum(_to_first_minimum(sides, rising), self._most_steps)

    def _width_deg(self, measured: Measurement) -> float | None:
        return measured.pattern.lobe.width_deg(self._kind) if measured.pattern.lobe else None


def _stray(steps: Floats) -> Floats:
    """Return how far each candidate's width is from the held one, as a share, from the steps on its two sides."""
    stray: Floats = np.abs(steps.sum(axis=0) / _STEPS - 1) + _MARGIN
    # A side that runs past the samples may be any width.
    stray[(steps >= _STEPS - 1).any(axis=0)] = 1
    return stray


def _to_half_power(sides: Floats) -> Floats:
    """Return the steps from the aim to half power (2 x candidates), from levels that are steps x 2 x candidates."""
    half = HALF_POWER * np.where(has_fallen(sides), 0, sides).max(axis=(0, 1))
    below = (sides < half) & np.logical_or.accumulate(sides >= half)
    below[-1] = True
    step = np.maximum(below.argmax(axis=0), 1)
    before, after = _at(sides, step - 1), _at(sides, step)
    steps: Floats = step - 1 + ((before - half) / np.maximum(before - after, 1e-30)).clip(0, 1)
    return steps


def _to_first_minimum(sides: Floats, rising: Bools) -> Floats:
    rising = rising & has_fallen(sides)[:-1]
    rising[-1] = True
    step = np.maximum(rising.argmax(axis=0), 1)
    # The power is a parabola round a minimum, even round a null.
    before, lowest, after = (_at(sides, step + shift) ** 2 for shift in (-1, 0, 1))
    steps: Floats = step + ((before - after) / np.maximum(2 * (before - 2 * lowest + after), 1e-30)).clip(-1, 1)
    return steps


def _at(sides: Floats, step: Ints) -> Floats:
    levels: Floats = np.take_along_axis(sides, step[None], axis=0)[0]
    return levels
