"""Position-only synthesis on a line. The aperture and the minimum spacing hold by construction."""

from typing import ClassVar, Literal, Self

import numpy as np

from synth.arrays.cuts import Beam
from synth.arrays.design import Design, row_blocks
from synth.arrays.geometry import Geometry, on_x_axis
from synth.errors import InputError
from synth.optimizers.base import Space
from synth.params import param
from synth.problems.encoding import BaseControl, Encoding, Sampler
from synth.types import Floats, Numbers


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
    mirrored_on_a_line: ClassVar[bool] = True
    needs_a_line: ClassVar[str] = "it slides the elements along one axis"
    region_factor: ClassVar[float] = 1.25

    def filled(self, array: Geometry) -> Self:
        control, gaps = super().filled(array), array.n - 1
        aperture = self.aperture or round(gaps * array.spacing, 9)
        closest = self.min_spacing or max(0.01, round(aperture / gaps / 2, 9))
        if gaps * closest > aperture + 1e-9 or aperture > 5 * gaps:
            raise InputError(
                f"control.aperture is {aperture:g}; {array.n} elements from {closest:g} (control.min_spacing) to "
                f"5 wavelengths apart need {gaps * closest:g} to {5 * gaps}."
            )
        return control.model_copy(update={"aperture": aperture, "min_spacing": closest})

    def encoding(self, array: Geometry, beam: Beam) -> Encoding:
        assert self.aperture
        assert self.min_spacing
        even = array.model_copy(update={"spacing": self.aperture / (array.n - 1)})
        return PositionEncoding(even, beam, bool(self.symmetric), self.min_spacing)


class MovingEncoding(Encoding):
    """Elements on a line that move, so each candidate needs its own phasors."""

    fixed = False

    def places(self, population: Floats) -> Floats:
        """The x of every element, one row a candidate."""
        raise NotImplementedError

    def design(self, x: Floats) -> Design:
        positions = on_x_axis(self.places(x[None])[0])
        weights = self.coefficients(x[None])[0, self.groups.of_element] * self.beam.signs(self.positions)
        return Design(positions, weights * self.beam.steering(positions), self.element)

    def sampler(self, directions: Floats, precision: type[np.floating]) -> Sampler:
        if self.fixed:
            return super().sampler(directions, precision)
        first, mirrored = self.groups.first, self.groups.count < len(self.positions)
        radians = (2 * np.pi * (directions[:, 0] - self.beam.direction[0])).astype(precision)
        gains = self.element.field(directions).astype(precision)
        factors = self.groups.sizes * self.beam.signs(self.positions)[first]

        def field_of(population: Floats) -> Numbers:
            x = self.places(population)[:, first, None].astype(precision)
            weights = (self.coefficients(population) * factors)[:, None].astype(precision)
            parts = []
            for columns in row_blocks(len(radians), x.size):
                phase = x * radians[columns]
                if mirrored:
                    parts.append(weights @ (np.sin(phase) if self.beam.difference else np.cos(phase)))
                else:
                    parts.append(weights @ np.cos(phase) + 1j * (weights @ np.sin(phase)))
            field: Numbers = np.concatenate(parts, axis=2)[:, 0] * gains
            return field

        return field_of


class PositionEncoding(MovingEncoding):
    """Each gap is the minimum spacing plus its gene's share of the room that is left."""

    def __init__(self, array: Geometry, beam: Beam, symmetric: bool, min_spacing: float) -> None:
        super().__init__(array, beam, symmetric)
        gaps = np.arange(array.n - 1)
        self.gene_of_gap = np.minimum(gaps, gaps[::-1]) if symmetric else gaps
        self.min_spacing = min_spacing
        self.slack = max(0.0, (array.n - 1) * (array.spacing - min_spacing))
        self.space = Space(int(self.gene_of_gap.max()) + 1)

    def coefficients(self, population: Floats) -> Numbers:
        return np.ones((len(population), self.groups.count))

    def places(self, population: Floats) -> Floats:
        shares = population[:, self.gene_of_gap] + 1e-12
        gaps = self.min_spacing + self.slack * shares / shares.sum(axis=1, keepdims=True)
        x: Floats = np.full((len(population), len(self.positions)), self.positions[0, 0])
        x[:, 1:] += gaps.cumsum(axis=1)
        x[:, -1] = self.positions[-1, 0]
        return x
