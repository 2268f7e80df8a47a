"""Thinning: each element is on or off, and the share that is on stays within a range."""

import math
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field
from typing_extensions import override

from synth.arrays.geometry.base import Geometry
from synth.metrics.cuts import Beam
from synth.optimizers.base import Space
from synth.problems.controls.encoding import BaseControl, Encoding
from synth.problems.goal import Goal
from synth.schema.errors import InputError
from synth.schema.params import Param
from synth.schema.text import Text
from synth.schema.types import Floats, Numbers


class Thinning(BaseControl):
    """Switch elements on or off; those that are on have equal amplitudes."""

    title: ClassVar[str] = "Thinning"
    kind: Literal["thinning"] = "thinning"
    fill: Annotated[
        list[Annotated[float, Field(ge=0, le=1)]],
        Field(min_length=2, max_length=2),
        Param(
            "Fill",
            "The lowest and highest share of elements switched on, such as 0.45, 0.55.",
            (0, 1),
            step=0.01,
            ends=("Lowest", "Highest"),
        ),
    ] = [0.3, 1.0]
    prefers_symmetry: ClassVar[bool] = True
    region_factor: ClassVar[float] = 1.4

    @override
    def filled(self, geometry: Geometry) -> Self:
        control = super().filled(geometry)
        if not control.counts(geometry.count):
            even = ", even for a symmetric array," if control.symmetric and geometry.count % 2 == 0 else ""
            raise InputError(
                Text(
                    "{control.fill} is {:g} to {:g}; it must run from low to high and allow a whole number of the {} "
                    "elements{} of at least 2.",
                    self.fill[0],
                    self.fill[1],
                    geometry.count,
                    even,
                ),
                code="no_count",
                path="control.fill",
            )
        return control

    def counts(self, n: int) -> list[int]:
        """Return, in rising order, each number of the n elements that may be on."""
        counts = range(max(2, math.ceil(self.fill[0] * n - 1e-9)), math.floor(self.fill[1] * n + 1e-9) + 1)
        return [count for count in counts if not (self.symmetric and n % 2 == 0 and count % 2)]

    @override
    def encoding(self, geometry: Geometry, goal: Goal) -> Encoding:
        return ThinningEncoding(geometry, goal.beam(), bool(self.symmetric), self.counts(geometry.count))


class ThinningEncoding(Encoding):
    """A gene above one half is on. If too many or too few are, the highest genes win."""

    def __init__(self, geometry: Geometry, beam: Beam, symmetric: bool, counts: list[int]) -> None:
        super().__init__(geometry, beam, symmetric)
        self.space = Space(self.groups.count, binary=True)
        self.fewest, self.most = counts[0], counts[-1]
        self.makes_reference = self.most == geometry.count
        self._sizes = self.groups.sizes
        self._has_centre = symmetric and geometry.count % 2 == 1
        # Bits tie, and breaking ties by index would always strip the same end of the array.
        self._tie_break = 1e-9 * (np.arange(self.groups.count) * (math.sqrt(5) - 1) / 2 % 1)

    @override
    def coefficients(self, population: Floats) -> Numbers:
        on = population > 0.5
        counts = on @ self._sizes
        stray = np.flatnonzero((counts < self.fewest) | (counts > self.most))
        if stray.size:
            wanted = counts[stray].clip(self.fewest, self.most)
            genes = population[stray] + self._tie_break
            if self._has_centre:
                # Only the centre element can make a count odd.
                genes[:, self._sizes.argmin()] = np.where(wanted % 2, 2, -1)
            order = np.argsort(-genes, axis=1)
            on[stray[:, None], order] = self._sizes[order].cumsum(axis=1) <= wanted[:, None]
        return on.astype(float)

    @override
    def lone_elements(self, population: Floats) -> Numbers | None:
        # A difference pattern switches off the elements on its border, whatever their genes say.
        fed = self.groups.norms(self.unit).round()
        return self.coefficients(population) @ fed < 2 if (fed < self._sizes).any() else None
