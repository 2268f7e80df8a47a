"""A pattern along one cut: dense samples to find its features, and the pattern itself to pin them down."""

from collections.abc import Iterable

import numpy as np

from synth.arrays.design import NOISE_POWER, Design
from synth.metrics.cuts import Cut, Span
from synth.schema.types import Floats, Ints, Numbers

_ZOOM = np.linspace(0, 1, 9)


class Trace:
    """Dense samples of a design's pattern along one cut: ``power`` at each ``t``, and the indices of the ``maxima``."""

    def __init__(self, design: Design, cut: Cut, centre: float | None = None) -> None:
        """A closed cut is opened at its deepest point, where no lobe lies, and away from any ``centre``."""
        self.design, self.cut = design.radiating, cut
        t, array_factor = cut.sample(self.design)
        factor_power = np.abs(array_factor) ** 2
        power = factor_power
        if not design.array.is_isotropic:
            power = factor_power * design.array.common_field(cut.directions(t)) ** 2
        if cut.closed:
            behind = np.cos(t - centre) < 0 if centre is not None else True
            order = np.arange(len(t) + 1) + np.where(behind, power, np.inf).argmin()
            t, power = order * t[1], power[order % len(t)]
        self.t: Floats = t
        self._refined: dict[int, float] = {}
        self.highest_factor_power = float(factor_power.max())
        self.noise = NOISE_POWER * float(power.max())
        self.power: Floats = np.maximum(power, self.noise)
        padded = np.concatenate([[self.noise], self.power, [self.noise]])
        self.maxima: Ints = np.flatnonzero((self.power > padded[:-2]) & (self.power >= padded[2:]))

    def power_at(self, t: Floats) -> Floats:
        """Return the exact power at these coordinates, from the design and not from the samples."""
        return self.design.power(self.cut.directions(t))

    def unwrapped(self, t: float) -> float:
        """Return the coordinate of the same direction within this trace's range. Only a closed cut's can differ."""
        return float(self.t[0] + (t - self.t[0]) % (2 * np.pi)) if self.cut.closed else t

    def nearest(self, t: float) -> int:
        """The index of the nearest sample."""
        return int(np.abs(self.t - self.unwrapped(t)).argmin())

    def refine(self, indices: Ints, signs: Numbers | float = 1.0) -> Floats:
        """The exact place of the maximum (sign 1) or minimum (sign -1) beside each sample."""
        low, high = self.t[np.maximum(indices - 1, 0)], self.t[np.minimum(indices + 1, len(self.t) - 1)]
        t = low[:, None] + (high - low)[:, None] * _ZOOM
        values = self.power_at(t) * np.reshape(signs, (-1, 1))
        rows = np.arange(len(t))
        best = values.argmax(axis=1).clip(1, _ZOOM.size - 2)
        before, middle, after = (values[rows, best + shift] for shift in (-1, 0, 1))
        bend = 2 * middle - before - after
        # The vertex of a parabola through the best three, or the higher end where they do not bend.
        vertex = np.divide(after - before, 2 * bend, out=np.sign(after - before), where=bend > 0)
        refined: Floats = t[rows, best] + vertex.clip(-1, 1) * (high - low) * _ZOOM[1]
        return refined

    def crossing(self, inside: int, outside: int, level: float) -> float:
        """Where the pattern passes a level between two neighbouring samples."""
        t = self.t[inside] + (self.t[outside] - self.t[inside]) * _ZOOM
        return float(np.interp(-level, np.maximum.accumulate(-self.power_at(t)), t))

    def peaks(self, spans: Iterable[Span], keep: int | None = None) -> tuple[Floats, Floats]:
        """The places and powers of the spans' ends and of the (``keep`` highest) maxima within them."""
        ends, inside, limits = [], [np.empty(0, int)], [np.empty((0, 2))]
        last, step = len(self.t) - 1, np.diff(self.t[len(self.t) // 2 :][:2])[0]
        for low, high in self._in_range(spans):
            found = self.maxima[(self.t[self.maxima] > low - step) & (self.t[self.maxima] < high + step)]
            if keep is not None and found.size > keep:
                before, after = self.power[np.abs(found - 1)], self.power[last - np.abs(last - found - 1)]
                bend = np.maximum(2 * self.power[found] - before - after, self.noise)
                found = found[np.argsort(self.power[found] + (after - before) ** 2 / (8 * bend))[-keep:]]
            ends += [low, high]
            if high > low:
                inside.append(found)
                limits.append(np.full((found.size, 2), (low, high)))
        t, found = np.array(ends, float), np.concatenate(inside)
        if found.size:
            t = np.concatenate([t, self._peaks_at(found).clip(*np.concatenate(limits).T)])
        return t, self.power_at(t)

    def highest(self, spans: Iterable[Span]) -> tuple[float, float] | None:
        """The place and power of the highest point within the spans."""
        t, power = self.peaks(spans, keep=4)
        return (float(t[power.argmax()]), float(power.max())) if t.size else None

    def minima(self, highest_power: float) -> Floats:
        """Return the places of the minima that reach this power or less, in order. An open cut's ends count too."""
        # A null of high order sinks into the noise for many samples, and the middle one stands for them.
        changes = np.flatnonzero(np.diff(self.power, prepend=np.inf))
        levels = np.pad(self.power[changes], 1, constant_values=np.inf)
        is_lowest = (levels[1:-1] < levels[:-2]) & (levels[1:-1] < levels[2:])
        last = len(self.t) - 1
        first, final = changes[is_lowest], np.append(changes[1:] - 1, last)[is_lowest]
        at = np.where(first == 0, 0, np.where(final == last, last, (first + final) // 2))
        at = at[at < last] if self.cut.closed else at
        # A closed cut goes on past its start, and an open one turns back there.
        before = self.power[np.where(at == 0, last - 1 if self.cut.closed else 1, at - 1)]
        after = self.power[last - np.abs(last - at - 1)]
        bend = before - 2 * self.power[at] + after
        shift = np.divide(before - after, 2 * bend, out=np.zeros(len(at)), where=bend > 0)
        step = self.t[np.minimum(at + 1, last)] - self.t[np.minimum(at + 1, last) - 1]
        places: Floats = (self.t[at] + shift * step)[self.power[at] - shift * (before - after) / 4 <= highest_power]
        return places

    def _peaks_at(self, indices: Ints) -> Floats:
        """``refine`` for maxima. Several figures ask for the same ones."""
        if new := [index for index in indices.tolist() if index not in self._refined]:
            self._refined.update(zip(new, self.refine(np.array(new)).tolist(), strict=True))
        return np.array([self._refined[index] for index in indices.tolist()])

    def _in_range(self, spans: Iterable[Span]) -> list[Span]:
        first, last = float(self.t[0]), float(self.t[-1])
        pieces = []
        for low, high in spans:
            start = self.unwrapped(low)
            end = start + high - low if self.cut.closed else high
            pieces.append((start, min(end, last)))
            if self.cut.closed and end > last:
                pieces.append((first, first + end - last))
        return pieces
