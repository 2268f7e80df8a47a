"""The pattern's peaks over the whole visible hemisphere: a map finds them, and the pattern itself pins them down."""

import numpy as np

from synth.arrays.design import Design
from synth.arrays.directions import in_view
from synth.arrays.elements.patterns import Table
from synth.arrays.response import AntennaArray, phasors
from synth.arrays.turned import Turned
from synth.metrics.chart import Chart
from synth.schema.types import Floats, Ints

#: A map of the sky has at most this many steps from broadside to the horizon, which makes it 36 MB.
_MOST_STEPS = 1500
#: Without an FFT a map takes its points times the elements, and this many take a few seconds.
_MOST_DIRECT_WORK = 6e8
#: Samples a lobe on a small map and on a large one.
_FINE, _COARSE, _FINE_UP_TO_LOBES = 8, 4, 100
#: As many peaks are followed up as this many phasors allow, within these limits.
_PHASORS, _FEWEST_PEAKS, _MOST_PEAKS = 1e6, 32, 600
_MOST_REPEATS = 96
#: A climb looks at these places round each point, the point itself first.
_PATCH = np.array([(u, v) for u in (0, -1, 1, -2, 2) for v in (0, -1, 1, -2, 2)])
#: Each round narrows the patch to a third. These many leave a peak within 0.001 dB, and a beam within 0.001°.
_PEAK_ROUNDS, _BEAM_ROUNDS = 4, 10


def _map_steps(array: AntennaArray) -> int:
    from scipy.fft import next_fast_len

    lobes = Chart(array).lobes
    is_small = (
        lobes < _FINE_UP_TO_LOBES
        if array.is_flat
        else (_FINE * lobes) ** 2 * array.work_per_direction < _MOST_DIRECT_WORK / 20
    )
    return 2 * next_fast_len(max(32, int((_FINE if is_small else _COARSE) * lobes / 2)), real=True)


def is_searchable(array: AntennaArray) -> bool:
    """Return whether a map of this array's sky fits the limits on memory and time."""
    steps = _map_steps(array)
    return steps <= _MOST_STEPS and (array.is_flat or np.pi * steps**2 * array.work_per_direction <= _MOST_DIRECT_WORK)


def peaks(design: Design) -> tuple[Floats, Floats]:
    """The directions and powers of the highest local maxima in view, the highest first."""
    array, chart, steps = design.array, Chart(design.array), _map_steps(design.array)
    level = np.pad(chart.level_map(design, steps), 1)
    around = np.maximum(np.maximum(level[:-2], level[2:]), level[1:-1])
    around = np.maximum(np.maximum(around[:, :-2], around[:, 2:]), around[:, 1:-1])
    found = np.argwhere((level[1:-1, 1:-1] >= around) & (around > 0))
    phasors_a_peak = len(array) * (1 if array.is_flat else len(_PATCH) * _PEAK_ROUNDS)
    keep = int(np.clip(_PHASORS / phasors_a_peak, _FEWEST_PEAKS, _MOST_PEAKS))
    found = found[np.argsort(_estimated_heights(level, found + 1))[-keep:]]
    # A table's pattern has corners, where the level depends on the place far more.
    rounds = _PEAK_ROUNDS + 2 * isinstance(array.element, Table | Turned)
    directions = _climb(design, found / steps - 1, 0.5 / steps, rounds, moves=2)
    power = design.power(directions)
    order = np.argsort(-power)
    return directions[order], power[order]


def summit(design: Design, start: Floats) -> Floats:
    """The direction of the peak that lies uphill from this one."""
    chart = Chart(design.array)
    top: Floats = _climb(design, chart.points(start)[None], 1 / (16 * max(chart.lobes, 2)), _BEAM_ROUNDS, moves=60)[0]
    return top


def repeats(design: Design, found: tuple[Floats, Floats], known: Floats, least_power: float) -> Floats:
    """Those peaks of at least this power that a dip below half of it parts from the ``known``, and from each other."""
    chart = Chart(design.array)
    apart = list(chart.points(known))
    for point in chart.points(found[0][found[1] >= least_power][:_MOST_REPEATS]):
        nearest = apart[int(np.linalg.norm(np.array(apart) - point, axis=1).argmin())]
        count = 16 + int(8 * np.linalg.norm(point - nearest) * chart.lobes)
        if chart.power_on_line(design, nearest, (point - nearest) / count, count).min() < least_power / 2:
            apart.append(point)
    return chart.directions(np.array(apart)[len(known) :])


def _estimated_heights(level: Floats, at: Ints) -> Floats:
    """The top of a parabola through each sample, along its steepest slope."""

    def beside(u: int, v: int) -> Floats:
        values: Floats = level[at[:, 0] + u, at[:, 1] + v].astype(float)
        return values

    middle, slope_u, slope_v = beside(0, 0), (beside(1, 0) - beside(-1, 0)) / 2, (beside(0, 1) - beside(0, -1)) / 2
    bend_u, bend_v = 2 * middle - beside(1, 0) - beside(-1, 0), 2 * middle - beside(0, 1) - beside(0, -1)
    twist = (beside(1, -1) + beside(-1, 1) - beside(1, 1) - beside(-1, -1)) / 4
    bend = bend_u * slope_u**2 + 2 * twist * slope_u * slope_v + bend_v * slope_v**2
    rise = (slope_u**2 + slope_v**2) ** 2 / (2 * np.maximum(bend, 1e-300 + 1e-12 * middle**3))
    # At the horizon the map drops to 0, which is no slope of the pattern.
    heights: Floats = middle + np.minimum(rise, 0.1 * middle)
    return heights


def _climb(design: Design, points: Floats, step: float, rounds: int, moves: int) -> Floats:
    """Move each point to the best of a patch round it. The patch narrows unless one of the ``moves`` is needed."""
    array, chart, rows = design.array, Chart(design.array), np.arange(len(points))
    places = array.positions[:, :2].T
    # On a flat layout a step multiplies each element's phasor by the same factor at every point.
    fields = phasors(points @ places) * design.weights if array.is_flat else None
    while rounds:
        trials = points[:, None] + step * _PATCH
        if fields is None:
            best = (design.power(chart.directions(trials)) * in_view(trials)).argmax(axis=1)
        else:
            shifts = phasors(step * _PATCH @ places)
            levels = np.abs(fields @ shifts.T) * array.element.field(chart.directions(trials))
            best = (levels * in_view(trials)).argmax(axis=1)
            fields *= shifts[best]
        points = trials[rows, best]
        if moves and np.abs(_PATCH[best]).max(initial=0) == 2:
            moves -= 1
        else:
            step, rounds = step / 3, rounds - 1
    return chart.directions(points)
