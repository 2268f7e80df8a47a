"""What every kind of array declares, and the kinds whose elements follow one another: lines and rings."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self, TypeAlias

import numpy as np
from typing_extensions import override

from synth.arrays.directions import heading
from synth.arrays.elements.patterns import Element, Isotropic, is_coupled
from synth.arrays.response import AntennaArray
from synth.schema.params import Variant, choice, param
from synth.schema.types import Floats

MAX_ELEMENTS = 4096
_MOST_IN_A_CHAIN = 2000
SPACING_LIMITS = (0.05, 5)
#: A ring of radius R has the pattern J0(2 pi R sin(theta)), and this is the first zero of J0.
_FIRST_ZERO_OF_J0 = 2.405

#: The shape that a taper is laid over. On a ring, as on a line, it runs along one axis.
Outline: TypeAlias = Literal["line", "rectangle", "round"]


def element_field() -> Any:
    """The ``element`` field, which every kind of array declares."""
    return choice(Element, Isotropic(), "Element", expert=True)


def spacing_field(default: float | None, label: str, help: str) -> Any:
    """A field for a distance in wavelengths. One whose default is automatic is an expert's control."""
    return param(default, label, help, SPACING_LIMITS, usual=(0.1, 1.5), step=0.01, unit="λ", expert=default is None)


def spacing_of_at_most(spacing: float) -> str | None:
    """Words that advise this spacing or less, rounded down to 0.01 λ, or None if that is below the limit."""
    rounded = math.floor(100 * spacing + 1e-9) / 100
    return f"a spacing of {rounded:g} λ or less" if rounded >= SPACING_LIMITS[0] else None


class Geometry(Variant):
    """The base of every kind of array that a spec can name: its parameters, and the positions that they give."""

    kind: str
    if TYPE_CHECKING:
        # Each kind declares it, after the fields that matter more.
        element: Element

    #: Whether the pattern differs from one plane phi to the next, so that a goal must say where it holds.
    has_planes: ClassVar[bool] = True
    #: Whether the elements fill an area, so that the whole sky matters unless the goal says otherwise.
    fills_area: ClassVar[bool] = False
    #: Whether the elements stand in one row, along which they can slide and be phased for end-fire.
    is_one_row: ClassVar[bool] = False
    #: Whether real weights are mirrored about the centre unless the spec says otherwise.
    mirrored_by_default: ClassVar[bool] = False
    #: The field that a refusal names when there are too many elements, or too few.
    size_path: ClassVar[str] = "array.n"
    #: The same when they are too far apart.
    spacing_path: ClassVar[str] = "array.spacing"

    @property
    def count(self) -> int:
        """How many elements there are."""
        return len(self.layout())

    @property
    def is_coupled(self) -> bool:
        """Whether the elements are dipoles with mutual coupling switched on."""
        return is_coupled(self.element)

    def filled(self) -> Self:
        """This array with its defaults worked out."""
        return self

    def build(self) -> AntennaArray:
        """The array with these positions and this element, from which fields are computed."""
        return AntennaArray(self.layout(), self.element)

    def layout(self) -> Floats:
        """The positions, N x 3, in wavelengths. Numbers that make no array raise InputError."""
        raise NotImplementedError

    def first_null(self, planes_deg: Sequence[float]) -> float:
        """How far the first null of equal weights is from the beam, in u, in the broadest of these planes."""
        raise NotImplementedError

    def principal_planes_deg(self) -> list[float]:
        """The planes phi in which the beam is narrowest and broadest."""
        return [0.0, 90.0]

    def aperture_outline(self) -> Outline:
        """The shape that a taper is laid over."""
        return "line"

    def shrunk(self, share: float) -> str | None:
        """How to make every distance at most this share of what it is, in words, or None if that is too small."""
        raise NotImplementedError


class Chain(Geometry):
    """``n`` elements that follow one another along a line or round a ring."""

    n: int = param(20, "Elements", "How many elements there are in all.", (2, _MOST_IN_A_CHAIN), usual=(2, 128))
    spacing: float = spacing_field(
        0.5, "Spacing", "The distance between neighbours; on a ring, the perimeter divided by N."
    )
    element: Element = element_field()

    @property
    @override
    def count(self) -> int:
        return self.n

    @override
    def shrunk(self, share: float) -> str | None:
        return spacing_of_at_most(self.spacing * share)


class Linear(Chain):
    """Equally spaced elements on the x axis."""

    title: ClassVar[str] = "Linear"
    kind: Literal["linear"] = "linear"
    has_planes: ClassVar[bool] = False
    is_one_row: ClassVar[bool] = True
    mirrored_by_default: ClassVar[bool] = True

    @override
    def layout(self) -> Floats:
        return on_x_axis((np.arange(self.n) - (self.n - 1) / 2) * self.spacing)

    @override
    def first_null(self, planes_deg: Sequence[float]) -> float:
        return 1 / (self.n * self.spacing)


class _Ring(Chain):
    @override
    def first_null(self, planes_deg: Sequence[float]) -> float:
        positions = self.layout()
        radius = min(float(np.abs(positions @ heading(phi)).max()) for phi in planes_deg)
        return _FIRST_ZERO_OF_J0 / (2 * np.pi * max(radius, 1e-3))


class Circular(_Ring):
    """A ring in the xy plane."""

    title: ClassVar[str] = "Circular"
    kind: Literal["circular"] = "circular"

    @override
    def layout(self) -> Floats:
        return _ellipse(self.n, self.spacing, 0.0)


class Elliptical(_Ring):
    """An ellipse in the xy plane, long along x, with elements at equal steps of the parametric angle."""

    title: ClassVar[str] = "Elliptical"
    kind: Literal["elliptical"] = "elliptical"
    eccentricity: float = param(
        0.6, "Eccentricity", "0 is a circle; towards 1 the ring flattens.", (0, 0.99), step=0.01
    )

    @override
    def layout(self) -> Floats:
        return _ellipse(self.n, self.spacing, self.eccentricity)


def _ellipse(n: int, spacing: float, eccentricity: float) -> Floats:
    """N x 3 positions on an ellipse whose perimeter is n spacings.

    The perimeter is 4 a E(e²), with E the complete elliptic integral of the second kind.
    """
    from scipy.special import ellipe  # slow to import, and a line never needs it

    major = n * spacing / (4 * ellipe(eccentricity**2))
    minor = major * np.sqrt(1 - eccentricity**2)
    angle = 2 * np.pi * np.arange(n) / n
    # Rounding makes the elements on an axis lie exactly on it.
    return np.round(np.column_stack([major * np.cos(angle), minor * np.sin(angle), np.zeros(n)]), 13) + 0.0


def on_x_axis(x: Floats) -> Floats:
    """The N x 3 positions that have these x, with y and z both 0."""
    positions = np.zeros((len(x), 3))
    positions[:, 0] = x
    return positions
