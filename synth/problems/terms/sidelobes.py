"""The peak sidelobe: the highest level outside the main-lobe region, or any higher sidelobe that hides inside it.

The first part is a mask. The second is not convex, so a solver that reads this term as a mask gets a lower bound.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Self

import numpy as np
from typing_extensions import override

from synth.problems.context import GoalContext, Measurement
from synth.problems.region.main_lobe_rays import main_lobe_rays
from synth.problems.symmetries import keeps_planes
from synth.problems.terms.base import TOLERANCE_DB, Mask, Term, to_db
from synth.problems.terms.grating import counted_repeats
from synth.schema.errors import Notice
from synth.schema.text import Text
from synth.schema.types import Bools, Floats

#: Samples a lobe in the convex solver's first round.
_OUTLINE_DENSITY = 3
#: The verdict calls two levels different when they are this far apart.
_NOTICEABLE_DB = 1.0
#: A lobe that is less than this far above the beam is as high as the beam.
_ABOVE_DB = 0.05
#: A beam that leans a little out of its plane peaks less than this far above its level there.
_RIDGE_DB = 0.5
#: With no sidelobe to compare it with, the main lobe has to fall this far by the region's edge.
_LOW_EDGE_DB = -10
#: Between samples a cubic's slope exceeds a step's by at most a sixth of the slopes' second difference, and
#: between rays by an eighth. This covers both with room to spare.
_SLOPE_MARGIN = 0.25
HALF_POWER = 0.5**0.5
_FLAT = np.array(0, np.float32)
#: A dip to half power ends the main lobe. A search would settle on that very edge, so it is allowed only this.
_SURELY_A_RIPPLE = 0.85
#: NumPy accumulates one ray at a time, so from this many a loop over the steps is faster.
_MANY_RAYS = 500
#: Maxima down the columns are taken from this many rows at a time.
_JOINED_ROWS = 64


def _column_maxima(levels: Floats) -> Floats:
    """Return the highest level in each column. NumPy is slow across short rows, so many are joined end to end first."""
    highest: Floats
    if len(levels) < _JOINED_ROWS**2 // 4 or not levels.flags.c_contiguous:
        highest = np.maximum.reduce(levels)
    else:
        spare = len(levels) % _JOINED_ROWS
        joined = levels[spare:].reshape(-1, _JOINED_ROWS * levels.shape[1]).max(axis=0)
        highest = np.vstack([levels[:spare], joined.reshape(_JOINED_ROWS, -1)]).max(axis=0)
    return highest


def has_fallen(levels: Floats, share: float = HALF_POWER) -> Bools:
    """Return for each sample whether its ray has by then been below this share of its highest level so far.

    The rays run down the first axis, and the result has the shape of ``levels``.
    """
    if levels[0].size < _MANY_RAYS:
        return np.logical_or.accumulate(levels < np.maximum.accumulate(levels) * share)
    fallen, highest = np.zeros(levels.shape, bool), levels[0].copy()
    for step in range(1, len(levels)):
        np.maximum(highest, levels[step], out=highest)
        fallen[step] = fallen[step - 1] | (levels[step] < highest * share)
    return fallen


def steepest_rise(steps: int) -> Floats:
    """Return the matrix, (steps - 1) x steps, that takes a ray's levels to the greatest slope within each step."""
    slopes = np.diff(np.eye(steps), axis=0)
    slopes[1:-1] -= _SLOPE_MARGIN * np.diff(slopes, 2, axis=0)
    # The last step has no neighbour beyond it, so its slope is carried on to the ray's end.
    slopes[-1] += (0.5 + _SLOPE_MARGIN) * (np.eye(steps)[-3:].T @ [1, -2, 1])
    return slopes


def _reached_beside(levels: Floats, slopes: Floats) -> Floats:
    """Return the level that a rise on each of a fan's rays reaches, on it or beside it: steps x rays x candidates.

    Between a ray that rises and one that does not, the rise goes on to where the slope is zero.
    """
    reached, sizes, falls = levels, np.abs(slopes), np.minimum(slopes, -1e-30)
    rays = np.arange(levels.shape[1])
    for neighbours in (rays - 1, (rays + 1) % len(rays)):
        share = slopes / (sizes - falls.take(neighbours, axis=1))
        reached = np.maximum(reached, levels + share * (levels.take(neighbours, axis=1) - levels))
    return reached


