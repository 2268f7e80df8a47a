"""No grating lobe is in view. Weights cannot change that on a lattice, so it costs nothing and is only reported."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from typing_extensions import override

from synth.arrays.directions import angles_of, in_front, in_view
from synth.problems.context import GoalContext, Measurement
from synth.problems.region import grating, sky_repeats
from synth.problems.terms.base import Term
from synth.schema.errors import Notice
from synth.schema.types import Floats

_MOST_NAMED = 3
#: A lobe within this much of the beam is as high as the beam, which needs no saying.
_AS_HIGH_DB = 0.05
#: A peak this near the lattice's own repeat is named there: a beam may be as far off its aim.
_SAME_PLACE_LOBES = 0.02


class _Repeat(NamedTuple):
    place: str
    power: float
    #: Whether its peak is out of view.
    is_skirt: bool


def counted_repeats(measured: Measurement) -> list[str]:
    """Return the place, in words, of each grating lobe of the design that lies within the goal's coverage."""
    metrics, goal = measured.metrics, measured.context.goal
    planes = [phi % 180 for phi in goal.planes_deg] if goal.coverage == "cuts" else []
    return [
        _place(angle, phi)
        for angle, phi in zip(metrics.grating_lobes_deg, metrics.grating_lobes_phi_deg, strict=True)
        if phi is None or goal.coverage == "hemisphere" or any(abs(phi - plane) < 0.5 for plane in planes)
    ]


class GratingLobe(Term):
    """Reports the grating lobes that are in view. Its value is their number."""

    code, role = "grating_lobe", "report"

    def __init__(self, context: GoalContext) -> None:
        encoding, region = context.encoding, context.region
        self.path = encoding.geometry.spacing_path
        self._lattice = sky_repeats if region.hemisphere or region.repeats else grating
        if not region.leaves_lobes_out and 0 < self._lattice.clearance(encoding) < 1:
            self.note = (
                "A grating lobe lies just beyond the horizon, and its skirt limits how low the sidelobes can go. "
                f"{self._lattice.remedy(encoding).capitalize()} would move it clear."
            )

    @classmethod
    @override
    def of(cls, context: GoalContext) -> list[Self]:
        return [cls(context)]

    @override
    def estimate(self, levels: Floats, beam: Floats, population: Floats) -> Floats:
        return np.zeros_like(beam)

    @override
    def measure(self, measured: Measurement) -> float:
        return len(counted_repeats(measured))

    @override
    def keeps(self, symmetry: Floats, terms: Sequence[Term]) -> bool:
        # It adds nothing to the cost, so it cannot make a design better than its image.
        return True

    @override
    def misses(self, measured: Measurement) -> list[Notice]:
        if not measured.context.region.leaves_lobes_out:
            places = [] if measured.is_squeezed else counted_repeats(measured)
            return [self.notice(_in_view(places))] if places else []
        # An element pattern may hold a repeat below the sidelobes.
        least = min(1.001 * measured.counted_sidelobe_power, 0.5 * measured.pattern.peak_power)
        if not (found := [repeat for repeat in _left_out(measured) if repeat.power > least]):
            return []
        whole = [repeat.place for repeat in found if not repeat.is_skirt]
        places = whole or [repeat.place for repeat in found]
        text = _in_view(whole) if whole else f"the skirt of a grating lobe is in view at {' and '.join(places)}"
        if abs(level := measured.pattern.level_db(max(repeat.power for repeat in found))) > _AS_HIGH_DB:
            text += f", reaching {level:.1f} dB"
        them = "it" if len(places) == 1 else "them"
        limit = f"no weights can remove {them}" if whole else f"weights can lower {them} only by raising the sidelobes"
        cure = self._lattice.remedy(measured.context.encoding)
        return [self.notice(f"{text}; {limit}, but {cure} would{'' if whole else f' remove {them}'}")]


def _left_out(measured: Measurement) -> list[_Repeat]:
    """The highest point of each repeat that the region leaves out, which an element or a split beam moves."""
    region, pattern, found = measured.context.region, measured.pattern, []
    near = _SAME_PLACE_LOBES / region.array.extent
    if region.grating:
        for centre, span in zip(region.grating.centres, region.grating.spans, strict=True):
            t, power = pattern.trace.highest([span]) or (centre, 0.0)
            t = centre if abs(t - centre) < near and abs(centre) <= 1 + 1e-9 else t
            is_skirt = abs(centre) > 1 + 1e-9 and abs(t) > 1 - 1e-9
            found.append(_Repeat(_place(region.beam.cut.angle_deg(t), None), power, is_skirt))
    if region.repeats:
        directions, powers = region.peaks_in_repeats(pattern)
        for centre in region.repeats.centres:
            own = powers * (np.linalg.norm(directions[:, :2] - centre, axis=1) < region.repeats.radius)
            if own.any():
                top = directions[own.argmax()]
                is_seen = in_view(centre * (1 - 1e-9))
                top = in_front(centre) if is_seen and np.linalg.norm(top[:2] - centre) < near else top
                is_skirt = not is_seen and top[2] < 1e-6
                place = _place(*angles_of(top, 90 - 0.5))
                if region.beam.cut.closed:
                    place = _place(round(np.degrees(np.arctan2(top[1], top[0])), 1) % 360, None)
                found.append(_Repeat(place, float(own.max()), is_skirt))
    return found


def _place(angle_deg: float, phi_deg: float | None) -> str:
    return f"{angle_deg:.1f}°" if phi_deg is None else f"{angle_deg:.1f}° in the plane φ = {round(phi_deg)}°"


def _in_view(places: list[str]) -> str:
    if len(places) == 1:
        return f"a grating lobe is in view at {places[0]}"
    named = [*places[:_MOST_NAMED], f"{len(places) - _MOST_NAMED} more"] if len(places) > _MOST_NAMED + 1 else places
    return f"grating lobes are in view at {', '.join(named[:-1])} and {named[-1]}"
