"""What real phase shifters, attenuators and faults do to a design."""

from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import Field

from synth.arrays.design import NOISE_POWER, Design
from synth.arrays.geometry.base import MAX_ELEMENTS
from synth.arrays.response import phasors, row_blocks
from synth.schema.errors import InputError
from synth.schema.params import Model, Param, param
from synth.schema.text import Text
from synth.schema.types import Floats

_TRIALS = 200


class Hardware(Model):
    """The quantisation, dead elements and random errors of a real array. The defaults are ideal."""

    phase_bits: int | None = param(
        None, "Phase bits", "A shifter of b bits has 2^b settings.", (1, 16), usual=(1, 10), unit="bit", unset="ideal"
    )
    attenuator_db: float = param(
        0.0,
        "Attenuator step",
        "Amplitudes are rounded to this step; 0 is ideal.",
        (0, 20),
        usual=(0, 4),
        step=0.25,
        unit="dB",
    )
    failed: Annotated[
        list[int],
        Field(max_length=MAX_ELEMENTS),
        Param("Failed", "The numbers of dead elements, counted from 1, with commas."),
    ] = []
    amplitude_error_db: float = param(
        0.0, "Amplitude error", "The r.m.s. random error of each amplitude.", (0, 6), usual=(0, 2), step=0.1, unit="dB"
    )
    phase_error_deg: float = param(
        0.0, "Phase error", "The r.m.s. random error of each phase.", (0, 90), usual=(0, 20), step=0.5, unit="°"
    )

    @property
    def alters_weights(self) -> bool:
        """Whether `realise` does more than scale the weights: it rounds them, or some elements are dead."""
        return bool(self.phase_bits or self.attenuator_db or self.failed)

    @property
    def is_random(self) -> bool:
        """Whether there are random errors, and so a band to draw."""
        return bool(self.amplitude_error_db or self.phase_error_deg)

    def realise(self, design: Design) -> Design:
        """The design as built, apart from random errors, scaled so that the largest ideal amplitude is 1."""
        count = len(design.weights)
        if stray := [number for number in self.failed if not 1 <= number <= count]:
            message: str = Text("{hardware.failed} names element {}; they are numbered from 1 to {}.", stray[0], count)
            raise InputError(message, code="out_of_range", path="hardware.failed")
        amplitudes = np.abs(design.weights) / np.abs(design.weights).max()
        turns = np.angle(design.weights) / (2 * np.pi)
        if self.phase_bits:
            turns = np.round(turns * 2**self.phase_bits) / 2**self.phase_bits
        if self.attenuator_db > 1e-9:
            on, step = amplitudes > 0, self.attenuator_db / 20
            amplitudes[on] = 10 ** (step * np.round(np.log10(amplitudes[on]) / step))
        amplitudes[[number - 1 for number in self.failed]] = 0
        if not amplitudes.any():
            message = "Every element has failed, so there is no pattern; leave at least one working."
            raise InputError(message, code="no_beam", path="hardware.failed")
        return replace(design, weights=amplitudes * phasors(turns))

    def error_band(self, design: Design, directions: Floats, peak_power: float) -> Floats:
        """The 5th and 95th percentile (two rows) of the level in each direction (columns), over many random builds.

        The levels are in dB relative to ``peak_power``.
        """
        gains, turns = np.random.default_rng(0).standard_normal((2, len(design.weights), _TRIALS))
        errors = 10 ** (gains * self.amplitude_error_db / 20) * phasors(turns * self.phase_error_deg / 360)
        builds, parts = design.weights[:, None] * errors, []
        for rows in row_blocks(len(directions), len(design.weights)):
            parts.append(np.percentile(np.abs(design.array.response(directions[rows]) @ builds), [5, 95], axis=1))
        band: Floats = 10 * np.log10(np.maximum(np.hstack(parts) ** 2 / peak_power, NOISE_POWER))
        return band
