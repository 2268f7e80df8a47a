"""Cuts: paths over the sky along which a pattern is read, each with its own coordinate t."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, TypeAlias

import numpy as np
from typing_extensions import override

from synth.arrays.design import Design
from synth.arrays.directions import BROADSIDE, heading, in_front, towards
from synth.arrays.elements.patterns import Element, radiates_sideways
from synth.arrays.fields.scans import factor_on_line
from synth.arrays.response import AntennaArray
from synth.metrics.shapes import Shape
from synth.schema.types import Complexes, Floats

Span: TypeAlias = tuple[float, float]

_FEWEST_SAMPLES = 2048
_SAMPLES_A_LOBE = 32


@dataclass(frozen=True)
class Elevation:
    """The plane phi. Its coordinate is sin(theta), in which the lobes are evenly wide."""

    phi_deg: float = 0.0
    closed: ClassVar[bool] = False

    @cached_property
    def _along(self) -> Floats:
        return heading(self.phi_deg)[:2]

    def directions(self, t: Floats) -> Floats:
        """Return the unit vectors (... x 3) at these values of sin(theta)."""
        return in_front(t[..., None] * self._along)

    def coordinate(self, angle_deg: float) -> float:
        """Return t for an angle from broadside. An angle beyond the horizon counts as the horizon."""
        return math.sin(math.radians(min(max(angle_deg, -90), 90)))

    def angle_deg(self, t: float) -> float:
        """Return the angle from broadside at t, from -90 to 90 degrees."""
        return math.degrees(math.asin(min(max(t, -1), 1)))

    def aperture(self, array: AntennaArray) -> float:
        """The array's length as this cut sees it: a lobe is about 1 / aperture wide in t."""
        return array.length_along(heading(self.phi_deg)) if array.is_flat else array.extent

    def sample(self, design: Design) -> tuple[Floats, Complexes]:
        """Return values of t over the whole cut, at least 32 a lobe, and the array factor at each."""
        steps = max(_FEWEST_SAMPLES, 2 * int(_SAMPLES_A_LOBE * self.aperture(design.array)))
        if not design.array.is_flat:
            # Heights make lobes that are evenly wide in the angle instead.
            t = np.sin(np.linspace(-np.pi / 2, np.pi / 2, steps + 1))
            return t, design.array_factor(self.directions(t))
        return np.linspace(-1, 1, steps + 1), factor_on_line(design, -self._along, self._along * 2 / steps, steps + 1)


@dataclass(frozen=True)
class Horizontal(Elevation):
    """The half of the horizon beside a level row that runs along phi. Its broadside is the azimuth phi + 90 degrees.

    The row's array factor is the same all round it, so it has the same values here as in the plane phi.
    """

    @override
    def directions(self, t: Floats) -> Floats:
        upright = super().directions(t)
        directions: Floats = upright * [1, 1, 0] + upright[..., 2:] * heading(self.phi_deg + 90)
        return directions


@dataclass(frozen=True)
class Circle:
    """The directions at a fixed angle from an axis, with t in radians. The default is the horizon."""

    theta_deg: float = 0.0
    phi_deg: float = 0.0
    radius_deg: float = 90.0
    closed: ClassVar[bool] = True

    @cached_property
    def _frame(self) -> Floats:
        """The circle's centre, and its radii at t = 0 and a quarter turn on."""
        theta, radius = math.radians(self.theta_deg), math.radians(self.radius_deg)
        outward = heading(self.phi_deg)
        axis = towards(self.theta_deg, self.phi_deg)
        downhill = math.cos(theta) * outward - math.sin(theta) * BROADSIDE
        radii = math.sin(radius) * np.array([downhill, heading(self.phi_deg + 90)])
        return np.vstack([round(math.cos(radius), 15) * axis, radii])

    def directions(self, t: Floats) -> Floats:
        """Return the unit vectors (... x 3) at these angles round the circle, in radians."""
        centre, first, second = self._frame
        directions: Floats = centre + np.cos(t)[..., None] * first + np.sin(t)[..., None] * second
        return directions

    def coordinate(self, angle_deg: float) -> float:
        """Return t for an angle round the circle, which is that angle in radians."""
        return math.radians(angle_deg)

    def angle_deg(self, t: float) -> float:
        """Return the angle round the circle at t, from 0 up to 360 degrees."""
        return round(math.degrees(t), 6) % 360

    def aperture(self, array: AntennaArray) -> float:
        """Return the array's length in wavelengths as this cut sees it: a lobe is about 1 / aperture wide in t."""
        return array.extent * math.sin(math.radians(self.radius_deg))

    def sample(self, design: Design) -> tuple[Floats, Complexes]:
        """Return even steps of t round the circle, and the array factor at each, phased from the array's centre.

        Round a circle the field has few harmonics (Jacobi-Anger), so a few samples and an FFT give the rest.
        The edges of outward elements' patterns add many more, so theirs is summed at every step.
        """
        lobes = 2 * np.pi * self.aperture(design.array)
        count = max(_FEWEST_SAMPLES, 2 * int(_SAMPLES_A_LOBE * lobes / 2))
        t = np.arange(count) * 2 * np.pi / count
        if design.array.faces_outward:
            return t, design.array_factor(self.directions(t))
        positions = design.array.positions
        centred = Design(AntennaArray(positions - positions.mean(axis=0)), design.weights)
        harmonics = int(lobes / 2 + 10 * lobes ** (1 / 3) + 16)
        known = centred.field(self.directions(np.arange(2 * harmonics) * np.pi / harmonics))
        spectrum = np.insert(np.fft.fft(known, norm="forward"), harmonics, np.zeros(count - known.size))
        return t, np.fft.ifft(spectrum, norm="forward")


