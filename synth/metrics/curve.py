"""A cut at any angle, and the exact places of its peaks and minima, for a file or a band to include."""

import numpy as np

from synth.arrays.design import NOISE_POWER, Design
from synth.arrays.response import AntennaArray
from synth.metrics.cuts import Circle, Cut
from synth.schema.types import Floats, Ints

#: On a cut's own samples, 32 a lobe, a spline of this degree is exact to below the noise.
_DEGREE = 7
#: A round of the search looks at these places between two bounds, and so narrows them by four.
_ZOOM = np.linspace(0, 1, 9)
#: Enough to follow a null down to the noise.
_ROUNDS_TO_NOISE = 16


class Curve:
    """Interpolates the array factor, which for a long array is far quicker than summing it at every angle."""

    def __init__(self, design: Design, cut: Cut) -> None:
        from scipy.interpolate import make_interp_spline  # slow to import

        self._cut, self._design = cut, design
        design = design.radiating
        positions = design.array.positions
        # About the array's centre the field turns the most slowly.
        centred = AntennaArray(positions - (positions.min(axis=0) + positions.max(axis=0)) / 2)
        t, factor = cut.sample(design if design.array.faces_outward else Design(centred, design.weights))
        if cut.closed:
            more = np.arange(-_DEGREE, len(t) + _DEGREE)
            t, factor = more * t[1], factor[more % len(t)]
        # No spline follows the edges of outward elements' patterns.
        self._t, self._spline = t, None if design.array.faces_outward else make_interp_spline(t, factor, _DEGREE)
        self._sampled = np.abs(factor * design.array.common_field(cut.directions(t))) ** 2

    def power(self, t: Floats) -> Floats:
        """Return the pattern's power at these coordinates of the cut."""
        directions = self._cut.directions(t)
        if self._spline is None:
            return self._design.power(directions)
        power: Floats = np.abs(self._spline(t) * self._design.array.common_field(directions)) ** 2
        return power

    def turning_points(self, rounds: int = _ROUNDS_TO_NOISE) -> Floats:
        """The t of every peak and minimum, in order."""
        power = np.maximum(self._sampled, NOISE_POWER * self._sampled.max())
        rises = np.diff(power)
        # The rounding errors of a flat pattern are no turns.
        moving = np.flatnonzero(np.abs(rises) > 1e-12 * power[1:])
        signs = np.sign(rises[moving])
        turns = np.flatnonzero(signs[:-1] != signs[1:])
        t = self._search(moving[turns], moving[turns + 1] + 1, signs[turns], rounds)
        return t[(t >= 0) & (t < 2 * np.pi)] if self._cut.closed else t

    def _search(self, before: Ints, after: Ints, signs: Floats, rounds: int) -> Floats:
        """The peak (sign 1) or the minimum (sign -1) between each pair of samples."""
        low, high, rows = self._t[before], self._t[after], np.arange(len(signs))
        for _ in range(rounds):
            t = low[:, None] + (high - low)[:, None] * _ZOOM
            best = (self.power(t) * signs[:, None]).argmax(axis=1).clip(1, _ZOOM.size - 2)
            low, high = t[rows, best - 1], t[rows, best + 1]
        return (low + high) / 2


class GreatCircle:
    """The front half of a great circle, by the angle from its highest point in radians.

    It meets the horizon at azimuth phi, and leans from the zenith towards phi + 90 degrees by the tilt.
    """

    def __init__(self, design: Design, phi_deg: float, tilt_deg: float) -> None:
        self._curve = Curve(design, Circle(90 - tilt_deg, phi_deg - 90))

    def power(self, angles: Floats) -> Floats:
        """Return the pattern's power at these angles, in radians."""
        return self._curve.power(np.pi - angles)

    def turning_points(self) -> Floats:
        """Return the angle in radians of every peak and minimum, in order."""
        angles = np.pi - self._curve.turning_points()[::-1]
        in_front: Floats = angles[np.abs(angles) < np.pi / 2]
        return in_front
