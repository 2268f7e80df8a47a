"""The valleys of a cost over the unit square, and which of them each point drains into."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from synth.schema.types import Floats, Ints

#: Samples along each side of the square.
SAMPLES = 161
#: A hollow is a valley if the way out to any deeper one climbs this far. Sampling a crease makes lesser hollows.
LEAST_CLIMB_DB = 0.3
#: The search for a local minimum halves its reach this often, starting from this many samples either way.
_HALVINGS, _FIRST_REACH = 10, 6


@dataclass(frozen=True)
class Survey:
    """A cost in dB, sampled over the unit square, and its valleys. Valley 0 is the deepest."""

    #: A row for each step up, and a column for each step across.
    costs: Floats
    #: Each valley's local minimum and its cost, the deepest first.
    minima: Floats
    minimum_costs: Floats
    #: For each sample, the valley that it drains into.
    drains: Ints

    def valley_of(self, points: Floats) -> Ints:
        """For each point, one a row, the number of the valley that its nearest sample drains into."""
        columns, rows = np.rint(points * (SAMPLES - 1)).astype(int).T
        valleys: Ints = self.drains[rows, columns]
        return valleys

    def border_of(self, valley: int) -> Floats:
        """The short lines that enclose exactly the points of this valley, each as its two ends: lines × 2 × 2."""
        is_inside = np.pad(self.drains == valley, 1)
        # A line runs midway between two neighbouring samples, of which just one is inside.
        upright = np.argwhere(is_inside[:, 1:] != is_inside[:, :-1])[:, None, ::-1] + [[-0.5, -1.5], [-0.5, -0.5]]
        level = np.argwhere(is_inside[1:] != is_inside[:-1])[:, None, ::-1] + [[-1.5, -0.5], [-0.5, -0.5]]
        lines: Floats = np.concatenate([upright, level]) / (SAMPLES - 1)
        return lines


def survey(cost: Callable[[Floats], Floats]) -> Survey:
    """Sample a cost, and find its valleys and their local minima. ``cost`` takes points, one a row, and returns dB."""
    points = _square(0, 1, SAMPLES)
    costs = cost(points).reshape(SAMPLES, SAMPLES)
    lowest, drains = np.unique(_without_hollows(costs, _downhill_ends(costs)), return_inverse=True)
    minima = np.array([_minimum_near(point, cost) for point in points[lowest]])
    minimum_costs = cost(minima)
    order = minimum_costs.argsort()
    return Survey(costs, minima[order], minimum_costs[order], order.argsort()[drains].reshape(costs.shape))


def _square(low: float, high: float, count: int) -> Floats:
    steps = np.linspace(low, high, count)
    return np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)


def _downhill_ends(costs: Floats) -> Ints:
    """For each sample, the index of the one at which stepping to the lowest neighbour ends."""
    around = sliding_window_view(np.pad(costs, 1, constant_values=np.inf), (3, 3)).reshape(-1, 9)
    rows, columns = np.divmod(around.argmin(axis=1), 3)
    ends: Ints = np.arange(costs.size) + (rows - 1) * SAMPLES + columns - 1
    while (ends[ends] != ends).any():
        ends = ends[ends]
    return ends


def _without_hollows(costs: Floats, ends: Ints) -> Ints:
    """Flood the map from below. Where two pools meet, one that is too shallow becomes part of the other."""
    cells, flat = np.arange(costs.size).reshape(costs.shape), costs.ravel()
    neighbours = np.hstack([[cells[:, :-1].ravel(), cells[:, 1:].ravel()], [cells[:-1].ravel(), cells[1:].ravel()]])
    borders = neighbours[:, ends[neighbours[0]] != ends[neighbours[1]]]
    heights = flat[borders].max(axis=0)
    pools, pool_of = np.unique(ends, return_inverse=True)
    for border in heights.argsort():
        deeper, shallower = sorted(pools[pool_of[borders[:, border]]], key=flat.item)
        if deeper != shallower and heights[border] - flat[shallower] < LEAST_CLIMB_DB:
            pools[pools == shallower] = deeper
    merged: Ints = pools[pool_of]
    return merged


def _minimum_near(point: Floats, cost: Callable[[Floats], Floats]) -> Floats:
    """The local minimum near a point, from ever finer grids. It lies where creases meet, with no slope to follow."""
    offsets = _square(-1, 1, 21) * _FIRST_REACH / (SAMPLES - 1)
    for halving in range(_HALVINGS):
        tried = (point + offsets / 2**halving).clip(0, 1)
        point = tried[cost(tried).argmin()]
    return point
