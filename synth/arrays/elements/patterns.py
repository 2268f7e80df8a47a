"""Element patterns.

``field`` is the amplitude in each direction. ``mutual_power`` is the mean over the sphere of
field² cos(2 pi offset . direction), so that the power an array radiates is a finite sum over its pairs.
A table has no such closed form. An element that faces outward is described as if it faced up, and the array turns it.
"""

from collections.abc import Iterator
from functools import cache, cached_property
from typing import Annotated, Any, ClassVar, Literal, Self, TypeGuard

import numpy as np
from numpy.polynomial import legendre
from pydantic import Discriminator, Field, Tag, model_validator

from synth.arrays.elements.gain_table import GainTable, fault_in
from synth.schema.errors import InputError
from synth.schema.params import Param, Variant, param
from synth.schema.text import Text
from synth.schema.types import Floats

#: Past this order, the Legendre coefficients of a dipole's power pattern are below 1e-10.
_HIGHEST_ORDER = 12
#: A direction this little below the horizon is on it, but for rounding.
_ON_HORIZON = 1e-12
#: Beyond the last theta of its table, an outward element fades to silence over this many degrees. A sudden end would
#: put a step in the array's pattern wherever one element drops out of it.
OUTWARD_FADE_DEG = 10.0


def _facing_field() -> Any:
    return param(
        "up",
        "Facing",
        "Outward turns each element to look away from the z axis, as on a real ring or cylinder.",
        options={"up": "Up (+z)", "outward": "Outward"},
    )


class Isotropic(Variant):
    """Radiates equally in all directions, so the pattern is the array factor."""

    title: ClassVar[str] = "Isotropic"
    kind: Literal["isotropic"] = "isotropic"
    baffled: bool = param(
        False,
        "Baffled",
        "Silent behind the array, as over a large ground plane. That doubles a flat array's directivity.",
    )

    def field(self, directions: Floats) -> Floats:
        """1 in each direction, but 0 behind a baffle. Directions of shape (..., 3) give shape (...)."""
        if self.baffled:
            return np.asarray(directions[..., 2] >= -_ON_HORIZON, float)
        return np.ones(directions.shape[:-1])

    def mutual_power(self, offsets: Floats) -> Floats:
        """sin(2 pi r) / (2 pi r) for each offset of length r wavelengths. Shape (..., 3) gives shape (...).

        A baffle halves that, for offsets in the xy plane.
        """
        power: Floats = np.sinc(2 * _lengths(offsets)) / (2 if self.baffled else 1)
        return power


class Cosine(Variant):
    """A field of cos(θ) to a power in front of the array and none behind it, much like a patch."""

    title: ClassVar[str] = "Cosine"
    kind: Literal["cosine"] = "cosine"
    power: float = param(1.0, "Cosine power", "The exponent of the field pattern.", (0.1, 10), usual=(0.5, 4), step=0.1)
    facing: Literal["up", "outward"] = _facing_field()

    def field(self, directions: Floats) -> Floats:
        """cos(theta) to the power in each direction in front of the array, and 0 behind it."""
        field: Floats = np.maximum(directions[..., 2], 0) ** self.power
        return field

    def mutual_power(self, offsets: Floats) -> Floats:
        """The mutual power at each offset in the xy plane, in wavelengths, by Sonine's first finite integral."""
        from scipy.special import hyp0f1

        series: Floats = hyp0f1(self.power + 1.5, -(np.pi**2) * (offsets**2).sum(axis=-1))
        return series / (4 * self.power + 2)


