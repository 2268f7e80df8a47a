"""What Explore can draw over a pattern: the spread that random errors cause, and where the grating lobes lie."""

from dataclasses import dataclass

import numpy as np

from synth.arrays.hardware import Hardware
from synth.arrays.response import AntennaArray
from synth.metrics.curve import Curve
from synth.metrics.pattern import Pattern
from synth.problems.region.sky_repeats import reciprocal_lattice
from synth.schema.types import Floats

_FEWEST_BAND_ANGLES, _MOST_BAND_ANGLES = 361, 4001
#: Random errors fill the nulls, so the band needs their places only to a few thousandths of a lobe.
_BAND_SEARCH_ROUNDS = 3
#: The grating-lobe diagram reaches this many times as far from the beam as a goal looks for repeats.
_DIAGRAM_REACH = 1.5


@dataclass(frozen=True)
class LevelSpread:
    """The 5th and 95th percentile of the level at each angle of a cut, in dB relative to the error-free peak."""

    angles_deg: Floats
    low_db: Floats
    high_db: Floats


def level_spread(pattern: Pattern, hardware: Hardware) -> LevelSpread:
    """How far the hardware's random errors move a pattern, at even steps of its cut and at its peaks and minima."""
    cut = pattern.beam.cut
    turns = Curve(pattern.design, cut).turning_points(_BAND_SEARCH_ROUNDS)
    # Peaks and minima alternate, so an odd stride keeps some of both.
    turns = turns[:: (len(turns) // _MOST_BAND_ANGLES + 1) | 1]
    count = max(min(2 * len(turns), _MOST_BAND_ANGLES - len(turns)), _FEWEST_BAND_ANGLES)
    first, last = (0, 2 * np.pi) if cut.closed else (-1, 1)
    t = np.union1d(np.linspace(first, last, count), turns)
    low, high = hardware.error_band(pattern.design, cut.directions(t), pattern.peak_power)
    return LevelSpread(np.degrees(t if cut.closed else np.arcsin(t)), low, high)


def grating_lobe_steps(array: AntennaArray) -> Floats:
    """The steps in (u, v) from the beam to its grating lobes, in view or not, one a row. Only a lattice has any."""
    if not array.is_flat:
        return np.empty((0, 2))
    # A larger copy of a lattice has the same repeats nearer in, which brings more of them into reach.
    return reciprocal_lattice(AntennaArray(array.positions * _DIAGRAM_REACH)) * _DIAGRAM_REACH
