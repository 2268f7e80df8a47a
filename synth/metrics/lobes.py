"""Find the main lobe in a cut: its peak, first minima and half-power points, and what lies beyond."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from synth.arrays.directions import BROADSIDE
from synth.metrics.cuts import Beam, Span
from synth.metrics.shapes import Shape
from synth.metrics.trace import Trace

#: Smaller changes between samples are rounding error.
_FLAT = 1e-9
#: Lobes this close in power tie, and the one nearest the intended direction is the beam.
_TIE = 0.995
#: A ripple has to be this much higher in power, 0.01 dB, to take the peak from the one at the aim.
_RIPPLE = 0.0023


@dataclass(frozen=True)
class MainLobe:
    """The main lobe in one cut. Its places are values of the cut's coordinate t, and ``power`` is its peak's."""

    trace: Trace
    peak_index: int
    #: One peak, or a difference pattern's two, the higher first.
    peaks: tuple[float, ...]
    power: float
    first_minima: Span
    #: Where a shaped beam's sidelobes begin. Any other's begin at its first minima.
    edges: Span | None = None

    @cached_property
    def sidelobe(self) -> tuple[float, float] | None:
        """The place and power of the highest sidelobe."""
        return self.trace.highest(self.beyond())

    def sidelobe_apart_from(self, places: Iterable[float]) -> tuple[float, float] | None:
        """Return the place and power of the highest sidelobe of an open cut, apart from the lobes at these places."""
        trace = self.trace
        nearest = [trace.nearest(t) for t in places]
        ends = trace.t[[[_first_minimum(trace, index, side) for side in (-1, 1)] for index in nearest]]
        return trace.highest(self._outside([(low, high) for low, high in ends.tolist()]))

    def beyond(self) -> list[Span]:
        """The parts of the cut that hold its sidelobes."""
        if self.edges:
            return [(low, high) for low, high in ((-1, self.edges[0]), (self.edges[1], 1)) if low < high]
        return self._outside([self.first_minima])

    def _outside(self, lobes: list[Span]) -> list[Span]:
        trace, maxima = self.trace, self.trace.t[self.trace.maxima]
        ends = [float(trace.t[0]), *(end for lobe in sorted(lobes) for end in lobe), float(trace.t[-1])]
        gaps = zip(ends[::2], ends[1::2], strict=True)
        return [(a, b) for a, b in gaps if a < b and ((maxima >= a) & (maxima <= b)).any()]

    def holds(self, t: float) -> bool:
        """Return whether t lies between the first minima."""
        return self.first_minima[0] <= self.trace.unwrapped(t) <= self.first_minima[1]

    def fnbw_deg(self) -> float | None:
        """Return the width between the first minima in degrees, or None if there are none."""
        low, high = self.first_minima
        # A beam at end-fire has a minimum on one side only.
        return self._width(None if low >= min(self.peaks) else low, None if high <= max(self.peaks) else high)

    def hpbw_deg(self) -> float | None:
        """Return the width between the half-power points in degrees, or None if the pattern never falls that far."""
        return self._width(self._half_power(-1), self._half_power(+1))

    def width_deg(self, measure: str) -> float | None:
        """Return the half-power width for "hpbw", and otherwise the first-null width."""
        return self.hpbw_deg() if measure == "hpbw" else self.fnbw_deg()

    def lobes_at(self, t: float) -> list[int]:
        """Return the indices of the peaks that a repeat of the beam at t has: one, or a difference pattern's two."""
        place = self.trace.nearest(t)
        return _twin_peaks(self.trace, place) if len(self.peaks) > 1 else [_uphill(self.trace, place)]

    def _half_power(self, side: int) -> float | None:
        below = self.trace.power[self.peak_index :: side] < self.power / 2
        if not below.any():
            return None
        outside = self.peak_index + side * int(below.argmax())
        return self.trace.crossing(outside - side, outside, self.power / 2)

    def _width(self, low: float | None, high: float | None) -> float | None:
        cut = self.trace.cut
        if low is not None and high is not None:
            return float(np.degrees(high - low)) if cut.closed else cut.angle_deg(high) - cut.angle_deg(low)
        side, end = (1, low) if high is None else (-1, high)
        if end is None or cut.closed:
            return None
        # A beam that runs over the horizon goes on behind the array as its mirror image, unless a baffle ends it.
        just_behind = cut.directions(np.array(float(side))) - 1e-6 * BROADSIDE
        goes_on = self.trace.design.array.common_field(just_behind) > 0
        return (2 if goes_on else 1) * (90 - side * cut.angle_deg(end))


