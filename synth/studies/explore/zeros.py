"""Schelkunoff's zeros on Explore: finding a design's, and making a design from zeros that the user has moved."""

from dataclasses import dataclass, field
from typing import Annotated

import numpy as np
from pydantic import Field

from synth.arrays.design import Design
from synth.schema.errors import InputError
from synth.schema.params import Model, param
from synth.schema.types import Complexes, Ints
from synth.textbook.driving import carrying
from synth.textbook.zeros import MOST_ELEMENTS, currents_with, live_span, roots_of

#: A zero further out than this changes the pattern by less than 1e-12.
_FARTHEST = 1e12
_BLURRED = "Rounding error blurs some of these zeros, though together they give this pattern."
_Point = Annotated[list[Annotated[float, Field(ge=-_FARTHEST, le=_FARTHEST)]], Field(min_length=2, max_length=2)]


@dataclass(frozen=True)
class FoundZeros:
    """The zeros of a line's polynomial in the complex plane. A repeated zero stands once for each time."""

    #: The distance between elements, in wavelengths. It is 0 if no zeros could be found.
    spacing: float = 0.0
    ideal: Complexes = field(default_factory=lambda: np.empty(0, complex))
    #: Those of the design as built. It is empty unless the hardware alters the design.
    built: Complexes = field(default_factory=lambda: np.empty(0, complex))
    #: Why there are none, or why they cannot be trusted.
    note: str = ""


class Zeros(Model):
    """Whether the zeros are displayed, and where the user has moved them to."""

    shown: bool = param(
        False, "Show the zeros", "Schelkunoff's view: the roots of the array's polynomial, which you can drag."
    )
    #: Zeros that were moved by hand. Given weights then say only where the elements are, and which is the first on.
    placed: Annotated[list[_Point], Field(max_length=MOST_ELEMENTS - 1)] = []

    def moved(self, given: Design) -> Design:
        """The design on the same array whose polynomial has the placed zeros, or ``given`` if none are placed."""
        if not self.placed:
            return given
        order = _along_x(given)
        count = len(self.placed) + 1
        if order is None or count > len(order):
            message = "The moved zeros do not fit these weights: an evenly spaced line has one fewer than its elements."
            raise InputError(message, code="wrong_length", path="zeros.placed")
        first = min(live_span(given.radiating.weights[order]).start, len(order) - count)
        currents = np.zeros(len(order), complex)
        currents[order[first : first + count]] = currents_with(self._placed_zeros)
        return carrying(given.array, currents)

    def found_in(self, ideal: Design, built: Design, *, is_given: bool) -> FoundZeros:
        """The zeros of both designs. If the weights are given, zeros that the user placed are returned as placed."""
        if (order := _along_x(ideal)) is None:
            return FoundZeros(note="Only an evenly spaced line has a polynomial, and these elements are not one.")
        if len(order) > MOST_ELEMENTS:
            return FoundZeros(note=f"The zeros are drawn for up to {MOST_ELEMENTS} elements.")
        spacing = float(np.ptp(ideal.array.positions[:, 0]) / (len(order) - 1))
        as_built = np.empty(0, complex) if built is ideal else roots_of(built.radiating.weights[order]).zeros
        if self.placed and is_given:
            return FoundZeros(spacing, self._placed_zeros, _within_reach(as_built))
        roots = roots_of(ideal.radiating.weights[order])
        note = "" if roots.is_sharp else _BLURRED
        return FoundZeros(spacing, _within_reach(roots.zeros), _within_reach(as_built), note)

    @property
    def _placed_zeros(self) -> Complexes:
        return np.array([complex(*point) for point in self.placed])


def _along_x(design: Design) -> Ints | None:
    """The elements in order of x, if they are an evenly spaced line. A file may list them in any order."""
    order = np.argsort(design.array.positions[:, 0])
    gaps = np.diff(design.array.positions[order, 0])
    # A file's positions are rounded, and this much moves a phase by less than 0.04°.
    offsets = np.cumsum(gaps - gaps.mean()) if gaps.size else gaps
    is_even = gaps.size and gaps.min() > 0 and np.abs(offsets).max() < 1e-4
    return order if design.array.lies_along_x and is_even else None


def _within_reach(zeros: Complexes) -> Complexes:
    """Draw in any zero that lies so far out that `Zeros.placed` would refuse it."""
    near: Complexes = zeros / np.maximum(np.abs(zeros) / (_FARTHEST / 2), 1)
    return near
