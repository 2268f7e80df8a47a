"""Points along the crests of a design's high sidelobes, all over the sky.

A large array's optimum has rings of sidelobes at one level. An exact measurement gives only a few hundred peaks, and
a ring that is held down at its peaks rises between them, so the exchange method would take dozens of rounds.
"""

import numpy as np

from synth.arrays.directions import in_view
from synth.metrics.chart import Chart
from synth.problems.context import Measurement
from synth.schema.types import Floats

#: Samples a lobe on the map, and the most steps from broadside to the horizon.
_DENSITY, _MOST_STEPS = 8, 1000
#: A crest is read on one in this many of the map's lines.
_STRIDE = 4


def crests_above(measured: Measurement, level: float) -> Floats:
    """Return directions (K x 3) on the crests in the sidelobe region, where their amplitude is above a level.

    There are none unless the goal covers the hemisphere of a flat array, whose map is an FFT.
    """
    design, region = measured.design.radiating, measured.context.region
    if not (region.hemisphere and design.array.is_flat):
        return np.empty((0, 3))
    from scipy.fft import next_fast_len

    chart = Chart(design.array)
    steps = 2 * next_fast_len(max(32, int(_DENSITY * chart.lobes / 2)), real=True)
    if steps > _MOST_STEPS:
        return np.empty((0, 3))
    levels = chart.level_map(design, steps)
    points = np.vstack([_along_rows(levels, level), _along_rows(levels.T, level)[:, ::-1]]) / steps - 1
    directions = chart.directions(points[in_view(points)])
    return directions[region.holds(directions)]


def _along_rows(levels: Floats, level: float) -> Floats:
    """The places (K x 2, in samples) where the map's rows cross a crest above the level, by a parabola's top."""
    lines = np.arange(_STRIDE, len(levels) - 1, _STRIDE)
    left, middle, right = levels[lines, :-2], levels[lines, 1:-1], levels[lines, 2:]
    # Beyond the horizon the map is 0, which is no slope of the pattern.
    line, column = np.nonzero((middle > left) & (middle >= right) & (middle > level / 2) & (left * right > 0))
    row, column = lines[line], column + 1
    top, before, after = (levels[row, column + step].astype(float) for step in (0, -1, 1))
    bend = 2 * top - before - after
    offsets = (after - before) / (2 * bend)
    # A crest that runs more nearly along the rows than across them is left to the columns.
    is_across = bend >= 2 * top - levels[row - 1, column] - levels[row + 1, column]
    is_high = top + offsets * (after - before) / 4 > level
    places: Floats = np.column_stack([row, column + offsets])[is_across & is_high]
    return places
