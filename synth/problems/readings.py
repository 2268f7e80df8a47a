"""What the cost needs to know about each candidate, read from its sampled field in bulk."""

from dataclasses import dataclass

import numpy as np

from synth.problems.probes import WIDTH_STEPS
from synth.types import Floats, Numbers

#: On the main lobe's skirt a step that falls by less than this may hide a ripple between samples.
_SHOULDER = 0.995


@dataclass(slots=True)
class Readings:
    """One entry a candidate. Levels are amplitudes relative to the beam; None is not part of the goal."""

    #: The highest sidelobe, or the mean that the goal's cost takes instead.
    level: Floats
    #: Candidates x nulls.
    nulls: Floats | None = None
    #: The higher of the levels just beside the beam: above 1, it points elsewhere.
    beside: Floats | None = None
    #: In a difference pattern, the highest level within the region: well above 1, the lobes are not twins.
    taller_lobe: Floats | None = None
    boresight: Floats | None = None
    width_deg: Floats | None = None
    efficiency: Floats | None = None


def difference_signal(field: Numbers) -> Floats:
    """Half the largest difference between mirrored directions: the lobes' height, if they are twins."""
    count = field.shape[1] // 2
    signal: Floats = np.abs(field[:, :count] - field[:, count:]).max(axis=1) / 2
    return signal


def hidden_sidelobe(rays: Floats, reference: Floats, starts_at_peak: bool) -> Floats | float:
    """The highest level that a ray (candidates x rays x samples) reaches while rising again."""
    before, after = rays[..., :-1], rays[..., 1:]
    rising = after > before
    suspect = rising | ((after > _SHOULDER * before) & (after < 0.7 * reference[:, None, None]))
    if not starts_at_peak:
        suspect &= np.logical_or.accumulate(~rising, axis=2)
    if not suspect.any():
        return 0.0
    highest: Floats = (after * suspect).max(axis=(1, 2))
    return highest


def half_power_width(sides: Floats, held_deg: float) -> Floats:
    """The width, from levels (candidates x 2 x steps) relative to the beam."""
    below = sides < np.sqrt(0.5)
    below[..., -1] = True
    step = np.maximum(below.argmax(axis=2), 1)
    before, after = (_at(sides, step + shift) for shift in (-1, 0))
    share = (before - np.sqrt(0.5)) / np.maximum(before - after, 1e-9)
    return _degrees(step - 1 + share.clip(0, 1), held_deg)


def first_null_width(sides: Floats, held_deg: float) -> Floats:
    rising = sides[..., 1:] > sides[..., :-1]
    rising &= np.logical_or.accumulate(~rising, axis=2)
    rising[..., -1] = True
    step = np.maximum(rising.argmax(axis=2), 1)
    before, lowest, after = (_at(sides, step + shift) ** 2 for shift in (-1, 0, 1))
    vertex = (before - after) / np.maximum(2 * (before - 2 * lowest + after), 1e-20)
    return _degrees(step + vertex.clip(-1, 1), held_deg)


def _at(sides: Floats, step: Numbers) -> Floats:
    return np.take_along_axis(sides, step[..., None], axis=2)[..., 0]


def _degrees(steps: Floats, held_deg: float) -> Floats:
    width: Floats = steps.sum(axis=1) * held_deg / WIDTH_STEPS
    return width