class Sidelobes(Mask):
    """Its value is the amplitude of the highest sidelobe, relative to the beam's level."""

    code, path = "sidelobes", "goal.mainlobe_deg"

    def __init__(self, context: GoalContext) -> None:
        self._context, cost = context, context.goal.cost
        self.role = "minimise" if cost in ("peak", "gain") else "report"
        #: Whether its level is counted from the sidelobes of the array before synthesis, as the gain cost's is.
        self.is_gain = cost == "gain"
        self.is_deep, self._is_fan = context.region.is_wide, context.region.hemisphere
        self._starts_at_peak = (
            context.encoding.real and context.array.is_isotropic_in_front and not context.beam.difference
        )

    @classmethod
    @override
    def of(cls, context: GoalContext) -> list[Self]:
        return [] if context.beam.shape else [cls(context)]

    # The samples are made when they are first needed. A sky has many, and ``keeps`` needs none.
    @cached_property
    @override
    def directions(self) -> Floats:  # type: ignore[override]
        """The samples of the sidelobe region, and then those of the rays: M x 3."""
        region = self._context.region
        return np.concatenate([self._needed(region.samples(region.density)), self.rays.reshape(-1, 3)])

    @cached_property
    def outside(self) -> int:
        """How many of the directions lie in the sidelobe region itself."""
        return len(self.directions) - self.rays.size // 3

    @cached_property
    def rays(self) -> Floats:
        """The directions on paths from the beam to the edge of its region: steps x rays x 3."""
        context = self._context
        rays = main_lobe_rays(context.region, context.encoding)
        if not self._is_fan:
            return rays[:, context.needs_sampling(rays[-1])]
        # A fan must stay in order of azimuth, and close on itself.
        return rays[:, : rays.shape[1] // 2] if context.repeats_after_half_turn else rays

    @cached_property
    def _rise(self) -> Floats:
        return steepest_rise(len(self.rays)).astype(np.float32)

    @cached_property
    def _between_rays(self) -> Floats:
        """The matrix that takes the slopes on a fan's rays to the most that the slope can be between them."""
        own = np.eye(self.rays.shape[1], dtype=np.float32)
        between: Floats = own + _SLOPE_MARGIN * (2 * own - np.roll(own, 1, axis=0) - np.roll(own, -1, axis=0))
        return between

    @cached_property
    def _offset_db(self) -> float:
        return (self._context.reference.quick_metrics.sll_db or 0.0) if self.is_gain else 0.0

    @override
    def keeps(self, symmetry: Floats, terms: Sequence[Term]) -> bool:
        region = self._context.region
        chosen = [] if region.hemisphere else [cut.phi_deg for cut, _ in region.cuts]
        return keeps_planes(symmetry, region.main_planes_deg) and keeps_planes(symmetry, chosen)

    @override
    def estimate(self, levels: Floats, beam: Floats, population: Floats) -> Floats:
        highest: Floats = _column_maxima(levels[: self.outside])
        on_rays = levels[self.outside :].reshape(len(self.rays), -1)
        slopes = self._rise.dot(on_rays)
        if self._is_fan or slopes.item(slopes.argmax()) > 0:
            shape = (-1, self.rays.shape[1], len(beam))
            highest = np.maximum(highest, self._hidden(on_rays.reshape(shape), slopes.reshape(shape)))
        highest /= beam
        return highest

    @override
    def least_db(self, levels: Floats, beam: Floats, population: Floats) -> Floats:
        on_rays = levels[self.outside :].reshape(len(self.rays), -1)
        # Only a plain rise counts, after a dip that is well below half power.
        hidden = on_rays[1:] * ((on_rays[1:] > 1.0001 * on_rays[:-1]) & has_fallen(on_rays, 0.9 * HALF_POWER)[:-1])
        highest: Floats = np.maximum(_column_maxima(levels[: self.outside]), hidden.reshape(-1, len(beam)).max(axis=0))
        return self.in_db(highest / beam)

    def _hidden(self, levels: Floats, slopes: Floats) -> Floats:
        """The highest level at which a ray rises after it has fallen. Both are steps x rays x candidates."""
        if self._is_fan:
            slopes = np.maximum(slopes, self._between_rays @ slopes)
        rising, reached = slopes > _FLAT, levels[1:]
        if not self._starts_at_peak:
            rising &= has_fallen(levels, _SURELY_A_RIPPLE)[:-1]
        if self._is_fan:
            # The first steps lie on the main lobe's flank, where no ray rises.
            first = rising.argmax() // rising[0].size
            rising, reached = rising[first:], _reached_beside(reached[first:], slopes[first:])
        return _column_maxima((reached * rising).reshape(-1, levels.shape[2]))

    @override
    def measure(self, measured: Measurement) -> float:
        power = max(measured.region_power, measured.counted_sidelobe_power)
        return float(np.sqrt(power)) / measured.beam_level

    @override
    def in_db(self, values: Floats) -> Floats:
        return to_db(values) - self._offset_db if self._offset_db else to_db(values)

    @override
    def outline(self) -> Floats:
        return self._needed(self._context.region.samples(_OUTLINE_DENSITY))

    @override
    def peaks(self, measured: Measurement) -> tuple[Floats, Floats]:
        directions, power = self._context.region.peaks(measured.pattern, keep=None)
        needed = self._context.needs_sampling(directions)
        return directions[needed], power[needed]

    @override
    def misses(self, measured: Measurement) -> list[Notice]:
        return self._misses_in_coverage(measured) + self._lobes_above_beam_elsewhere(measured)

    def _lobes_above_beam_elsewhere(self, measured: Measurement) -> list[Notice]:
        """Sidelobes may rise in planes that the goal does not cover, but not above the beam."""
        pattern, worst = measured.pattern, measured.metrics.sll_all_planes_db
        if worst is None or self._context.region.hemisphere or measured.design.array.is_collinear:
            return []
        # The pattern may also climb from the beam to a higher peak with no dip between, which is then no sidelobe.
        highest = pattern.level_db(float(pattern.sky_peaks[1].max(initial=0)))
        worst = max(worst, highest) if highest > _RIDGE_DB else worst
        if worst <= max(measured.metrics.sll_db or 0, 0) + _ABOVE_DB:
            return []
        text = Text(
            "a lobe in another plane stands {:.1f} dB above the beam, which {goal.coverage} "
            "{goal.coverage=hemisphere} would hold down",
            worst,
        )
        return [Notice(code="lobe_above_beam", path="goal.coverage", text=text)]

    def _misses_in_coverage(self, measured: Measurement) -> list[Notice]:
        metrics = measured.metrics
        leaves_lobes_out = self._context.region.leaves_lobes_out
        level, edge = metrics.other_sll_db if leaves_lobes_out else metrics.sll_db, metrics.region_level_db
        if metrics.peak_deg is None:
            return [self.notice("there is no beam in this cut", "no_beam")]
        if self.role == "minimise" and measured.is_squeezed:
            text = "the main-lobe region is too narrow for this array and steering, which forces the sidelobes up"
            return [self.notice(text, "narrow_region")]
        if not leaves_lobes_out and counted_repeats(measured):
            # That is named as a grating lobe.
            return []
        if level is not None and level > -TOLERANCE_DB:
            height = f"{level:.1f} dB above" if level > _ABOVE_DB else "as high as"
            return [self.notice(f"a sidelobe stands {height} the beam", "high_sidelobe")]
        if self.role != "minimise" or edge is None:
            return []
        # With the gain cost the held width bounds the beam, and the region is meant to hold sidelobes.
        if level is not None and level > edge + _NOTICEABLE_DB and not self.is_gain:
            return [self.notice(f"a sidelobe of {level:.1f} dB stands inside the main-lobe region", "hidden_sidelobe")]
        if edge > (_LOW_EDGE_DB if level is None else level + _NOTICEABLE_DB):
            return [self.notice(f"the main lobe overflows its region, at {edge:.1f} dB on the edge", "overflow")]
        return []

    def _needed(self, directions: Floats) -> Floats:
        return directions[self._context.needs_sampling(directions)]