class Dipole(Variant):
    """A half-wave dipole, lying in the array's plane or standing upright."""

    title: ClassVar[str] = "Half-wave dipole"
    kind: Literal["dipole"] = "dipole"
    axis: Literal["x", "y", "z"] = param(
        "x",
        "Dipole axis",
        "On a line, x puts the dipoles end to end and y side by side. Upright ones radiate in the horizontal plane.",
        options={"x": "Along x", "y": "Along y", "z": "Upright (z)"},
    )
    coupled: bool = param(
        False, "Mutual coupling", "Each dipole induces currents in the others. The weights are then source voltages."
    )

    def field(self, directions: Floats) -> Floats:
        """cos(pi c / 2) / sqrt(1 - c²) in each direction, with c its cosine to the axis (Balanis, chapter 4)."""
        return _dipole_field(directions[..., "xyz".index(self.axis)])

    def mutual_power(self, offsets: Floats) -> Floats:
        """The mutual power at each offset, in wavelengths.

        It is a series, since each Legendre term of the power pattern integrates to a spherical Bessel function.
        """
        distance = _lengths(offsets)
        cosine = offsets[..., "xyz".index(self.axis)] / np.maximum(distance, 1e-300)
        total, before, polynomial = np.zeros_like(distance), np.zeros_like(distance), np.ones_like(distance)
        for order, bessel in enumerate(_spherical_bessels(2 * np.pi * distance)):
            if order % 2 == 0:
                total += (-1) ** (order // 2) * _dipole_series()[order // 2] * bessel * polynomial
            # Bonnet's recurrence for the next Legendre polynomial.
            before, polynomial = polynomial, ((2 * order + 1) * cosine * polynomial - order * before) / (order + 1)
        return total


def _gain_or_row(value: object) -> str:
    return "row" if isinstance(value, list) else "gain"


_Gain = Annotated[float, Field(ge=-1000, le=1000)]
MOST_THETAS, MOST_PHIS = 1801, 721


class Table(Variant):
    """Your own pattern, from a table of gains. Beyond its last θ the element is silent."""

    title: ClassVar[str] = "Your own pattern"
    kind: Literal["table"] = "table"
    theta_deg: Annotated[
        list[Annotated[float, Field(ge=0, le=180)]],
        Field(max_length=MOST_THETAS),
        Param("Angles θ", "From 0 at broadside, rising to 90° or further.", (0, 180), unit="°"),
    ] = []
    phi_deg: Annotated[
        list[Annotated[float, Field(ge=-360, le=360)]],
        Field(max_length=MOST_PHIS),
        Param("Planes φ", "Rising. With none, the pattern is the same in every plane.", (-360, 360), unit="°"),
    ] = []
    gain_db: Annotated[
        list[
            Annotated[Annotated[_Gain, Tag("gain")] | Annotated[list[_Gain], Tag("row")], Discriminator(_gain_or_row)]
        ],
        Field(max_length=MOST_THETAS),
        Param("Gains", "One for each θ; with planes, one such row for each φ.", (-1000, 1000), unit="dB"),
    ] = []
    facing: Literal["up", "outward"] = _facing_field()

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if fault := fault_in(self.theta_deg, self.phi_deg, self.gain_db):
            raise InputError(Text("The element's table {}.", fault))
        return self

    @property
    def count(self) -> int:
        """How many gains the table holds."""
        return len(self.theta_deg) * (len(self.phi_deg) or 1)

    @cached_property
    def table(self) -> GainTable:
        """The gains, made ready for interpolation."""
        return GainTable.of(self.theta_deg, self.phi_deg, self.gain_db)

    def field(self, directions: Floats) -> Floats:
        """The interpolated amplitude in each direction, which is 1 at the highest gain."""
        return self.table.field(directions, OUTWARD_FADE_DEG if self.facing == "outward" else 0)


Element = Isotropic | Cosine | Dipole | Table


def is_coupled(element: object) -> TypeGuard[Dipole]:
    """Whether the element is a dipole with mutual coupling switched on."""
    return isinstance(element, Dipole) and element.coupled


def faces_outward(element: Element) -> bool:
    """Whether the element looks away from the z axis, so that each one of an array has a pattern of its own."""
    return isinstance(element, Cosine | Table) and element.facing == "outward"


def radiates_sideways(element: Element) -> bool:
    """Whether the element is made to radiate along the horizon, and not towards +z."""
    return faces_outward(element) or (isinstance(element, Dipole) and element.axis == "z")


def _lengths(offsets: Floats) -> Floats:
    lengths: Floats = np.sqrt(np.einsum("...i,...i", offsets, offsets))
    return lengths


def _dipole_field(cosine: Floats) -> Floats:
    """cos(pi c / 2) / sqrt(1 - c²) (Balanis, chapter 4), written so that it stays finite on the axis."""
    gap = np.maximum(1 - np.abs(cosine), 0)
    field: Floats = np.pi / 2 * np.sinc(gap / 2) * np.sqrt(gap / (2 - gap))
    return field


def _spherical_bessels(x: Floats) -> Iterator[Floats]:
    """The spherical Bessel functions of x, order by order from 0.

    The recurrence is far faster than SciPy, but stable only where x is above the order.
    """
    from scipy.special import spherical_jn

    near, inverse = x < _HIGHEST_ORDER, 1 / np.maximum(x, _HIGHEST_ORDER)
    before, bessel = np.cos(x) * inverse, np.sin(x) * inverse
    for order in range(_HIGHEST_ORDER + 1):
        bessel[near] = spherical_jn(order, x[near])
        yield bessel
        before, bessel = bessel, (2 * order + 1) * inverse * bessel - before


@cache
def _dipole_series() -> Floats:
    """The even Legendre coefficients of the power pattern."""
    nodes, _ = legendre.leggauss(32)
    series: Floats = legendre.legfit(nodes, _dipole_field(nodes) ** 2, _HIGHEST_ORDER)
    return series[::2]
