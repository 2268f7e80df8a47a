"""The hemisphere as a unit disc on which a layout's lobes are evenly wide."""

from dataclasses import dataclass

import numpy as np

from synth.arrays.design import Design
from synth.arrays.directions import from_polar_chart, in_front, to_polar_chart
from synth.arrays.fields.scans import factor_map, factor_on_line
from synth.arrays.response import AntennaArray, row_blocks
from synth.schema.types import Floats


@dataclass(frozen=True)
class Chart:
    """A map between directions and points of the unit disc: (u, v) for a flat layout, else with theta as the radius."""

    array: AntennaArray

    @property
    def lobes(self) -> float:
        """How many lobe widths there are from the centre to the horizon."""
        return self.array.extent * (1 if self.array.is_flat else np.pi / 2)

    def directions(self, points: Floats) -> Floats:
        """Return the unit vectors (... x 3) at these points of the disc (... x 2)."""
        return in_front(points) if self.array.is_flat else from_polar_chart(points)

    def points(self, directions: Floats) -> Floats:
        """Return the points of the disc (... x 2) at these unit vectors (... x 3)."""
        return directions[..., :2] if self.array.is_flat else to_polar_chart(directions)

    def power_on_line(self, design: Design, start: Floats, step: Floats, count: int) -> Floats:
        """Return the pattern's power at the points start + k step, for k from 0 to count - 1."""
        if not self.array.is_flat:
            return design.power(self.directions(start + np.arange(count)[:, None] * step))
        power: Floats = np.abs(factor_on_line(design, start, step, count)) ** 2
        if not design.array.is_isotropic:
            power *= design.array.element.field(in_front(start + np.arange(count)[:, None] * step)) ** 2
        return power

    def level_map(self, design: Design, steps: int) -> Floats:
        """|field| in single precision, on 2 x steps even steps each way, and 0 beyond the horizon."""
        axis, array = np.linspace(-1, 1, 2 * steps + 1), design.array
        level = factor_map(design, steps) if array.is_flat else np.ones((axis.size, axis.size), np.float32)
        for rows in row_blocks(axis.size, axis.size * (4 if array.is_flat else len(array))):
            level[rows] *= (visible := axis[rows, None] ** 2 + axis**2 <= 1 + 1e-12)
            if array.is_flat and array.is_isotropic:
                continue
            points = np.stack(np.meshgrid(axis[rows], axis, indexing="ij"), axis=-1)[visible]
            directions = self.directions(points)
            factors = array.common_field(directions)
            if not array.is_flat:
                terms = array.factor_terms(directions, np.float32)
                factors = factors * np.abs(terms @ design.weights.astype(np.complex64))
            level[rows][visible] *= factors
        return level