def find_main_lobe(trace: Trace, beam: Beam) -> MainLobe | None:
    """Return the beam's lobe in this trace, or None if the pattern is flat there, as with one element on."""
    power = trace.power
    silent = power.max() <= 1e-24 * np.abs(trace.design.weights).sum() ** 2
    if silent or np.ptp(power) <= _FLAT * power.max():
        return None
    if beam.shape:
        return _shaped_lobe(trace, beam.shape)
    aim = trace.nearest(beam.t)
    tops = _twin_peaks(trace, aim) if beam.difference else [_single_peak(trace, beam, aim)]
    edges = [_first_minimum(trace, min(tops), -1), _first_minimum(trace, max(tops), +1)]
    if not beam.difference and power[edges[0] : edges[1] + 1].max() > power[tops[0]] * (1 + _RIPPLE):
        tops = [edges[0] + int(power[edges[0] : edges[1] + 1].argmax())]
    indices = np.array(tops + edges)
    t = trace.refine(indices, np.array([1] * len(tops) + [-1, -1]))
    # Where a sample is as good (at the horizon, or amid rounding error) keep the sample.
    exact, count = trace.power_at(np.concatenate([t, trace.t[indices], [beam.t]])), len(indices)
    refined, sampled = exact[:count], exact[count:-1]
    t = np.where(np.abs(refined - sampled) <= np.maximum(1e-13 * sampled, trace.noise), trace.t[indices], t)
    if abs(tops[0] - aim) <= 1 and exact[-1] >= refined[0] * (1 - 1e-13):
        t[0] = trace.unwrapped(beam.t)
    low, high = (trace.t[i] if i in (0, len(power) - 1) else at for i, at in zip(edges, t[-2:], strict=True))
    order = [1, 0] if len(tops) == 2 and refined[1] >= refined[0] * (1 - _FLAT) else range(len(tops))
    peaks = tuple(float(t[i]) for i in order)
    return MainLobe(trace, tops[order[0]], peaks, float(refined[order[0]]), (float(low), float(high)))


def _shaped_lobe(trace: Trace, shape: Shape) -> MainLobe:
    """The peak is the highest point short of the sidelobes, and the first minima lie beyond the top's ends."""
    peak, power = trace.highest([shape.edges]) or (0.0, 0.0)
    ends = np.array(
        [_first_minimum(trace, trace.nearest(end), side) for end, side in zip(shape.top, (-1, 1), strict=True)]
    )
    low, high = np.where(np.abs(trace.t[ends]) == 1, trace.t[ends], trace.refine(ends, -1.0)).tolist()
    return MainLobe(trace, trace.nearest(peak), (peak,), power, (low, high), shape.edges)


def _single_peak(trace: Trace, beam: Beam, aim: int) -> int:
    maxima = trace.maxima
    # An element pattern can lift a grating lobe above the steered beam, which stays the beam.
    if beam.is_aimed or abs(trace.design.array_factor(beam.direction)) ** 2 >= _TIE * trace.highest_factor_power:
        return _uphill(trace, aim)
    tied = maxima[trace.power[maxima] >= _TIE * trace.power.max()]
    distance = np.abs(tied - aim)
    if trace.cut.closed:
        distance = np.minimum(distance, len(trace.t) - 1 - distance)
    return int(tied[distance.argmin()])


def _uphill(trace: Trace, start: int) -> int:
    return max(_climb(trace, start, -1), _climb(trace, start, +1), key=lambda index: trace.power[index])


def _twin_peaks(trace: Trace, aim: int) -> list[int]:
    dip = min(_descend(trace, aim, -1), _descend(trace, aim, +1), key=lambda index: trace.power[index])
    return [_climb(trace, dip, -1), _climb(trace, dip, +1)]


def _first_minimum(trace: Trace, top: int, side: int) -> int:
    """A dip that stays above half power is a ripple on the beam, and does not end it."""
    path = trace.power[top::side]
    below = path < np.maximum.accumulate(path) / 2
    return _descend(trace, top + side * (int(below.argmax()) if below.any() else len(path) - 1), side)


def _climb(trace: Trace, start: int, side: int) -> int:
    path = trace.power[start::side]
    falls = path[1:] < path[:-1] * (1 - _FLAT)
    stop = int(falls.argmax()) + 1 if falls.any() else len(path)
    return start + side * int(path[:stop].argmax())


def _descend(trace: Trace, start: int, side: int) -> int:
    path = trace.power[start::side]
    rises = path[1:] > path[:-1] * (1 + _FLAT)
    if not rises.any():
        return start + side * (len(path) - 1)
    last = int(rises.argmax())
    # A null of high order sinks into rounding error for many samples: take the middle one.
    return start + side * ((last + int(path[: last + 1].argmin())) // 2)
