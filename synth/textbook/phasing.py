"""Steering by a progressive phase β from each element to the next (Balanis, Antenna Theory, chapter 6).

The fields add where ψ = 2π d u + β is a whole number of turns, with u the sine of the angle from broadside.
"""

import numpy as np

from synth.arrays.response import phasors
from synth.schema.types import Complexes


def progressive(count: int, step_deg: float) -> Complexes:
    """The unit phasor for each of ``count`` elements.

    Each leads the one before by the step, and the centre has phase 0.
    """
    return phasors(step_deg / 360 * (np.arange(count) - (count - 1) / 2))


def beam_sine(step_deg: float, spacing: float) -> float:
    """The u of ψ = 0 or, if that is out of view, of the repeat nearest broadside. It may be out of view too."""
    turns = -step_deg / 360
    if abs(turns) > spacing * (1 + 1e-12):
        turns -= round(turns)
    return round(turns / spacing, 12) + 0.0