Cut: TypeAlias = Elevation | Circle
#: A part of a cut, such as a null's sector.
Arc: TypeAlias = tuple[Cut, Span]


def line_cut(element: Element) -> Elevation:
    """Return the cut in which a line of these elements along x is read."""
    return Horizontal() if radiates_sideways(element) else Elevation()


def sideways_cut(array: AntennaArray) -> Cut | None:
    """Return the cut in which upright dipoles or outward elements radiate: the horizon, or a row's half of it.

    It is None for any other element, and for a line that is not level, whose pattern does not show on the horizon.
    """
    if not radiates_sideways(array.element):
        return None
    if not array.is_collinear:
        return Circle()
    offsets = array.positions - array.positions[0]
    x, y, _ = offsets[np.linalg.norm(offsets, axis=1).argmax()]
    return Horizontal(round(math.degrees(math.atan2(y, x)), 9) % 180) if array.is_flat else None


def arc_of(cut: Cut, centre_deg: float, width_deg: float) -> Arc:
    """Return the cut with the span of t that this range of angles covers."""
    return cut, (cut.coordinate(centre_deg - width_deg / 2), cut.coordinate(centre_deg + width_deg / 2))


@dataclass(frozen=True)
class Beam:
    """Where the beam is meant to be: the cut it is read in, its angle there, and whether it is split."""

    cut: Cut = Elevation()
    angle_deg: float = 0.0
    difference: bool = False
    #: Whether its peak and its sidelobes are sought over the whole sky, and not in the cut alone.
    whole_sky: bool = False
    #: The shape of its top, if it has one. Its angle is then the middle of that.
    shape: Shape | None = None
    #: Whether the beam is the lobe at its angle even if another is higher, as a goal's is.
    is_aimed: bool = False

    @property
    def t(self) -> float:
        """The beam's coordinate in its cut."""
        return self.cut.coordinate(self.angle_deg)

    @cached_property
    def direction(self) -> Floats:
        """The unit vector in which the beam is aimed."""
        return self.cut.directions(np.array(self.t))

    @property
    def is_broadside(self) -> bool:
        """Whether the beam is aimed along z."""
        return self.angle_deg == 0 and not (self.cut.closed or isinstance(self.cut, Horizontal))

    @property
    def split_deg(self) -> float:
        """The azimuth across the array along which a difference pattern changes sign."""
        return self.angle_deg + 90 if self.cut.closed else self.cut.phi_deg

    def across(self, array: AntennaArray) -> Floats:
        """Return each element's place along the azimuth ``split_deg``, in wavelengths. A taper is laid along it too."""
        return array.positions @ heading(self.split_deg)

    def signs(self, array: AntennaArray) -> Floats:
        """For a difference pattern -1 on one half, +1 on the other and 0 on the border; else all 1."""
        if not self.difference:
            return np.ones(len(array))
        signs: Floats = np.sign(np.round(self.across(array), 9))
        return signs

    def excitation(self, array: AntennaArray) -> Complexes:
        """The factor on each weight that steers the beam and, for a difference pattern, splits it."""
        return self.signs(array) * array.steering(self.direction)

    def span(self, centre_deg: float, width_deg: float) -> Span:
        """Return the span of t that this range of angles covers in the beam's cut."""
        return arc_of(self.cut, centre_deg, width_deg)[1]

    def offset_deg(self, angle_deg: float) -> float:
        """How far an angle in the cut is from the beam."""
        return abs((angle_deg - self.angle_deg + 180) % 360 - 180)
