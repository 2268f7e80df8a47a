"""The base classes of a control, and of its encoding: how a point in the unit cube stands for a design."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from synth.arrays.design import Design
from synth.arrays.fields.sampler import Precision, Sampler, fixed_sampler
from synth.arrays.fields.sky_grid import SkyGrid
from synth.arrays.geometry.base import Geometry
from synth.arrays.geometry.symmetry import Groups
from synth.arrays.response import AntennaArray
from synth.metrics.cuts import Beam
from synth.metrics.lobes import find_main_lobe
from synth.metrics.trace import Trace
from synth.optimizers.base import Space
from synth.problems.goal import Goal
from synth.schema.errors import InputError
from synth.schema.params import Variant, param
from synth.schema.text import Text
from synth.schema.types import Floats, Numbers

#: A first null lies from 1.1 to 1.5 half-power widths from the beam, the further for a deep taper.
_MOST_REACH_IN_WIDTHS = 1.5


class Encoding(ABC):
    """Turns genes into designs. Elements that mirror each other form a group, which has one coefficient."""

    #: Whether the weights are real before steering, and whether they may then be negative.
    real: ClassVar[bool] = True
    signed: bool = False
    #: Whether the coefficients are the unknowns themselves, so that the field is linear in them.
    linear: ClassVar[bool] = False
    #: Whether small changes of the genes make small changes of the pattern, with no weights that vanish.
    smooth: ClassVar[bool] = False
    #: Whether, if it is symmetric, the elements that any symmetry of the problem takes into each other share a gene.
    shares_genes: ClassVar[bool] = False
    #: Whether the elements stay put, so that a basis can be computed once.
    fixed: bool = True
    #: Whether the reference design is among those that this control can make.
    makes_reference: bool = True
    #: The least taper efficiency that a design may have, where weights could go superdirective.
    min_efficiency: float | None = None
    #: What a reader of a search's result should know about its genes.
    note: str = ""
    space: Space

    def __init__(self, geometry: Geometry, beam: Beam, symmetric: bool, symmetries: Sequence[Floats] = ()) -> None:
        """``symmetric`` gives opposite elements the same coefficient, and the ``symmetries`` their other images."""
        self.geometry, self.array, self.beam, self.symmetric = geometry, geometry.build(), beam, symmetric
        self.symmetries, self.groups = symmetries, Groups.of(self.array, symmetric, symmetries)
        #: The design in which every coefficient is 1.
        self.unit = Design(self.array, beam.excitation(self.array))

    def sharing(self, symmetries: Sequence[Floats]) -> Self:
        """Return this encoding with one gene for each element and all its images. It is for one that shares genes."""
        return type(self)(self.geometry, self.beam, self.symmetric, symmetries)

    @property
    def is_cophasal(self) -> bool:
        """Whether the currents are real too, in like elements. Then the array factor is even about the aim."""
        return self.real and self.array.has_alike_responses

    @abstractmethod
    def coefficients(self, population: Floats) -> Numbers:
        """Return the weight of each group before steering: candidates x groups, from candidates x genes."""

    def magnitudes(self, population: Floats) -> Floats:
        """Return the size of each of the ``coefficients``."""
        sizes: Floats = np.abs(self.coefficients(population))
        return sizes

    def widest(self) -> AntennaArray:
        """The array at its widest, which sets how finely the pattern must be sampled."""
        return self.array

    def design(self, x: Floats) -> Design:
        """Return the design that one row of genes stands for."""
        return self.design_with(self.coefficients(x[None])[0])

    def design_with(self, coefficients: Numbers) -> Design:
        """Return the design that has these coefficients, one a group, with the steering applied."""
        return Design(self.array, coefficients[self.groups.of_element] * self.unit.weights)

    def reference(self) -> Design:
        """Return the design before synthesis, which by default has equal amplitudes."""
        return self.unit

    def first_null(self, planes_deg: list[float]) -> float:
        """Return the distance in u from the beam to the reference design's first null, the largest in these planes."""
        return self.uniform_first_null(planes_deg)

    def uniform_first_null(self, planes_deg: list[float]) -> float:
        """Return that distance in u for equal amplitudes, whatever the control's reference design is."""
        if self.array.faces_outward and self._outward_first_null:
            return self._outward_first_null
        # A difference pattern's two lobes need 1.6 times the room of one.
        return self.geometry.first_null(planes_deg) * (1.6 if self.beam.difference else 1)

    @cached_property
    def _outward_first_null(self) -> float | None:
        return self.measured_first_null(self.unit)

    def measured_first_null(self, design: Design) -> float | None:
        """Return how far a design's main lobe reaches from the aim, in the coordinate of the beam's cut, or None.

        Only the outward elements that face the beam form it, so the layout's size does not give its width.
        """
        trace = Trace(design, self.beam.cut, self.beam.t if self.beam.difference else None)
        if not (lobe := find_main_lobe(trace, self.beam)):
            return None
        reach = max(abs(end - trace.unwrapped(self.beam.t)) for end in lobe.first_minima)
        # The elements that face away can fill the first null in, and leave the first minimum far out.
        if self.beam.cut.closed and (width_deg := lobe.hpbw_deg()):
            return min(reach, math.radians(width_deg) * _MOST_REACH_IN_WIDTHS * len(lobe.peaks))
        return reach

    def sampler(self, directions: Floats, precision: Precision, grid: SkyGrid | None = None) -> Sampler:
        """Return a function from a population's genes to its field in these directions: directions x candidates."""
        field_of = fixed_sampler(self.unit, self.groups, directions, precision, self.real, grid)
        coefficients = self.coefficients
        return lambda population: field_of(coefficients(population))

    def lone_elements(self, population: Floats) -> Numbers | None:
        """Which candidates have fewer than two elements on, or None if this control makes no such design."""
        return None

    def expect_nulls(self, nulls: list[tuple[Floats, float]]) -> None:  # noqa: B027
        """Adapt the genes so that designs with these nulls are easier to find. By default nothing changes.

        Each null is its directions (K x 3) and the amplitude allowed there, relative to the beam.
        """

    def guess(self, taper: Floats) -> Floats:
        """Return a row of genes to start from, given a good amplitude for each element."""
        return np.full(self.space.size, 0.5)

    def settings(self, x: Floats) -> dict[str, float]:
        """Return by name the control's own parameters that a row of genes stands for, for the result."""
        return {}


