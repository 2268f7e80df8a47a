"""Arrays that fill an area: grids, concentric rings, and the user's own layout."""

import math
from collections.abc import Sequence
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field
from typing_extensions import override

from synth.arrays.directions import heading
from synth.arrays.elements.patterns import Element
from synth.arrays.geometry.base import MAX_ELEMENTS, Geometry, Outline, element_field, spacing_field, spacing_of_at_most
from synth.arrays.response import AntennaArray, in_space
from synth.schema.errors import InputError
from synth.schema.params import Param, param
from synth.schema.text import FieldName, Text
from synth.schema.types import Floats

_MOST_RINGS = 64
#: No coordinate is further from the origin, in wavelengths.
_FURTHEST = 10_000
#: Elements closer than this, in wavelengths, stand in the same place.
_CLOSEST = 1e-3
#: The first null of a uniform aperture times the r.m.s. distance of its elements from a line through its centre:
#: 1 / L times L / sqrt(12) for a rectangle, and 0.61 / R times R / 2 for a disc.
_NULL_TIMES_SPREAD = {"line": 12**-0.5, "rectangle": 12**-0.5, "round": 0.305}


class _Planar(Geometry):
    fills_area: ClassVar[bool] = True

    @override
    def first_null(self, planes_deg: Sequence[float]) -> float:
        positions = self.build().positions
        spread = min(float((positions @ heading(phi)).std()) for phi in planes_deg)
        return _NULL_TIMES_SPREAD[self.aperture_outline()] / max(spread, 1e-3)

    def _check_count(self, count: int) -> None:
        if not 2 <= count <= MAX_ELEMENTS:
            has = {0: "no elements", 1: "only one element"}.get(count, f"{count:,} elements")
            raise InputError(
                Text(
                    "The array has {}; it must have from 2 to {:,}. Change {}.",
                    has,
                    MAX_ELEMENTS,
                    FieldName(self.size_path),
                ),
                code="too_large" if count > MAX_ELEMENTS else "no_elements",
                path=self.size_path,
            )


