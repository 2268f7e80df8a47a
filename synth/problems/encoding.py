"""How a point in the unit cube stands for a design. Each control provides one of these."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar, Self, TypeAlias

import numpy as np

from synth.arrays.cuts import Beam
from synth.arrays.design import Design
from synth.arrays.geometry import Geometry, Linear, opposites
from synth.errors import InputError
from synth.optimizers.base import Space
from synth.params import Variant, param
from synth.problems.field import Groups, field_sampler
from synth.types import Floats, Numbers

#: Takes a population to its fields, one row a candidate and one column a direction.
Sampler: TypeAlias = Callable[[Floats], Numbers]


class Encoding(ABC):
    #: Real weights make a pattern that is the same either side of the beam.
    real: ClassVar[bool] = True
    #: Whether the elements stay put, so that a basis can be computed once.
    fixed: bool = True
    space: Space

    def __init__(self, array: Geometry, beam: Beam, symmetric: bool) -> None:
        self.beam, self.element = beam, array.element
        self.positions = array.positions()
        self.groups = Groups.of(self.positions, symmetric)
        #: The design in which every coefficient is 1.
        self.unit = Design(self.positions, beam.excitation(self.positions), self.element)

    @abstractmethod
    def coefficients(self, population: Floats) -> Numbers:
        """The weight of each group of elements, before steering."""

    def widest(self) -> Floats:
        """The positions at their widest, which sets how finely the pattern must be sampled."""
        return self.positions

    def design(self, x: Floats) -> Design:
        return self.design_with(self.coefficients(x[None])[0])

    def design_with(self, coefficients: Numbers) -> Design:
        weights = coefficients[self.groups.of_element] * self.unit.weights
        return Design(self.positions, weights, self.element)

    def reference(self) -> Design:
        """What the array does before any synthesis."""
        return self.unit

    def sampler(self, directions: Floats, precision: type[np.floating]) -> Sampler:
        field_of = field_sampler(self.unit, self.groups, directions, precision, self.real)
        return lambda population: field_of(self.coefficients(population))

    def expect_nulls(self, nulls: list[tuple[Floats, float]]) -> None:  # noqa: B027
        """A chance to make designs with these nulls (directions and a depth in dB) easier to find."""

    def guess(self, taper: Floats) -> Floats:
        """A sensible point to start from, given a good amplitude for each element."""
        return np.full(self.space.size, 0.5)

    def settings(self, x: Floats) -> dict[str, float]:
        """Values worth reporting beside the weights."""
        return {}


class BaseControl(Variant):
    kind: str
    symmetric: bool | None = param(
        None, "Symmetric", "Mirror about the centre, which halves the unknowns.", expert=True
    )
    mirrored_on_a_line: ClassVar[bool] = False
    needs_a_line: ClassVar[str] = ""
    #: The default main-lobe region, in first-null widths of the reference array.
    region_factor: ClassVar[float] = 1.5

    def filled(self, array: Geometry) -> Self:
        """This control with its defaults worked out, or the reason it does not suit the array."""
        line = isinstance(array, Linear)
        if self.needs_a_line and not line:
            raise InputError(f"control.kind '{self.kind}' needs a linear array: {self.needs_a_line}.")
        symmetric = self.mirrored_on_a_line and line if self.symmetric is None else self.symmetric
        if symmetric and opposites(array.positions()) is None:
            raise InputError(
                f"control.symmetric needs an even N on a ring: of {array.n} elements none lies opposite another."
            )
        return self.model_copy(update={"symmetric": symmetric})

    def encoding(self, array: Geometry, beam: Beam) -> Encoding:
        raise NotImplementedError
