"""Costs that take a mean over the beam's cut, where the default takes the highest sidelobe."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Self

import numpy as np
from typing_extensions import override

from synth.arrays.design import Design
from synth.arrays.tapers.classical import Chebyshev
from synth.metrics.cuts import Span
from synth.problems.context import GoalContext, Measurement
from synth.problems.symmetries import keeps_planes
from synth.problems.terms.base import Term
from synth.problems.terms.nulls import Null
from synth.schema.types import Floats

#: Samples a lobe for the search, and for the exact cost.
_COARSE, _FINE = 6, 24
#: A mean over the search's samples is taken to be too high by at most this share.
_COARSE_ERROR = 0.02
#: In the distance to a Chebyshev pattern, the sidelobe region counts this many times the main lobe.
_SIDELOBE_WEIGHT = 10


def _even_angles(context: GoalContext, spans: list[Span], density: int) -> tuple[Floats, Floats]:
    """Directions at even steps of angle in the beam's cut, and the share of the whole that each stands for."""
    cut = context.beam.cut
    places, steps = [], []
    for low, high in np.array(spans) if cut.closed else np.arcsin(spans):
        count = 1 + int((high - low) * density * max(cut.aperture(context.array), 30))
        places.append(low + (high - low) * (np.arange(count) + 0.5) / count)
        steps.append(np.full(count, (high - low) / count))
    angles, shares = np.concatenate(places), np.concatenate(steps)
    return cut.directions(angles if cut.closed else np.sin(angles)), shares / shares.sum()


class _Mean(Term):
    path, role = "goal.cost", "minimise"

    @abstractmethod
    def __init__(self, context: GoalContext, density: int = _COARSE) -> None: ...

    @override
    def least_db(self, levels: Floats, beam: Floats, population: Floats) -> Floats:
        return self.in_db(self.estimate(levels, beam, population) * (1 - _COARSE_ERROR))

    @override
    def measure(self, measured: Measurement) -> float:
        fine = type(self)(measured.context, _FINE)
        levels = np.abs(measured.design.field(fine.directions))[:, None]
        return float(fine.estimate(levels, np.array([measured.beam_level]), np.empty(0))[0])


class ChebyshevDistance(_Mean):
    """The weighted mean distance in amplitude from a Dolph-Chebyshev pattern."""

    code = "chebyshev_distance"
    is_deep = True

    def __init__(self, context: GoalContext, density: int = _COARSE) -> None:
        array, beam = context.encoding.array, context.beam
        self.directions, shares = _even_angles(context, [(-1, 1)], density)
        taper = Chebyshev(sll_db=context.goal.chebyshev_db).across(beam.across(array))
        desired = Design(array, taper * beam.excitation(array))
        self._desired = np.abs(desired.field(self.directions))[:, None] / context.beam_level.measure(desired)
        weights = shares * np.where(context.region.holds(self.directions), _SIDELOBE_WEIGHT, 1)
        self._weights = weights / weights.sum()

    @classmethod
    @override
    def of(cls, context: GoalContext) -> list[Self]:
        return [cls(context)] if context.goal.cost == "chebyshev" else []

    @override
    def estimate(self, levels: Floats, beam: Floats, population: Floats) -> Floats:
        distance: Floats = self._weights @ np.abs(levels / beam - self._desired)
        return distance


class MeanPower(_Mean):
    """The root of the mean power in the sidelobe region plus the highest power in each null."""

    code = "mean_power"

    def __init__(self, context: GoalContext, density: int = _COARSE) -> None:
        region, self._shares = _even_angles(context, context.region.cuts[0][1], density)
        self._nulls, self._plane_deg = Null.of(context), context.beam.cut.phi_deg
        parts = [region, *(null.directions for null in self._nulls)]
        self.directions, self._null_starts = np.concatenate(parts), np.cumsum([len(part) for part in parts[:-1]])

    @classmethod
    @override
    def of(cls, context: GoalContext) -> list[Self]:
        return [cls(context)] if context.goal.cost == "power" else []

    @override
    def keeps(self, symmetry: Floats, terms: Sequence[Term]) -> bool:
        keeps_nulls = all(null.keeps(symmetry, self._nulls) for null in self._nulls)
        return keeps_nulls and keeps_planes(symmetry, [self._plane_deg])

    @override
    def estimate(self, levels: Floats, beam: Floats, population: Floats) -> Floats:
        power = self._shares @ levels[: len(self._shares)] ** 2
        if self._null_starts.size:
            power += (np.maximum.reduceat(levels, self._null_starts) ** 2).sum(axis=0)
        mean: Floats = np.sqrt(power) / beam
        return mean
