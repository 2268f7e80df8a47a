"""Symmetries of a layout, and the groups of elements that share a weight because of them.

A symmetry is a 3 x 3 matrix. If it takes the layout into itself and each element to one with the same weight,
the array factor is the same in a direction and in that direction's image.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from synth.arrays.design import Design
from synth.arrays.directions import heading
from synth.arrays.response import AntennaArray
from synth.schema.types import Bools, Complexes, Floats, Ints

HALF_TURN = np.diag([-1.0, -1.0, 1.0])
SWAP_X_AND_Y = np.array([[0.0, 1, 0], [1, 0, 0], [0, 0, 1]])
#: The mirrors and turns of a square, the identity first.
SQUARE_SYMMETRIES = [
    np.diag([x, y, 1.0]) @ swap for swap in (np.eye(3), SWAP_X_AND_Y) for x in (1, -1) for y in (1, -1)
]
#: Of a direction's images, the one furthest along this stands for all. It lies in none of the mirror planes.
_LEADING = heading(21.3)


def leads_its_images(directions: Floats, symmetries: Sequence[Floats], slack: float) -> Bools:
    """For each direction, whether it is the one that stands for all its images under these symmetries.

    Within ``slack`` of a mirror plane, the directions on both sides are kept.
    """
    leads = np.ones(len(directions), bool)
    for symmetry in symmetries:
        leads &= directions @ (_LEADING - _LEADING @ symmetry) >= -slack
    return leads


def first_images(array: AntennaArray, symmetries: Sequence[Floats]) -> Ints:
    """For each element, the lowest-numbered one that these symmetries of the array, a whole group, take it to."""
    images = [array.images(symmetry) for symmetry in symmetries]
    first: Ints = np.min([np.arange(len(array)), *(image for image in images if image is not None)], axis=0)
    return first


@dataclass(frozen=True, eq=False)
class Groups:
    """Elements that are each other's images, or each on its own. One coefficient sets a whole group's weights."""

    #: Each element's group, and each group's first element.
    of_element: Ints
    first: Ints

    @classmethod
    def of(cls, array: AntennaArray, symmetric: bool, symmetries: Sequence[Floats] = ()) -> Self:
        """The groups that these symmetries make of the array's elements. ``symmetric`` also joins opposite elements."""
        leaders = first_images(array, symmetries)
        if symmetric and array.opposites is not None:
            leaders = np.minimum(leaders, leaders[array.opposites])
        first = np.flatnonzero(leaders == np.arange(len(array)))
        return cls(first.searchsorted(leaders), first)

    @property
    def count(self) -> int:
        """How many groups there are."""
        return len(self.first)

    @cached_property
    def sizes(self) -> Ints:
        """How many elements each group has."""
        return np.bincount(self.of_element)

    def basis(self, unit: Design, directions: Floats) -> Complexes:
        """The field in each direction (rows) of each group (columns), when it has its weights from ``unit``."""
        fields = unit.array.response(directions) * unit.weights
        if self.count == len(self.of_element):
            return fields
        order = self.of_element.argsort(kind="stable")
        summed: Complexes = np.add.reduceat(fields[:, order], self.sizes.cumsum() - self.sizes, axis=1)
        return summed

    def norms(self, unit: Design) -> Floats:
        """The sum of each group's squared weights in ``unit``."""
        norms: Floats = np.bincount(self.of_element, np.abs(unit.weights) ** 2).astype(float)
        return norms
