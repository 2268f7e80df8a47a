"""The worst sidelobe in any plane: the highest point beyond the first minimum on any ray from the beam."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from synth.arrays.design import NOISE_POWER, Design
from synth.arrays.directions import distance_to_horizon
from synth.metrics.chart import Chart
from synth.schema.types import Bools, Floats

#: Takes directions, and says which of them do not count.
Ignored: TypeAlias = Callable[[Floats], Bools]

_FAN = np.radians(np.arange(0, 360, 4))
#: The fan looks for shoulders on the main lobe, so its rays need be only this many lobes long, with at least this
#: many samples. Without a flat layout's shortcut they cost far more.
_FAN_LOBES, _FEWEST_SAMPLES = {True: 40, False: 6}, {True: 400, False: 100}


class Peak(NamedTuple):
    """A high point of a pattern: its power, and its direction as a unit vector."""

    power: float
    direction: Floats


def worst_beside_twins(design: Design, twins: Floats, peaks: list[Peak]) -> Peak | None:
    """The highest of these peaks that a dip parts from both lobes of a difference pattern.

    The null between the twins may curve, so a ray that falls and rises again has often only passed from the flank
    of one to that of the other. Shoulders therefore do not count here.
    """
    chart = Chart(design.array)

    def is_parted(start: Floats, end: Floats) -> bool:
        count = _FEWEST_SAMPLES[False] + int(8 * np.linalg.norm(end - start) * chart.lobes)
        power = chart.power_on_line(design, start, (end - start) / (count - 1), count)
        return bool(power.min() < min(power[0] / 2, power[-1] * (1 - 1e-6)))

    noise = NOISE_POWER * np.abs(design.weights).sum() ** 2
    for peak in peaks:
        if peak.power > noise and all(is_parted(twin, chart.points(peak.direction)) for twin in chart.points(twins)):
            return peak
    return None


class Rays:
    """Reads a design's pattern along straight lines of its chart that start at the ``origin``, the beam's direction."""

    def __init__(self, design: Design, origin: Floats, ignored: Ignored | None = None) -> None:
        self._design, self._chart, self._ignored = design, Chart(design.array), ignored
        self._origin = self._chart.points(origin)
        self._noise = NOISE_POWER * np.abs(design.weights).sum() ** 2

    def worst_sidelobe(self, peaks: list[Peak]) -> Peak | None:
        """Return the highest sidelobe on any ray, or None if there is none.

        A ray through each of the ``peaks``, the highest first, finds separate lobes. A fan of rays finds shoulders.
        """
        worst, lobe_width = Peak(0.0, self._chart.directions(self._origin)), 1 / max(self._chart.lobes, 1)
        for power, target in peaks:
            if power <= worst.power:
                break
            offset = self._chart.points(target) - self._origin
            found = self._along(float(np.arctan2(offset[1], offset[0])), float(np.hypot(*offset)) + lobe_width / 2)
            # The ray confirms the peak, whose own level is the more exact.
            found = Peak(power, target) if 0.9 < found.power / power < 1.002 else found
            worst = max(worst, found, key=_power)
        length = _FAN_LOBES[self._design.array.is_flat] * lobe_width
        fan = [self._along(angle, length) for angle in _FAN]
        for ray in np.argsort([found.power for found in fan])[-3:]:
            if (found := fan[ray]).power > worst.power / 2:
                found = self._refined(found, _FAN[ray], length)
                worst = found if found.power > worst.power * (1 + 2e-4) else worst
        return worst if worst.power else None

    def _refined(self, found: Peak, angle: float, length: float) -> Peak:
        for step in _FAN[1] / 2.0 ** np.arange(1, 9):
            for trial in (angle - step, angle + step):
                if (beside := self._along(trial, length)).power > found.power:
                    found, angle = beside, trial
        return found

    def _along(self, angle: float, end: float) -> Peak:
        """The highest point that a ray rises to after it has fallen below half power. Its power is 0 if none."""
        chart, array, along = self._chart, self._design.array, np.array([np.cos(angle), np.sin(angle)])
        length = min(float(distance_to_horizon(self._origin, along)), end)
        if length < 1e-6:
            return Peak(0.0, chart.directions(self._origin))
        lobes = length * (array.length_along(np.append(along, 0)) if array.is_flat else chart.lobes)
        count = max(_FEWEST_SAMPLES[array.is_flat], int(24 * lobes))
        first, step = self._origin, along * length / (count - 1)
        power = np.maximum(chart.power_on_line(self._design, first, step, count), self._noise)
        has_fallen = np.logical_or.accumulate(power < np.maximum.accumulate(power) / 2)[:-1]
        beyond = power[1:] * (has_fallen & (power[1:] > power[:-1] * (1 + 1e-9)))
        if self._ignored:
            beyond *= ~self._ignored(chart.directions(first + np.arange(1, count)[:, None] * step))
        top, place = int(beyond.argmax()) + 1, 0.0
        height = beyond[top - 1]
        if height and top < count - 1 and power[top + 1] <= height:
            before, after = power[top - 1], power[top + 1]
            place = (after - before) / (2 * max(2 * height - before - after, 1e-9 * height))
            height += place * (after - before) / 4
        return Peak(float(height), chart.directions(first + (top + place) * step))


def _power(peak: Peak) -> float:
    return peak.power
