"""Minimum-variance distortionless weights, MVDR (Van Trees, Optimum Array Processing, chapter 6).

A plane wave from u reaches the receivers as a(u), the array's response, so element patterns and coupling are in it.
Each receiver adds noise of its own, of power 1, and the interferers are uncorrelated.
"""

from typing import Annotated, ClassVar, Literal

import numpy as np
from pydantic import Field

from synth.arrays.design import Design, decibels
from synth.arrays.response import AntennaArray
from synth.metrics.cuts import line_cut
from synth.schema.params import Model, Param, Variant, param
from synth.schema.types import Floats

MAX_INTERFERERS = 8


class Interferer(Model):
    """A plane wave to be rejected, which arrives in the plane phi = 0."""

    #: By default on a sidelobe of Explore's first line. At 30° that has a null already.
    angle_deg: float = param(40.5, "Angle", "Where the interference comes from.", (-90, 90), step=0.5, unit="°")
    strength_db: float = param(
        15.0,
        "Strength",
        "Its power over the noise in one element that faces it.",
        (-40, 80),
        usual=(-20, 60),
        unit="dB",
    )


class Mvdr(Variant):
    """The weights that keep the signal and let in the least interference and noise."""

    title: ClassVar[str] = "Adaptive nulling (MVDR)"
    name: Literal["mvdr"] = "mvdr"
    interferers: Annotated[
        list[Interferer], Field(max_length=MAX_INTERFERERS), Param("Interferers", "The sources to reject.")
    ] = [Interferer()]

    def directions(self, array: AntennaArray) -> Floats:
        """The unit vector towards each interferer, one a row, in the plane in which this line is read."""
        return line_cut(array.element).directions(np.sin(np.radians([source.angle_deg for source in self.interferers])))

    @property
    def powers(self) -> Floats:
        """Each interferer's power, as a ratio to one receiver's noise."""
        return 10 ** (np.array([source.strength_db for source in self.interferers]) / 10)

    def design(self, array: AntennaArray, signal: Floats) -> Design:
        """The design with w = R⁻¹ a*(signal), where R = I + the sum of p a* aᵀ over the interferers.

        R is I + B Bᴴ with a column of B for each, so the singular values of B invert it, and stay exact where two
        interferers coincide.
        """
        matched = array.response(signal).conj()
        basis, values, _ = np.linalg.svd(array.response(self.directions(array)).conj().T * np.sqrt(self.powers), False)
        return Design(array, matched - basis @ (values**2 / (1 + values**2) * (basis.conj().T @ matched)))

    def gain_db(self, design: Design, signal: Floats) -> float:
        """Any design's array gain in dB: its ratio of signal to interference and noise, over one lone element's."""
        element, directions = design.array.element, self.directions(design.array)
        alone = element.field(signal) ** 2 / (1 + self.powers @ element.field(directions) ** 2)
        unwanted = np.vdot(design.weights, design.weights).real + self.powers @ design.power(directions)
        return decibels(float(design.power(signal) / unwanted / alone))
