"""The widths of a beam that runs over the horizon, where a plane's cut ends."""

import math

import numpy as np

from synth.metrics.lobes import MainLobe
from synth.schema.types import Floats

#: The beam is followed in steps of at most this many degrees, and this many steps at a time.
_STEP_DEG, _STEPS = 0.01, 1024


def widths_deg(lobe: MainLobe) -> tuple[float | None, float | None]:
    """Return the lobe's half-power and first-null widths in degrees. A width that it does not have is None.

    The lobe's own widths take the pattern behind the array for the mirror image of that in front. With heights, or
    with an element whose back differs from its front, it is not, and the beam is followed round behind the array.
    """
    if not _goes_on_differently(lobe):
        return lobe.hpbw_deg(), lobe.fnbw_deg()
    sides = zip(_edges_deg(lobe, -1), _edges_deg(lobe, +1), strict=True)
    half_power, first_null = (None if left is None or right is None else left + right for left, right in sides)
    return half_power, first_null


def _power(lobe: MainLobe, theta_deg: Floats) -> Floats:
    """The power in the plane of the lobe's cut, at angles from broadside that may pass the horizon."""
    theta = np.radians(theta_deg)[:, None]
    broadside, end_fire = lobe.trace.cut.directions(np.array([0.0, 1.0]))
    return lobe.trace.design.power(np.sin(theta) * end_fire + np.cos(theta) * broadside)


def _goes_on_differently(lobe: MainLobe) -> bool:
    """Whether a single beam reaches the horizon, and the pattern behind is not the mirror image of that in front."""
    trace = lobe.trace
    if trace.cut.closed or lobe.edges or len(lobe.peaks) > 1:
        return False
    ends = zip(lobe.first_minima, trace.power[[0, -1]], strict=True)
    if not any(abs(t) == 1 and power > trace.noise for t, power in ends):
        return False
    theta = np.linspace(-89, 89, 90)
    front, back = (_power(lobe, angles) for angles in (theta, 180 - theta))
    return not np.allclose(front, back, rtol=1e-6, atol=1e-12 * lobe.power)


def _edges_deg(lobe: MainLobe, side: int) -> tuple[float | None, float | None]:
    """How far from the peak, on one side, the beam falls to half power, and how far its first minimum lies."""
    design, cut, half = lobe.trace.design, lobe.trace.cut, lobe.power / 2
    step = min(_STEP_DEG, math.degrees(1 / (32 * max(design.array.extent, 1))))
    peak, power, half_power = cut.angle_deg(lobe.peaks[0]), np.empty(0), None
    while len(power) * step < 360:
        offsets = step * (len(power) + np.arange(_STEPS))
        power = np.append(power, _power(lobe, peak + side * offsets))
        if not (below := int((power < half).argmax())):
            continue
        half_power = step * float(below - (half - power[below]) / (power[below - 1] - power[below]))
        if (stops_falling := np.diff(power[below:]) >= 0).any():
            return half_power, step * (below + int(stops_falling.argmax()))
    return half_power, None
