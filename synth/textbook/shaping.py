"""Shaped beams by the Fourier series and by Woodward and Lawson's sampling (Balanis, Antenna Theory, chapter 7).

The array factor of a line with spacing d repeats every 1 / d in u, so both work in the one period round the shape.
"""

import math
from itertools import pairwise
from typing import Any, ClassVar, Literal

import numpy as np

from synth.arrays.design import Design
from synth.arrays.response import AntennaArray, phasors, row_blocks
from synth.metrics.cuts import line_cut
from synth.metrics.shapes import Shape
from synth.schema.errors import InputError
from synth.schema.params import Variant, param
from synth.schema.text import Text
from synth.schema.types import Complexes, Floats
from synth.textbook.driving import carrying

#: A sample this near the top's end, in u, is on the top.
_ON_EDGE = 1e-12
#: Gauss's rule of eight points integrates one cycle to about 1e-10.
_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(8)
#: However few the cycles, a cosecant that starts 1° from broadside needs this many panels.
_FEWEST_PANELS = 64


def _sides() -> Any:
    help = "The wanted field drops to 0 at the top's ends, as in the textbook, or falls evenly over the transitions."
    return param("sharp", "Sides", help, options={"sharp": "Sharp", "sloping": "Sloping"})


class Shaping(Variant):
    """A method that makes a shaped beam by adding up uniform beams."""

    name: str
    sides: Literal["sharp", "sloping"]

    def design(self, array: AntennaArray, shape: Shape) -> Design:
        """The design that approaches the shape, for an evenly spaced line whose element radiates all over the top."""
        u, strengths = self._beams(array, shape)
        x = array.positions[:, 0]
        # Both methods add up uniform beams: w_n = sum over m of b_m exp(-j 2 pi x_n u_m).
        currents: Complexes = np.concatenate(
            [phasors(-np.outer(x[rows], u)) @ strengths for rows in row_blocks(len(x), len(u))]
        )
        return carrying(array, currents)

    def wanted(self, shape: Shape, u: Floats) -> Floats:
        """The amplitude of the field to approach at each u, with the element's pattern included."""
        (low, high), (first, last) = shape.top, shape.edges
        share: Floats = ((u >= low - _ON_EDGE) & (u <= high + _ON_EDGE)).astype(float)
        if self.sides == "sloping":
            share = np.maximum(share, np.interp(u, [first, low, high, last], [0, 1, 1, 0], left=0, right=0))
        return share * shape.amplitude(u.clip(low, high))

    def _factor(self, array: AntennaArray, shape: Shape, u: Floats) -> Floats:
        """The array factor that gives the wanted field. Beside the top it does not chase a fading element."""
        gains = array.common_field(line_cut(array.element).directions(u.clip(*shape.top)))
        # A table's notch may be too narrow for the check that the element radiates on the top.
        factor: Floats = self.wanted(shape, u) / np.maximum(gains, 1e-6)
        return factor

    def _beams(self, array: AntennaArray, shape: Shape) -> tuple[Floats, Floats]:
        """The direction u_m and the strength b_m of each uniform beam."""
        raise NotImplementedError


class Fourier(Shaping):
    """The shape's Fourier coefficients as weights, which gives the least mean square error."""

    title: ClassVar[str] = "Fourier series"
    name: Literal["fourier"] = "fourier"
    sides: Literal["sharp", "sloping"] = _sides()

    def _beams(self, array: AntennaArray, shape: Shape) -> tuple[Floats, Floats]:
        """w_n = d times the integral of AF(u) exp(-j 2 pi x_n u) du, taken between the corners of the shape."""
        start, period = _period(array, shape)
        corners = shape.top if self.sides == "sharp" else sorted([*shape.top, *shape.edges])
        panels = [
            np.linspace(low, high, _FEWEST_PANELS + math.ceil((high - low) * array.extent / 2), endpoint=False)
            for low, high in pairwise(np.clip(corners, start, start + period))
        ]
        ends = np.append(np.concatenate(panels), min(corners[-1], start + period))
        halves = np.diff(ends)[:, None] / 2
        u = (ends[:-1, None] + halves * (1 + _NODES)).ravel()
        return u, self._factor(array, shape, u) * (halves * _NODE_WEIGHTS).ravel() / period


class WoodwardLawson(Shaping):
    """One uniform beam for each sample of the shape, so that the pattern passes through every sample."""

    title: ClassVar[str] = "Woodward-Lawson"
    name: Literal["woodward"] = "woodward"
    sides: Literal["sharp", "sloping"] = _sides()
    samples: Literal["odd", "even"] = param(
        "odd",
        "Samples",
        "They are 1 / (N d) apart, with one at broadside or with one half a step to each side of it.",
        options={"odd": "One at broadside", "even": "Astride broadside"},
    )

    def sample_sines(self, array: AntennaArray, shape: Shape) -> Floats:
        """The u of the N samples. Each lies in a null of all the others' beams, and some may be out of view."""
        start, period = _period(array, shape)
        step, shift = period / len(array), 0.5 if self.samples == "even" else 0.0
        first = math.ceil(start / step - shift - 1e-9)
        sines: Floats = (first + shift + np.arange(len(array))) * step
        return sines

    def _beams(self, array: AntennaArray, shape: Shape) -> tuple[Floats, Floats]:
        u = self.sample_sines(array, shape)
        strengths = self._factor(array, shape, u) / len(array)
        if not strengths.any():
            message = Text("No sample falls on the top. Widen it, or raise {array.n} to bring the samples closer.")
            raise InputError(message, code="no_beam", path="array.n")
        return u[strengths > 0], strengths[strengths > 0]


def _period(array: AntennaArray, shape: Shape) -> tuple[float, float]:
    """The start and the length of the array factor's period that has the top in its middle."""
    assert array.spacing
    (low, high), period = shape.top, 1 / array.spacing
    if high - low > period:
        widest = math.floor(100 / (high - low)) / 100
        message = Text("The top overlaps its own repeat. Narrow it, or set {array.spacing} to {:g} λ or less.", widest)
        raise InputError(message, code="out_of_range", path="array.spacing")
    if high - low < _ON_EDGE:
        raise InputError("The top is too narrow to shape; widen it.", code="no_beam", path="beam.shape.to_deg")
    return (low + high - period) / 2, period
