"""A difference pattern's optimum, over every place that its twin peaks could have.

For one place the problem is convex. A pattern of an array L long falls no faster than cos(pi L d) at a distance d
from its peak (Bernstein's inequality), so one solve with the limits loosened by that factor bounds all places
near its own. Only where that bound leaves room for a better design is the peak followed to its best place.
"""

from collections.abc import Generator

import numpy as np

from synth.problems.beam_level import DifferenceLevel
from synth.solvers.convex.exchange import Exchange, Round

#: Places are tried at most this many lobe widths apart.
_STEP_LOBES = 1 / 3
_LEAST_NEAR_A_PEAK = float(np.cos(np.pi * _STEP_LOBES / 2))
_FEWEST_PLACES, _MOST_PLACES = 4, 15
#: The level has a single valley within this many lobe widths of a best place.
_VALLEY_LOBES = 0.5
_MOST_VALLEYS = 3


def scan_twins(exchange: Exchange) -> Generator[Round, None, float]:
    """Yield each round, and return an amplitude that no design's sidelobes go below, relative to its beam."""
    level = exchange.problem.context.beam_level.exact
    assert isinstance(level, DifferenceLevel)
    lobes_out = level.lobes_out
    reach = min(lobes_out[-1], _MOST_PLACES * _STEP_LOBES)
    count = max(_FEWEST_PLACES, int(np.ceil(reach / _STEP_LOBES - 1e-9)))
    places = {int(np.abs(lobes_out - reach * share / count).argmin()) for share in range(1, count + 1)}
    untried: dict[int, Round] = {}
    for place in sorted(places):
        untried[place] = _near(exchange, place)
        yield untried[place]
    bounds, lowest = [np.inf if reach == lobes_out[-1] else 0.0], np.inf
    for valley in range(_MOST_VALLEYS):
        promising = min(untried, key=lambda place: untried[place].level, default=None)
        if promising is None or not (start := untried[promising].measured):
            break
        del untried[promising]
        exchange.hold_like(start)
        for found in exchange.rounds():
            yield found
        bounds.append(found.bound if found.measured else 0.0)
        if found.measured:
            lowest, settled = min(lowest, found.level), lobes_out[exchange.place]
            untried = {at: near for at, near in untried.items() if abs(lobes_out[at] - settled) > _VALLEY_LOBES}
        for place in [at for at, near in untried.items() if near.bound * _LEAST_NEAR_A_PEAK < lowest]:
            # The directions added since may be enough to rule it out.
            untried[place] = _near(exchange, place) if valley + 1 < _MOST_VALLEYS else untried[place]
        untried = {at: near for at, near in untried.items() if near.bound * _LEAST_NEAR_A_PEAK < lowest}
    return min(bounds + [near.bound * _LEAST_NEAR_A_PEAK for near in untried.values()])


def _near(exchange: Exchange, place: int) -> Round:
    exchange.place = place
    return exchange.solve(loosened=1 / _LEAST_NEAR_A_PEAK)
