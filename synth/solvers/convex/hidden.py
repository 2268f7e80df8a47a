"""Good designs when the convex optimum has a higher sidelobe hiding inside its main-lobe region.

Forbidding that is not convex. But split each ray from the beam at some point, and ask that the pattern fall all
the way there and count as sidelobe beyond: that is convex, and leaves nowhere to hide. Each round moves the splits
to the last design's first minima, so the main lobe grows as far as it pays. This proves nothing.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from synth.arrays.design import Design
from synth.problems.context import Measurement
from synth.problems.terms.sidelobes import Sidelobes, has_fallen, steepest_rise
from synth.schema.types import Bools, Floats, Ints
from synth.solvers.convex.exchange import Exchange, Round

if TYPE_CHECKING:
    from synth.solvers.convex.cones import Programme

_MOST_ROUNDS = 12
#: It ends after this many rounds that each gain less than this.
_PATIENCE, _GAIN_DB = 2, 0.005
#: The main lobe's half-widths to start from, in those of the array before synthesis.
_WIDTHS = (0.95, 1.15, 1.35, 1.6, 1.9, 2.3, 3, np.inf)
#: Each step must fall by this share at least, or ripples could lie between the rays.
_LEAST_FALL = 0.004
#: On a fan, narrower main lobes are not tried once one leaves the sidelobes this far above a wider one's.
_TOO_NARROW_DB = 6.0
#: While it pays, a fan's splits are put this many steps beyond the minima, so that the main lobe grows faster.
_LEAD = 4
#: On a fan of rays, one in this many samples of the sidelobes is imposed, with the last design's peaks.
_STRIDE = 4


class RaySplits:
    """Solves the exchange's programme with each ray split into a falling part and a sidelobe part."""

    def __init__(self, exchange: Exchange) -> None:
        sidelobes, unknowns = exchange.problem.cost.objective, exchange.unknowns
        assert isinstance(sidelobes, Sidelobes)
        self._exchange, self._context = exchange, exchange.problem.context
        #: A fan's solves are large, so they take shortcuts that the few rays of a cut do not need.
        self._is_fan = self._context.region.hemisphere
        rays = sidelobes.rays.swapaxes(0, 1)
        #: Rays x steps x 3, and their fields: rays x steps x unknowns.
        self._rays = rays[unknowns.needs_imposing(rays[:, -1]) | (not unknowns.has_symmetries)]
        self._rows = unknowns.fields(self._rays.reshape(-1, 3)).reshape(*self._rays.shape[:2], -1)
        steps = rays.shape[1]
        self._falls = steepest_rise(steps) + _LEAST_FALL * np.eye(steps)[:-1]

    def widths(self) -> Iterator[Round]:
        """Yield designs to start from: one round for each of a few widths of the main lobe, the widest first."""
        context = self._context
        offsets = (self._rays - context.beam.direction)[..., :2]
        planes = np.full(len(offsets), float(context.beam.split_deg))
        if self._exchange.problem.geometry.fills_area:
            # An oblong array's beam is far narrower in one plane than in the other.
            planes = np.degrees(np.arctan2(offsets[:, -1, 1], offsets[:, -1, 0]))
        first_nulls = np.array([context.encoding.first_null([phi]) for phi in planes])
        reaches = np.array(_WIDTHS) * first_nulls.min() * context.array.extent
        count = 1 + np.count_nonzero(reaches <= context.region.reach_lobes)
        distances, start, lowest = np.linalg.norm(offsets, axis=2), context.reference, np.inf
        if self._is_fan and context.array.is_coupled and not context.encoding.real:
            # Coupling twists the phase of the first sidelobes, and a wide main lobe that had to follow it would be
            # poor. Complex weights can undo the coupling, so they follow the phase without it.
            start = Measurement(context, Design(context.array.uncoupled, start.design.weights))
        for width in reversed(_WIDTHS[:count]):
            yield (found := self._solve(start, splits=(distances < width * first_nulls[:, None]).sum(axis=1)))
            if self._is_fan and found.measured and found.level > 10 ** ((lowest + _TOO_NARROW_DB) / 20):
                return
            lowest = min(lowest, found.cost)

    def improve(self, start: Measurement) -> Iterator[Round]:
        """Yield rounds that improve a design. Each splits the rays near the first minima of the round before."""
        reached = self._exchange.problem.cost.exact(start)
        for _ in range(_MOST_ROUNDS if self._is_fan else 0):
            yield (found := self._solve(start, lead=_LEAD))
            if not found.measured or found.cost > reached - _GAIN_DB:
                break
            self._exchange.tighten(found)
            start, reached = found.measured, found.cost
        lowest, stale = np.inf, 0
        for _ in range(_MOST_ROUNDS):
            yield (found := self._solve(start))
            stale = stale + 1 if found.cost > lowest - _GAIN_DB else 0
            if not found.measured or stale == _PATIENCE:
                return
            self._exchange.tighten(found)
            start, lowest = found.measured, min(lowest, found.cost)

    def _solve(self, start: Measurement, splits: Ints | None = None, lead: int = 0) -> Round:
        """Split the rays at the given steps, or else this many steps beyond the start's first minima."""
        field = start.design.field(self._rays)
        levels, steps = np.abs(field), np.arange(field.shape[1])
        fallen = has_fallen(levels.T).T
        rises = fallen[:, :-1] & (levels[:, 1:] > levels[:, :-1])
        minima = np.where(rises.any(axis=1), rises.argmax(axis=1), len(steps) - 1)
        if splits is None:
            splits = np.where(rises.any(axis=1), np.minimum(minima + lead, len(steps) - 1), len(steps))
        # Near the start, |field| is the field's part along the start's own phase. That flips at a null, so the
        # phase from before the minimum is carried on.
        phases = np.take_along_axis(np.angle(field), np.minimum(steps, (minima - 1).clip(0)[:, None]), axis=1)
        slopes = self._falls @ (self._rows * np.exp(-1j * phases)[..., None]).real
        tops = (levels * ~fallen).argmax(axis=1)
        must_fall = (steps[:-1] >= tops[:, None] + 2) & (steps[:-1] < splits[:, None]) & fallen[:, -1:]
        beyond = steps - splits[:, None]
        is_sidelobe = (beyond >= 0) & self._is_needed(levels, beyond)

        def split_rays(programme: "Programme") -> None:
            programme.keep_negative(slopes[must_fall])
            programme.minimise_peak(self._rows[is_sidelobe])

        self._exchange.hold_like(start)
        return self._exchange.solve(more=split_rays)

    def _is_needed(self, levels: Floats, beyond: Ints) -> Bools:
        """Which samples past the split hold the sidelobes down. A fan has so many that most can be left out."""
        if not self._is_fan:
            return np.ones(levels.shape, bool)
        around = np.pad(levels, ((0, 0), (1, 1)))
        is_peak = (levels >= around[:, :-2]) & (levels >= around[:, 2:])
        # Each ray starts at another step, so that its neighbours cover its gaps.
        is_kept = (beyond + np.arange(len(levels))[:, None]) % _STRIDE == 0
        is_needed: Bools = is_peak | is_kept | (beyond == 0)
        return is_needed
