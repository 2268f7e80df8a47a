"""Position-only synthesis on a line. The aperture and the minimum spacing hold by construction."""

from typing import ClassVar, Literal, Self

import numpy as np
from typing_extensions import override

from synth.arrays.design import Design
from synth.arrays.fields.sampler import Precision, Sampler, sliding_fields
from synth.arrays.fields.sky_grid import SkyGrid
from synth.arrays.geometry.base import Geometry, Linear, on_x_axis
from synth.arrays.response import AntennaArray
from synth.metrics.cuts import Beam
from synth.optimizers.base import Space
from synth.problems.controls.encoding import BaseControl, Encoding
from synth.problems.goal import Goal
from synth.schema.errors import InputError
from synth.schema.params import param
from synth.schema.text import Text
from synth.schema.types import Floats, Numbers


class Position(BaseControl):
    """Move the inner elements along the line; all amplitudes stay equal."""

    title: ClassVar[str] = "Position only"
    kind: Literal["position"] = "position"
    aperture: float | None = param(
        None,
        "Aperture",
        "The distance between the end elements. Empty is (N − 1) times the spacing.",
        (0.05, 10000),
        usual=(1, 64),
        step=0.1,
        unit="λ",
    )
    min_spacing: float | None = param(
        None,
        "Minimum spacing",
        "No two elements come closer than this. Empty is half the mean spacing.",
        (0.01, 5),
        usual=(0.1, 1),
        step=0.01,
        unit="λ",
    )
    prefers_symmetry: ClassVar[bool] = True
    region_factor: ClassVar[float] = 1.25

    @override
    def filled(self, geometry: Geometry) -> Self:
        assert isinstance(geometry, Linear)
        control, gaps = super().filled(geometry), geometry.count - 1
        aperture = self.aperture or round(gaps * geometry.spacing, 9)
        closest = self.min_spacing or max(0.01, round(aperture / gaps / 2, 9))
        if gaps * closest > aperture + 1e-9 or aperture > 5 * gaps:
            raise InputError(
                Text(
                    "{control.aperture} is {:g}; {} elements from {:g} ({control.min_spacing}) to 5 wavelengths apart "
                    "need {:g} to {}.",
                    aperture,
                    geometry.count,
                    closest,
                    gaps * closest,
                    5 * gaps,
                ),
                code="out_of_range",
                path="control.aperture",
            )
        return control.model_copy(update={"aperture": aperture, "min_spacing": closest})

    @override
    def encoding(self, geometry: Geometry, goal: Goal) -> Encoding:
        assert self.aperture
        assert self.min_spacing
        assert isinstance(geometry, Linear)
        even = geometry.model_copy(update={"spacing": self.aperture / (geometry.count - 1)})
        return PositionEncoding(even, goal.beam(), bool(self.symmetric), self.min_spacing)


class MovingEncoding(Encoding):
    """Elements on a line that move, so each candidate needs its own phasors."""

    fixed = False

    def places(self, population: Floats) -> Floats:
        """Return the x of every element in wavelengths: candidates x elements."""
        raise NotImplementedError

    @override
    def design(self, x: Floats) -> Design:
        array = AntennaArray(on_x_axis(self.places(x[None])[0]), self.array.element)
        weights = self.coefficients(x[None])[0, self.groups.of_element] * self.beam.signs(self.array)
        return Design(array, weights * array.steering(self.beam.direction))

    @override
    def sampler(self, directions: Floats, precision: Precision, grid: SkyGrid | None = None) -> Sampler:
        if self.fixed:
            return super().sampler(directions, precision)
        first = self.groups.first
        offsets = (directions[:, 0] - self.beam.direction[0]).astype(precision)
        gains = self.array.common_field(directions).astype(precision)[:, None]
        factors = self.groups.sizes * self.beam.signs(self.array)[first]
        parity = (-1 if self.beam.difference else 1) if self.symmetric else 0

        def field_of(population: Floats) -> Numbers:
            weights = self.coefficients(population) * factors
            return sliding_fields(self.places(population)[:, first], weights, offsets, parity) * gains

        return field_of


class PositionEncoding(MovingEncoding):
    """Each gap is the minimum spacing plus its gene's share of the room that is left."""

    smooth = True

    def __init__(self, geometry: Linear, beam: Beam, symmetric: bool, min_spacing: float) -> None:
        super().__init__(geometry, beam, symmetric)
        gaps = np.arange(geometry.count - 1)
        self.gene_of_gap = np.minimum(gaps, gaps[::-1]) if symmetric else gaps
        self.min_spacing = min_spacing
        self.slack = max(0.0, (geometry.count - 1) * (geometry.spacing - min_spacing))
        self.space = Space(int(self.gene_of_gap.max()) + 1)

    @override
    def coefficients(self, population: Floats) -> Numbers:
        return np.ones((len(population), self.groups.count))

    @override
    def places(self, population: Floats) -> Floats:
        shares = population[:, self.gene_of_gap] + 1e-12
        gaps = self.min_spacing + self.slack * shares / shares.sum(axis=1, keepdims=True)
        x: Floats = np.full((len(population), len(self.array)), self.array.positions[0, 0])
        x[:, 1:] += gaps.cumsum(axis=1)
        x[:, -1] = self.array.positions[-1, 0]
        return x
