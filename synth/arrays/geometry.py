"""Where the elements are. Below this layer an array is only its (x, y) coordinates, in wavelengths."""

from typing import ClassVar, Literal

import numpy as np

from synth.arrays.elements import Element, Isotropic
from synth.params import Variant, choice, param
from synth.types import Floats

MAX_ELEMENTS = 2000
SPACING_LIMITS = (0.05, 5)


class Geometry(Variant):
    kind: str
    n: int = param(20, "Elements", "How many elements there are in all.", (2, MAX_ELEMENTS), usual=(2, 128))
    spacing: float = param(
        0.5,
        "Spacing",
        "The distance between neighbours; on a ring, the perimeter divided by N.",
        SPACING_LIMITS,
        usual=(0.1, 1.5),
        step=0.01,
        unit="λ",
    )
    element: Element = choice(Element, Isotropic(), "Element", expert=True)

    def positions(self) -> Floats:
        raise NotImplementedError


class Linear(Geometry):
    """Equally spaced elements on the x axis."""

    title: ClassVar[str] = "Linear"
    kind: Literal["linear"] = "linear"

    def positions(self) -> Floats:
        return on_x_axis((np.arange(self.n) - (self.n - 1) / 2) * self.spacing)


class Circular(Geometry):
    """A ring in the xy plane."""

    title: ClassVar[str] = "Circular"
    kind: Literal["circular"] = "circular"

    def positions(self) -> Floats:
        return _ellipse(self.n, self.spacing, 0.0)


class Elliptical(Geometry):
    """An ellipse in the xy plane, long along x, with elements at equal steps of the parametric angle."""

    title: ClassVar[str] = "Elliptical"
    kind: Literal["elliptical"] = "elliptical"
    eccentricity: float = param(
        0.6, "Eccentricity", "0 is a circle; towards 1 the ring flattens.", (0, 0.99), step=0.01
    )

    def positions(self) -> Floats:
        return _ellipse(self.n, self.spacing, self.eccentricity)


Array = Linear | Circular | Elliptical


def _ellipse(n: int, spacing: float, eccentricity: float) -> Floats:
    from scipy.special import ellipe  # slow to import, and a line never needs it

    major = n * spacing / (4 * ellipe(eccentricity**2))
    minor = major * np.sqrt(1 - eccentricity**2)
    angle = 2 * np.pi * np.arange(n) / n
    # Rounding makes the elements on an axis lie exactly on it.
    return np.round(np.column_stack([major * np.cos(angle), minor * np.sin(angle)]), 13) + 0.0


def on_x_axis(x: Floats) -> Floats:
    return np.column_stack([x, np.zeros_like(x)])


def heading(phi_deg: float) -> Floats:
    """The unit vector of the plane phi."""
    phi = np.radians(phi_deg)
    return np.round(np.array([np.cos(phi), np.sin(phi)]), 15)


def extent(positions: Floats) -> float:
    """The diameter of a circle that holds the array."""
    return 2 * float(np.linalg.norm(positions - positions.mean(axis=0), axis=1).max())


def is_on_x_axis(positions: Floats) -> bool:
    return bool(np.allclose(positions[:, 1], positions[0, 1], rtol=0, atol=1e-9))


def even_spacing(positions: Floats) -> float | None:
    """The spacing, if these are equally spaced elements in order along x."""
    gaps = np.diff(positions[:, 0])
    if gaps.size and is_on_x_axis(positions) and gaps[0] > 0 and np.ptp(gaps) < 1e-9:
        return float(gaps.mean())
    return None


def opposites(positions: Floats) -> list[int] | None:
    """For each element the one opposite it through the centre, or None if some have no partner."""
    index = np.arange(len(positions))
    for partner in (index[::-1], np.roll(index, len(index) // 2)):
        if np.allclose(positions[partner], -positions, rtol=0, atol=1e-9):
            return [int(i) for i in partner]
    return None