class BaseControl(Variant):
    """A control's parameters, as a spec gives them."""

    kind: str
    symmetric: bool | None = param(
        None, "Symmetric", "Mirror about the centre, which halves the unknowns.", expert=True
    )
    #: Whether it is mirrored by default on an array that is.
    prefers_symmetry: ClassVar[bool] = False
    #: The default main-lobe region, in first-null widths of the reference array.
    region_factor: ClassVar[float] = 1.5

    def filled(self, geometry: Geometry) -> Self:
        """Return this control with its defaults worked out. Numbers that do not suit the array raise InputError."""
        if self.symmetric and geometry.build().opposites is None:
            need = "every element to have one opposite it" if geometry.fills_area else "an even N here"
            raise InputError(
                Text(
                    "{control.symmetric} needs {}: these {} are not symmetric about their centre.", need, geometry.count
                ),
                code="no_symmetry",
                path="control.symmetric",
            )
        symmetric = self.is_symmetric_by_default(geometry) if self.symmetric is None else self.symmetric
        return self.model_copy(update={"symmetric": symmetric})

    def is_symmetric_by_default(self, geometry: Geometry) -> bool:
        """Return whether opposite elements share their genes on this array when the spec does not say."""
        return self.prefers_symmetry and geometry.mirrored_by_default and not geometry.is_coupled

    def narrower(self, geometry: Geometry) -> "BaseControl | None":
        """Return a control with less freedom, all of whose designs this one can make too, or None."""
        return None

    def encoding(self, geometry: Geometry, goal: Goal) -> Encoding:
        """Return the encoding of this filled control. Of the goal it may read only ``goal.beam()``."""
        raise NotImplementedError