class Rectangular(_Planar):
    """A grid in the xy plane, numbered along x and then row by row."""

    title: ClassVar[str] = "Rectangular grid"
    size_path: ClassVar[str] = "array.nx"
    kind: Literal["rectangular"] = "rectangular"
    nx: int = param(16, "Elements along x", "How many there are in each row.", (1, MAX_ELEMENTS), usual=(2, 64))
    ny: int = param(16, "Elements along y", "How many rows there are.", (1, MAX_ELEMENTS), usual=(2, 64))
    spacing: float = spacing_field(0.5, "Spacing", "The distance between neighbours in a row.")
    lattice: Literal["square", "triangular"] = param(
        "square",
        "Lattice",
        "A triangular lattice shifts every other row by half a spacing, which holds grating lobes off for longer.",
        options={"square": "Square", "triangular": "Triangular"},
    )
    outline: Literal["rectangle", "circle"] = param(
        "rectangle",
        "Outline",
        "A circle keeps the elements within the largest one that fits the grid, and has lower sidelobes.",
        options={"rectangle": "Rectangle", "circle": "Circle"},
    )
    spacing_y: float | None = spacing_field(
        None, "Row spacing", "The distance between rows. Empty makes the cells square, or the triangles equilateral."
    )
    element: Element = element_field()

    @property
    def row_spacing(self) -> float:
        """The distance between rows in wavelengths: as given, or that of square cells or equilateral triangles."""
        return self.spacing_y or self.spacing * (math.sqrt(3) / 2 if self.lattice == "triangular" else 1)

    @override
    def layout(self) -> Floats:
        # A circle keeps at least three quarters of a square grid, so this refuses nothing that would fit.
        if self.outline == "rectangle" or self.nx * self.ny > 100 * MAX_ELEMENTS:
            self._check_count(self.nx * self.ny)
        row, column = np.divmod(np.arange(self.nx * self.ny), self.nx)
        x, y = column - (self.nx - 1) / 2, row - (self.ny - 1) / 2
        if self.lattice == "triangular":
            # Either way a half turn about the centre takes the lattice into itself.
            x = x + ((row - self.ny // 2) % 2 / 2 if self.ny % 2 else row % 2 / 2 - 0.25)
        positions = np.column_stack([x * self.spacing, y * self.row_spacing, np.zeros(len(x))])
        if self.outline == "circle":
            radius = min(self.nx * self.spacing, self.ny * self.row_spacing) / 2
            positions = positions[np.linalg.norm(positions, axis=1) < radius - 1e-9]
            self._check_count(len(positions))
        centred: Floats = np.round(positions - positions.mean(axis=0).round(12), 13) + 0.0
        return centred

    @override
    def aperture_outline(self) -> Outline:
        return "round" if self.outline == "circle" else "rectangle"

    @override
    def first_null(self, planes_deg: Sequence[float]) -> float:
        if self.outline == "circle":
            return super().first_null(planes_deg)
        sides = np.array([self.nx * self.spacing, self.ny * self.row_spacing, 0])
        return 1 / min(float(np.linalg.norm(sides * heading(phi))) for phi in planes_deg)

    @override
    def shrunk(self, share: float) -> str | None:
        return _smaller_layout(share) if self.spacing_y else spacing_of_at_most(self.spacing * share)


class Concentric(_Planar):
    """A centre element with rings round it, each with its first element at φ = 0."""

    title: ClassVar[str] = "Concentric rings"
    size_path: ClassVar[str] = "array.rings"
    kind: Literal["concentric"] = "concentric"
    rings: int = param(
        9, "Rings", "How many there are, unless their radii or counts are given.", (1, _MOST_RINGS), usual=(1, 20)
    )
    spacing: float = spacing_field(0.5, "Spacing", "The distance between rings, and at least that along each ring.")
    radii: Annotated[
        list[Annotated[float, Field(ge=0, le=_FURTHEST)]],
        Field(max_length=_MOST_RINGS),
        Param(
            "Radii",
            "One for each ring, with commas. Empty puts ring k at k spacings. A radius of 0 stands for the centre.",
            (0, _FURTHEST),
            unit="λ",
            expert=True,
        ),
    ] = []
    counts: Annotated[
        list[Annotated[int, Field(ge=0, le=MAX_ELEMENTS)]],
        Field(max_length=_MOST_RINGS),
        Param(
            "Counts",
            "How many elements each ring has, with commas. Empty is as many as the spacing allows.",
            (0, MAX_ELEMENTS),
            expert=True,
        ),
    ] = []
    element: Element = element_field()

    @override
    def filled(self) -> Self:
        radii, _ = self._rings()
        return self.model_copy(update={"rings": max(sum(radius > 0 for radius in radii), 1)})

    @override
    def layout(self) -> Floats:
        radii, counts = self._rings()
        self._check_count(sum(counts))
        angles = np.concatenate([2 * np.pi * np.arange(count) / max(count, 1) for count in counts])
        positions = np.repeat(radii, counts)[:, None] * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
        _check_apart(positions, "array.radii")
        rounded: Floats = np.round(positions, 13) + 0.0
        return rounded

    @override
    def aperture_outline(self) -> Outline:
        return "round"

    @override
    def shrunk(self, share: float) -> str | None:
        return _smaller_layout(share) if self.radii else spacing_of_at_most(self.spacing * share)

    def _rings(self) -> tuple[list[float], list[int]]:
        """The radii and counts, with the centre as a ring of its own."""
        if self.radii and self.counts and len(self.radii) != len(self.counts):
            message = Text(
                "{array.radii} has {} values and {array.counts} has {}; every ring needs one of each.",
                len(self.radii),
                len(self.counts),
            )
            raise InputError(message, code="wrong_length", path="array.counts")
        radii = self.radii or [self.spacing * ring for ring in range(1, 1 + (len(self.counts) or self.rings))]
        counts = self.counts or [max(math.floor(2 * math.pi * radius / self.spacing), 1) for radius in radii]
        return (radii, counts) if 0 in radii else ([0, *radii], [1, *counts])


Position = Annotated[list[Annotated[float, Field(ge=-_FURTHEST, le=_FURTHEST)]], Field(min_length=2, max_length=3)]


class Custom(_Planar):
    """Elements wherever you put them, flat or not."""

    title: ClassVar[str] = "Your own layout"
    size_path: ClassVar[str] = "array.positions"
    spacing_path: ClassVar[str] = size_path
    kind: Literal["custom"] = "custom"
    positions: Annotated[
        list[Position],
        Field(max_length=MAX_ELEMENTS),
        Param("Positions", "Each element's x and y, and its z if it has one.", (-_FURTHEST, _FURTHEST), unit="λ"),
    ] = []
    element: Element = element_field()

    @override
    def layout(self) -> Floats:
        self._check_count(len(self.positions))
        positions = in_space(self.positions)
        _check_apart(positions, self.size_path)
        return positions

    @override
    def build(self) -> AntennaArray:
        return AntennaArray.centred(self.layout(), self.element)

    @override
    def aperture_outline(self) -> Outline:
        return outline_of(self.build())

    @override
    def principal_planes_deg(self) -> list[float]:
        x, y, _ = self.build().positions.T
        longest = math.degrees(math.atan2(2 * x @ y, x @ x - y @ y)) / 2
        return [round(longest, 9) % 180, round(longest + 90, 9) % 180]

    @override
    def shrunk(self, share: float) -> str | None:
        return _smaller_layout(share)


def outline_of(array: AntennaArray) -> Outline:
    """A layout's outline: "line" if it is collinear, "rectangle" if it fills a grid along x and y, and else "round"."""
    if array.is_collinear:
        return "line"
    columns, rows = (len(np.unique(array.positions[:, axis].round(6))) for axis in (0, 1))
    return "rectangle" if columns * rows == len(array) else "round"


def _smaller_layout(share: float) -> str | None:
    percent = math.floor(100 * share + 1e-9)
    return f"a layout shrunk to {percent} % of its size" if percent else None


def _check_apart(positions: Floats, path: str) -> None:
    from scipy.spatial import KDTree

    distances, neighbours = map(np.asarray, KDTree(positions).query(positions, k=2))
    if (clashes := np.flatnonzero(distances[:, 1] < _CLOSEST)).size:
        first = int(clashes[0])
        other = next(int(index) for index in neighbours[first] if index != first)
        place = ", ".join(f"{value:g}" for value in positions[first, : 3 if positions[:, 2].any() else 2].round(6) + 0)
        raise InputError(
            Text(
                "Elements {} and {} coincide, at ({}). Elements must be at least {:g} λ apart; correct {}.",
                first + 1,
                other + 1,
                place,
                _CLOSEST,
                FieldName(path),
            ),
            code="coincident",
            path=path,
        )
