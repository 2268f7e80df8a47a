"""The highest point of a pattern, element included, in a cut or anywhere in front of the array."""

import numpy as np

from synth.arrays.design import Design
from synth.arrays.directions import BROADSIDE
from synth.arrays.response import AntennaArray
from synth.arrays.turned import TurnedArray
from synth.metrics import sky
from synth.metrics.cuts import Circle, Cut
from synth.metrics.trace import Trace
from synth.schema.types import Floats

#: A peak on the edge of an element's pattern is taken this far inside it, in radians, so that rounding keeps it there.
_INSIDE = 2e-4


def highest_in_cut(design: Design, cut: Cut) -> tuple[float, float]:
    """Return the coordinate t and the power of the highest point in a cut."""
    found = Trace(design, cut).highest([(0, 2 * np.pi) if cut.closed else (-1, 1)])
    assert found
    return found


def highest_in_front(design: Design) -> Floats:
    """Return the unit vector of the highest peak with z >= 0. Of equal peaks it is the one nearest broadside.

    A layout that is too large for a map is searched from its middle outwards.
    """
    design = design.radiating
    positions = design.array.positions
    middle = positions[np.linalg.norm(positions - positions.mean(axis=0), axis=1).argmin()]
    distances = np.linalg.norm(positions - middle, axis=1)
    parts, reach = [design], distances.max()
    while not sky.is_searchable(parts[-1].array):
        near = distances <= (reach := reach / 2)
        parts.append(Design(AntennaArray(positions[near] - middle, design.array.element), design.weights[near]))
    directions, powers = sky.peaks(parts[-1])
    if not powers.size:
        return BROADSIDE
    tied = directions[powers >= 0.999 * powers[0]]
    peak: Floats = tied[tied[:, 2].argmax()]
    for part in reversed(parts):
        peak = sky.summit(part, peak)
    if isinstance(design.array, TurnedArray):
        # A baffle or a table may end the pattern at the element's own horizon, and a climb stalls on that edge.
        t, power = highest_in_cut(Design(design.array.original, design.weights), Circle())
        on_edge = np.array(design.array.element.axes) @ (Circle().directions(np.array(t)) + _INSIDE * BROADSIDE)
        if on_edge[2] > 0 and power > design.power(peak) * (1 + _INSIDE):
            peak = on_edge
    return peak
