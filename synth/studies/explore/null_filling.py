"""How far mutual coupling fills a pattern's nulls in."""

import numpy as np

from synth.metrics.cuts import Arc
from synth.metrics.pattern import Pattern
from synth.schema.types import Floats

#: A minimum is a null if it lies at least this far below the beam.
_NULL_DB = -30.0
#: Where the element's field is weaker than this, a null is the element's own, and no weights can fill it.
_WEAKEST_FIELD = 0.1
#: A minimum is pinned down by parabolas through points this many sample steps apart. A true zero ends in the noise.
_SHRINKING = (1, 0.2, 1e-2, 1e-4)


def shallowest_null_db(uncoupled: Pattern, coupled: Pattern, rejected: list[Arc]) -> list[float] | None:
    """The highest level in the directions of the nulls, in dB, without coupling and with it. None if there are none.

    The nulls are the ``rejected`` directions or, if there are none, those of the uncoupled pattern in the beam's cut.
    Both patterns are read in the same directions, so a null that coupling only moves counts as filled.
    """
    patterns = (uncoupled, coupled)
    if rejected:
        return [pattern.level_db(max(map(pattern.highest_power, rejected))) for pattern in patterns]
    if not len(directions := _null_directions(uncoupled)):
        return None
    return [pattern.level_db(float(pattern.design.power(directions).max())) for pattern in patterns]


def _null_directions(pattern: Pattern) -> Floats:
    """The unit vectors (K x 3) of the pattern's nulls in the beam's cut, apart from the element's own."""
    trace = pattern.trace
    at = 1 + np.flatnonzero((trace.power[1:-1] < trace.power[:-2]) & (trace.power[1:-1] <= trace.power[2:]))
    if trace.cut.closed:
        # It was opened at a minimum. The ends of an open cut are only where the view stops.
        at = np.append(at, 0)
    if not at.size:
        return np.empty((0, 3))
    t, step = trace.t[at], trace.t[at + 1] - trace.t[at]
    for share in _SHRINKING:
        spacing = share * step
        powers = trace.power_at(t + np.outer([-1, 0, 1], spacing))
        # The power is a parabola round a simple zero, and the amplitude is one round a double zero.
        by_power, by_amplitude = (t + spacing * _vertex(*values) for values in (powers, np.sqrt(powers)))
        t = np.where(trace.power_at(by_power) <= trace.power_at(by_amplitude), by_power, by_amplitude)
    directions = trace.cut.directions(t)
    is_deep = pattern.levels_db(trace.power_at(t)) <= _NULL_DB
    nulls: Floats = directions[is_deep & (pattern.design.array.common_field(directions) >= _WEAKEST_FIELD)]
    return nulls


def _vertex(before: Floats, middle: Floats, after: Floats) -> Floats:
    """Where the parabola through three evenly spaced values is lowest, from -1 at the first to 1 at the last."""
    bend = before - 2 * middle + after
    vertex: Floats = np.divide(before - after, 2 * bend, out=np.zeros_like(bend), where=bend > 0).clip(-1, 1)
    return vertex
