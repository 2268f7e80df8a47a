"""Cuts: paths over the sky along which a pattern is read, each with its own coordinate t."""

from dataclasses import dataclass
from typing import ClassVar, TypeAlias

import numpy as np

from synth.arrays.design import Design, phasors
from synth.arrays.geometry import extent, heading
from synth.types import Complexes, Floats

Span: TypeAlias = tuple[float, float]

_FEWEST_SAMPLES = 2048
_SAMPLES_A_LOBE = 32


@dataclass(frozen=True)
class Elevation:
    """The plane phi. Its coordinate is sin(theta), in which the lobes are evenly wide."""

    phi_deg: float = 0.0
    closed: ClassVar[bool] = False

    def directions(self, t: Floats) -> Floats:
        return t[..., None] * heading(self.phi_deg)

    def coordinate(self, angle_deg: float) -> float:
        return float(np.sin(np.radians(min(max(angle_deg, -90), 90))))

    def angle_deg(self, t: float) -> float:
        return float(np.degrees(np.arcsin(min(max(t, -1), 1))))

    def aperture(self, positions: Floats) -> float:
        """The array's length as this cut sees it: a lobe is about 1 / aperture wide in t."""
        return float(np.ptp(positions @ heading(self.phi_deg)))

    def sample(self, design: Design) -> tuple[Floats, Complexes]:
        steps = max(_FEWEST_SAMPLES, 2 * int(_SAMPLES_A_LOBE * self.aperture(design.positions)))
        along = heading(self.phi_deg)
        return np.linspace(-1, 1, steps + 1), design.array_factor_along(-along, along * 2 / steps, steps + 1)


@dataclass(frozen=True)
class Circle:
    """The directions at a fixed angle from an axis, with t in radians. The default is the array's plane."""

    theta_deg: float = 0.0
    phi_deg: float = 0.0
    radius_deg: float = 90.0
    closed: ClassVar[bool] = True

    def directions(self, t: Floats) -> Floats:
        theta, radius = np.radians([self.theta_deg, self.radius_deg])
        along = np.sin(theta) * np.cos(radius) + np.cos(theta) * np.sin(radius) * np.cos(t)
        across = np.sin(radius) * np.sin(t)
        directions: Floats = along[..., None] * heading(self.phi_deg)
        directions += across[..., None] * heading(self.phi_deg + 90)
        return directions

    def coordinate(self, angle_deg: float) -> float:
        return float(np.radians(angle_deg))

    def angle_deg(self, t: float) -> float:
        return float(np.round(np.degrees(t), 6) % 360)

    def aperture(self, positions: Floats) -> float:
        return extent(positions) * float(np.sin(np.radians(self.radius_deg)))

    def sample(self, design: Design) -> tuple[Floats, Complexes]:
        """Round a circle the field has few harmonics, so a few samples and an FFT give all the rest."""
        centred = Design(design.positions - design.positions.mean(axis=0), design.weights)
        lobes = 2 * np.pi * self.aperture(design.positions)
        harmonics = int(lobes / 2 + 10 * lobes ** (1 / 3) + 16)
        known = centred.array_factor(self.directions(np.arange(2 * harmonics) * np.pi / harmonics))
        count = max(_FEWEST_SAMPLES, 2 * int(_SAMPLES_A_LOBE * lobes / 2))
        spectrum = np.insert(np.fft.fft(known, norm="forward"), harmonics, np.zeros(count - known.size))
        return np.arange(count) * 2 * np.pi / count, np.fft.ifft(spectrum, norm="forward")


Cut: TypeAlias = Elevation | Circle


@dataclass(frozen=True)
class Beam:
    """Where the beam is meant to be: the cut it is read in, its angle there, and whether it is split."""

    cut: Cut = Elevation()
    angle_deg: float = 0.0
    difference: bool = False

    @property
    def t(self) -> float:
        return self.cut.coordinate(self.angle_deg)

    @property
    def direction(self) -> Floats:
        return self.cut.directions(np.array(self.t))

    @property
    def split(self) -> Floats:
        """The direction across the array in which a difference pattern changes sign."""
        return heading(self.angle_deg + 90 if self.cut.closed else self.cut.phi_deg)

    def signs(self, positions: Floats) -> Floats:
        """For a difference pattern -1 on one half, +1 on the other and 0 on the border; else all 1."""
        if not self.difference:
            return np.ones(len(positions))
        signs: Floats = np.sign(np.round(positions @ self.split, 9))
        return signs

    def steering(self, positions: Floats) -> Complexes:
        return phasors(-(positions @ self.direction))

    def excitation(self, positions: Floats) -> Complexes:
        """The factor on each weight that steers the beam and, for a difference pattern, splits it."""
        return self.signs(positions) * self.steering(positions)

    def span(self, centre_deg: float, width_deg: float) -> Span:
        return self.cut.coordinate(centre_deg - width_deg / 2), self.cut.coordinate(centre_deg + width_deg / 2)

    def offset_deg(self, angle_deg: float) -> float:
        """How far an angle in the cut is from the beam."""
        return abs((angle_deg - self.angle_deg + 180) % 360 - 180)
