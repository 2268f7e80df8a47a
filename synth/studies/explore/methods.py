"""The textbook methods as Explore offers them, and what it draws of each."""

from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from synth.arrays.design import Design
from synth.metrics.cuts import Elevation
from synth.metrics.pattern import Pattern
from synth.schema.errors import InputError
from synth.schema.params import Model, Variant, param
from synth.schema.types import Complexes, Ints
from synth.textbook.adaptive import Mvdr
from synth.textbook.driving import carrying
from synth.textbook.shaping import Fourier, WoodwardLawson
from synth.textbook.zeros import MOST_ELEMENTS, currents_with, live_span, roots_of

#: A zero further out than this changes the pattern by less than 1e-12.
_FARTHEST = 1e12
_HORIZON = 1 + 1e-12
_Point = Annotated[list[Annotated[float, Field(ge=-_FARTHEST, le=_FARTHEST)]], Field(min_length=2, max_length=2)]


class ByTaper(Variant):
    """A classical amplitude taper, steered where you choose."""

    title: ClassVar[str] = "Taper"
    name: Literal["taper"] = "taper"


Method = ByTaper | Fourier | WoodwardLawson | Mvdr


class SamplesView(TypedDict):
    """Woodward and Lawson's samples that are in view. A sample of 0 has no level."""

    angles: list[float]
    levels: list[float | None]


class AdaptationView(TypedDict):
    #: The array gain in signal to interference and noise, as built and with the weights for noise alone.
    gain_db: float
    unadapted_gain_db: float
    #: The pattern's level towards the signal, and towards each interferer.
    signal_db: float
    levels_db: list[float]


class ZerosView(TypedDict):
    spacing: float
    #: Each as its real and imaginary parts. A repeated zero stands once for each time.
    zeros: list[list[float]]
    #: Those of the design as built, if the hardware alters it.
    built: list[list[float]]
    #: What keeps them from being drawn, or from being trusted.
    note: str


class Zeros(Model):
    shown: bool = param(
        False, "Show the zeros", "Schelkunoff's view: the roots of the array's polynomial, which you can drag."
    )
    #: Zeros that were moved by hand. Given weights then say only where the elements are, and which is the first on.
    placed: Annotated[list[_Point], Field(max_length=MOST_ELEMENTS - 1)] = []

    def moved(self, given: Design) -> Design:
        if not self.placed:
            return given
        order = _along_x(given)
        count = len(self.placed) + 1
        if order is None or count > len(order):
            message = "The moved zeros do not fit these weights: an evenly spaced line has one fewer than its elements."
            raise InputError(message, code="wrong_length", path="zeros.placed")
        first = min(live_span(given.radiating.weights[order]).start, len(order) - count)
        currents = np.zeros(len(order), complex)
        currents[order[first : first + count]] = currents_with(np.array([complex(*point) for point in self.placed]))
        return carrying(given.array, currents)

    def view(self, ideal: Design, built: Design, *, is_given: bool) -> ZerosView:
        view: ZerosView = {"spacing": 0.0, "zeros": [], "built": [], "note": ""}
        if (order := _along_x(ideal)) is None:
            return {**view, "note": "Only an evenly spaced line has a polynomial, and these elements are not one."}
        if len(order) > MOST_ELEMENTS:
            return {**view, "note": f"The zeros are drawn for up to {MOST_ELEMENTS} elements."}
        view["spacing"] = float(np.ptp(ideal.array.positions[:, 0]) / (len(order) - 1))
        if self.placed and is_given:
            view["zeros"] = self.placed
        else:
            roots = roots_of(ideal.radiating.weights[order])
            view["zeros"] = _points(roots.zeros)
            if not roots.is_sharp:
                view["note"] = "Rounding error blurs some of these zeros, though together they give this pattern."
        if built is not ideal:
            view["built"] = _points(roots_of(built.radiating.weights[order]).zeros)
        return view


def samples_view(method: WoodwardLawson, ideal: Pattern) -> SamplesView:
    shape, cut = ideal.beam.shape, Elevation()
    assert shape
    array = ideal.design.array
    assert array.spacing
    sines = method.sample_sines(array, shape)
    # A sample beyond one horizon may have its repeat in view at the other.
    u = np.where(np.abs(sines) > _HORIZON, sines - np.sign(sines) / array.spacing, sines)
    in_view = np.abs(u) <= _HORIZON
    sines, u = sines[in_view], u[in_view].clip(-1, 1)
    # The pattern passes through the samples, so it has their levels on the plot's own scale.
    powers = zip(method.wanted(shape, sines), ideal.design.power(cut.directions(u)), strict=True)
    return {
        "angles": [round(cut.angle_deg(t), 6) for t in u],
        "levels": [ideal.level_db(power) if wanted > 0 else None for wanted, power in powers],
    }


def adaptation_view(method: Mvdr, built: Pattern, unadapted: Design) -> AdaptationView:
    design, signal = built.design, built.beam.direction
    return {
        "gain_db": method.gain_db(design, signal),
        "unadapted_gain_db": method.gain_db(unadapted, signal),
        "signal_db": built.level_db(float(design.power(signal))),
        "levels_db": [built.level_db(power) for power in design.power(method.directions)],
    }


def _along_x(design: Design) -> Ints | None:
    """The elements in order of x, if they are an evenly spaced line. A file may list them in any order."""
    order = np.argsort(design.array.positions[:, 0])
    gaps = np.diff(design.array.positions[order, 0])
    # A file's positions are rounded, and this much moves a phase by less than 0.04°.
    offsets = np.cumsum(gaps - gaps.mean()) if gaps.size else gaps
    is_even = gaps.size and gaps.min() > 0 and np.abs(offsets).max() < 1e-4
    return order if design.array.lies_along_x and is_even else None


def _points(zeros: Complexes) -> list[list[float]]:
    near = zeros / np.maximum(np.abs(zeros) / (_FARTHEST / 2), 1)
    points: list[list[float]] = np.column_stack([near.real, near.imag]).tolist()
    return points
