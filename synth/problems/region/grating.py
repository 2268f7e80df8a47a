"""Grating lobes in the beam's cut that no weights can remove.

If the elements lie on a lattice as that cut sees them, the array factor repeats in u, and each repeat of the beam
is exactly as strong as the beam. Counting one as a sidelobe would leave a search nothing to gain, so each gets its
own copy of the main-lobe region.
"""

import math
from dataclasses import dataclass

from synth.arrays.directions import heading
from synth.metrics.cuts import Beam, Span
from synth.problems.controls.encoding import Encoding

#: A copy reaches at most this share of the way to the next repeat, so that some sidelobe region is always left.
MOST_OF_A_PERIOD = 0.45
#: A main lobe that runs over the horizon has at least this many first-null distances there, as amplitudes do by
#: default.
_USUAL_REACH = 1.5


def near_horizon(beam: Beam) -> float:
    """Return how far beyond the horizon a grating lobe is still left out, in first-null distances.

    If it is any nearer, by Dolph's formula no weights hold both its skirt and the sidelobes below -10 dB.
    """
    return 0.78 if beam.difference else 0.6


@dataclass(frozen=True)
class GratingLobes:
    """The repeats of the beam that the sidelobe region leaves out of the beam's cut. All values are in u."""

    period: float
    #: The coordinate of each in the beam's cut. One may lie just out of view.
    centres: tuple[float, ...]
    #: How far the main-lobe region reaches below and above the beam, and so each copy of it.
    reach: tuple[float, float]

    @property
    def spans(self) -> list[Span]:
        """The copies of the main-lobe region, as far as they are in view."""
        return [(max(centre - self.reach[0], -1), min(centre + self.reach[1], 1)) for centre in self.centres]


def clearance(encoding: Encoding) -> float:
    """How far beyond the horizon the nearest repeat lies, in first-null distances. It is negative in view."""
    period = _period(encoding)
    return (period - _furthest(encoding.beam) - 1) / _first_null(encoding) if period else math.inf


def find_grating_lobes(encoding: Encoding, half_deg: float) -> GratingLobes | None:
    """Return the grating lobes to leave out, for a main-lobe region of this half-width, or None if there are none."""
    beam, period = encoding.beam, _period(encoding)
    if not period or clearance(encoding) >= near_horizon(beam):
        return None
    # A shaped beam's edges are its goal, so they are never moved in.
    most = math.inf if beam.shape else MOST_OF_A_PERIOD * period
    below, above = (min(_reach(encoding, side, half_deg), most) for side in (-1, 1))
    lowest, highest = (-1 - above - beam.t) / period, (1 + below - beam.t) / period
    centres = tuple(beam.t + order * period for order in range(math.floor(lowest) + 1, math.ceil(highest)) if order)
    return GratingLobes(period, centres, (below, above)) if centres else None


def remedy(encoding: Encoding) -> str:
    """What would move the nearest repeat out of view as far as its first null, as the subject of a clause."""
    clear = (_period(encoding) or 0) - _first_null(encoding)
    return remedies(encoding, clear / (1 + _furthest(encoding.beam)), 0 if encoding.beam.shape else clear)


def remedies(encoding: Encoding, share: float, clear: float) -> str:
    """Return in words the ways to clear a grating lobe: shrinking the array to this share, or steering less.

    ``clear`` is the distance in u from the beam to the grating lobe's first null.
    """
    ways = [encoding.geometry.shrunk(share) or "more elements"]
    if clear > 1 and not encoding.beam.cut.closed:
        ways.append(f"steering within {math.floor(math.degrees(math.asin(min(clear - 1, 1))))}° of broadside")
    return ", or ".join(ways) + "," * (len(ways) > 1)


def _reach(encoding: Encoding, side: int, half_deg: float) -> float:
    """The main-lobe region's reach in u to one side. What lies beyond the horizon shows in the beam's repeats."""
    angle, u, shape = side * encoding.beam.angle_deg, side * encoding.beam.t, encoding.beam.shape
    top, far_top = (max(side * end for end in shape.top), min(side * end for end in shape.top)) if shape else (u, u)
    # A beam that still stands high on the horizon cannot fall in a sliver before it, any more than its repeat.
    is_on_horizon = 1 - top < near_horizon(encoding.beam) * _first_null(encoding)
    if angle + half_deg < 90 - 1e-9 and not is_on_horizon:
        return math.sin(math.radians(angle + half_deg)) - u
    # Behind the array u falls again, and is counted as going on instead. The cone is then widest on its other side.
    unfolded = 2 - math.sin(math.radians(min(angle + half_deg, 270))) - u
    other_side = far_top - math.sin(math.radians(max(angle - half_deg, -90)))
    return max(unfolded, top - u + min(other_side, _USUAL_REACH * _first_null(encoding)))


def _furthest(beam: Beam) -> float:
    """How far from broadside the beam, or any part of its top, is in u."""
    return max(map(abs, beam.shape.top)) if beam.shape else abs(beam.t)


def _period(encoding: Encoding) -> float | None:
    cut = encoding.beam.cut
    return encoding.array.period_along(heading(cut.phi_deg)) if encoding.fixed and not cut.closed else None


def _first_null(encoding: Encoding) -> float:
    """Return the first-null distance of equal weights, whatever the control, so that all controls pose one goal."""
    return encoding.uniform_first_null([encoding.beam.cut.phi_deg])
