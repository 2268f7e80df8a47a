"""Directions that cover the hemisphere evenly, as a layout's lobes do."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from synth.arrays.directions import from_polar_chart, in_front, in_view
from synth.arrays.fields.gridding import Gridding
from synth.arrays.response import AntennaArray
from synth.schema.types import Bools, Floats, Ints

#: A small array is sampled as if it were this long.
_LEAST_LENGTH = 1
_FEWEST_A_LOBE = 4


@dataclass(frozen=True, eq=False)
class SkyGrid:
    """Even steps of (u, v), or for a layout that is not flat, even steps of angle."""

    array: AntennaArray
    #: The fewest samples that it gives a lobe, along either axis.
    density: float

    @classmethod
    def within(cls, array: AntennaArray, density: float, budget: float) -> "SkyGrid":
        """The grid with this density, or a thinner one to stay near ``budget`` directions, but never under 4 a lobe."""
        affordable = np.sqrt(budget / cls(array, 1)._lobes)
        return cls(array, float(min(max(affordable, _FEWEST_A_LOBE), density)))

    @property
    def count(self) -> float:
        """About how many directions it has."""
        return self._lobes * self.density**2

    @cached_property
    def gridding(self) -> Gridding:
        """The lattice that the weights are laid on. Only a flat layout has one."""
        return Gridding.of(self.array)

    @cached_property
    def _points_a_period(self) -> Ints:
        """How many steps of u and of v make one period of the lattice's array factor."""
        from scipy.fft import next_fast_len

        least = np.ceil(self.density * self._lengths / self.gridding.pitch - 1e-9)
        return np.array([next_fast_len(int(size)) for size in least])

    @property
    def steps(self) -> Floats:
        """The two steps between directions: in u and v for a flat layout, and otherwise in radians."""
        return 1 / (self._points_a_period * self.gridding.pitch if self.array.is_flat else self.density * self._lengths)

    def directions(self) -> Floats:
        """The grid's unit vectors in front of the array, one a row."""
        axes = [step * np.arange(-int(self._radius / step), int(self._radius / step) + 1) for step in self.steps]
        points = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, 2)
        points = points[in_view(points / self._radius)]
        return in_front(points) if self.array.is_flat else from_polar_chart(points / self._radius)

    def holds(self, directions: Floats) -> Bools:
        """Whether each direction is a point of a flat layout's grid."""
        places = directions[:, :2] / self.steps
        is_point: Bools = np.abs(places - np.rint(places)).max(axis=1) < 1e-10
        return is_point

    @property
    def _radius(self) -> float:
        return 1 if self.array.is_flat else np.pi / 2

    @property
    def _lengths(self) -> Floats:
        lengths = np.ptp(self.array.positions[:, :2], axis=0) if self.array.is_flat else np.full(2, self.array.extent)
        sampled: Floats = np.maximum(lengths, _LEAST_LENGTH)
        return sampled

    @property
    def _lobes(self) -> float:
        return float(np.pi * self._radius**2 * self._lengths.prod())
