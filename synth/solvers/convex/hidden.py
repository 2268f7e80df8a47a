"""Good designs when the convex optimum has a higher sidelobe hiding inside its main-lobe region.

Forbidding that is not convex. But split each ray from the beam at some point, and ask that the pattern fall all
the way there and count as sidelobe beyond: that is convex, and leaves nowhere to hide. Each round moves the splits
to the last design's first minima, so the main lobe grows as far as it pays. This proves nothing.
"""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from synth.problems.context import Measurement
from synth.problems.terms.sidelobes import Sidelobes, has_fallen, steepest_rise
from synth.schema.types import Floats
from synth.solvers.convex.exchange import Exchange, Round

if TYPE_CHECKING:
    from synth.solvers.convex.cones import Programme

_MOST_ROUNDS = 12
#: It ends after this many rounds that each gain less than this.
_PATIENCE, _GAIN_DB = 2, 0.005
#: The main lobe's half-widths to start from, in those of the array before synthesis.
_WIDTHS = (0.95, 1.15, 1.35, 1.6, 1.9, 2.3, 3, np.inf)
#: Each step must fall by this share at least, or ripples could lie between the rays.
_LEAST_FALL = 0.004


def without_hidden_lobes(exchange: Exchange, start: Measurement) -> Iterator[Round]:
    """Yield rounds that improve a design. Each splits the rays at the first minima of the round before."""
    lowest, stale = np.inf, 0
    for _ in range(_MOST_ROUNDS):
        yield (found := _solve(exchange, start, None))
        stale = stale + 1 if found.cost > lowest - _GAIN_DB else 0
        if not found.measured or stale == _PATIENCE:
            return
        exchange.tighten(found)
        start, lowest = found.measured, min(lowest, found.cost)


def main_lobe_widths(exchange: Exchange) -> Iterator[Round]:
    """Yield designs to start from: one round for each of a few widths of the main lobe, up to the region's own."""
    context, sidelobes = exchange.problem.context, exchange.problem.cost.objective
    assert isinstance(sidelobes, Sidelobes)
    planes = np.full(sidelobes.rays.shape[1], float(context.beam.split_deg))
    if exchange.problem.geometry.fills_area:
        # An oblong array's beam is far narrower in one plane than in the other.
        u, v, _ = (sidelobes.rays[-1] - context.beam.direction).T
        planes = np.degrees(np.arctan2(v, u))
    first_nulls = np.array([context.encoding.first_null([phi]) for phi in planes])
    for width in _WIDTHS:
        yield _solve(exchange, context.reference, width * first_nulls)
        if width * first_nulls.min() * context.array.extent > context.region.reach_lobes:
            return


def _solve(exchange: Exchange, start: Measurement, reaches: Floats | None) -> Round:
    exchange.place = exchange.strongest_place(start)[0]
    return exchange.solve(more=partial(_split_rays, exchange, start, reaches))


def _split_rays(exchange: Exchange, start: Measurement, reaches: Floats | None, programme: "Programme") -> None:
    """Split each ray at its distance from the beam in (u, v), or without those at the start's first minima."""
    sidelobes = exchange.problem.cost.objective
    assert isinstance(sidelobes, Sidelobes)
    steps = len(sidelobes.rays)
    falls = steepest_rise(steps) + _LEAST_FALL * np.eye(steps)[:-1]
    rays = sidelobes.rays.swapaxes(0, 1)
    needed = exchange.unknowns.needs_imposing(rays[:, -1]) | (not exchange.unknowns.has_symmetries)
    for index, ray in zip(np.flatnonzero(needed), rays[needed], strict=True):
        field, rows = start.design.field(ray), exchange.unknowns.fields(ray)
        level = np.abs(field)
        fallen = has_fallen(level)
        minima = np.flatnonzero(fallen[:-1] & (level[1:] > level[:-1]))
        minimum = int(minima[0]) if minima.size else steps - 1
        top, split = int((level * ~fallen).argmax()), minimum if minima.size else steps
        if reaches is not None:
            distances = np.linalg.norm((ray - start.context.beam.direction)[:, :2], axis=1)
            split = int(np.searchsorted(distances, reaches[index]))
        # Near the start, |field| is the field's part along the start's own phase. That flips at a null, so the
        # phase from before the minimum is carried on.
        phase = np.exp(-1j * np.angle(field[np.minimum(np.arange(steps), max(minimum - 1, 0))]))
        if fallen.any():
            programme.keep_negative(falls[top + 2 : split] @ (rows * phase[:, None]).real)
        programme.minimise_peak(rows[split:])
