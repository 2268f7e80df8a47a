"""The pattern over the whole visible hemisphere: its summits, and the worst sidelobe in any plane."""

import numpy as np

from synth.arrays.cuts import Circle
from synth.arrays.design import FLOOR, Design, phasors, row_blocks
from synth.arrays.geometry import extent
from synth.arrays.trace import Trace
from synth.types import Floats

#: Multiplications for one map of the sky. Beyond this (a few seconds) it is not searched.
_MOST_WORK = 2e10
_MOST_POINTS = 3000
_STENCIL = np.array([(u, v) for u in (0, -1, 1) for v in (0, -1, 1)])
_FAN = np.radians(np.arange(0, 360, 4))


def _grid_size(positions: Floats) -> int:
    size = extent(positions)
    return 2 * max(64, int((8 if size < 40 else 4) * size)) + 1


def is_searchable(positions: Floats) -> bool:
    size = _grid_size(positions)
    return size <= _MOST_POINTS and size**2 * len(positions) <= _MOST_WORK


def summits(design: Design, keep: int) -> tuple[Floats, Floats]:
    """The directions and powers of the highest local maxima in view."""
    axis = np.linspace(-1, 1, _grid_size(design.positions))
    along_u = (phasors(np.outer(axis, design.positions[:, 0])) * design.weights).astype(np.complex64)
    along_v = phasors(np.outer(design.positions[:, 1], axis)).astype(np.complex64)
    level = np.zeros((axis.size + 2, axis.size + 2), np.float32)
    centre = level[1:-1, 1:-1]
    for rows in row_blocks(axis.size, 2 * axis.size):
        grid = np.stack(np.meshgrid(axis[rows], axis, indexing="ij"), axis=-1)
        centre[rows] = np.abs(along_u[rows] @ along_v) * design.element.field(grid) * _in_view(grid)
    is_summit = centre > 0
    for u, v in _STENCIL[1:] + 1:
        is_summit &= centre >= level[u : u + axis.size, v : v + axis.size]
    found = np.argwhere(is_summit)[np.argsort(centre[is_summit])[-keep:]]
    return _climb(design, axis[found], float(axis[1] - axis[0]))


def worst_sidelobe(design: Design, origin: Floats, targets: Floats, skip: float) -> tuple[float, float] | None:
    """The highest power beyond the first minimum on any ray from ``origin``, and that ray's phi.

    A fan of rays finds shoulders on the main lobe; rays at the ``targets`` and at the horizon's maxima
    find the separate lobes. Each ray starts ``skip`` from the origin.
    """
    horizon = Trace(design, Circle())
    t, _ = horizon.peaks([(0, 2 * np.pi)], keep=8)
    offsets = np.vstack([targets, horizon.cut.directions(t)]) - origin
    angles = np.concatenate([_FAN, np.arctan2(offsets[:, 1], offsets[:, 0])])
    levels = np.array([_sidelobe_on_ray(design, origin, angle, skip) for angle in angles])
    worst = []
    for start in np.argsort(levels)[-3:]:
        level, angle = levels[start], angles[start]
        for step in _FAN[1] / 2.0 ** np.arange(1, 9):
            sides = [(_sidelobe_on_ray(design, origin, a, skip), a) for a in (angle - step, angle + step)]
            level, angle = max((level, angle), *sides)
        worst.append((float(level), float(np.round(np.degrees(angle), 6) % 180)))
    return max(worst) if max(worst)[0] > 0 else None


def _in_view(directions: Floats) -> Floats:
    visible: Floats = ((directions**2).sum(axis=-1) <= 1 + 1e-12).astype(float)
    return visible


def _climb(design: Design, points: Floats, step: float) -> tuple[Floats, Floats]:
    """Compass search: move to the best neighbour, and shorten the step when there is none."""
    steps, rows = np.full(len(points), step / 2), np.arange(len(points))
    for _ in range(10):
        trials = points[:, None] + steps[:, None, None] * _STENCIL
        best = (design.power(trials) * _in_view(trials)).argmax(axis=1)
        points, steps = trials[rows, best], steps * np.where(best == 0, 0.35, 0.75)
    return points, design.power(points)


def _sidelobe_on_ray(design: Design, origin: Floats, angle: float, skip: float) -> float:
    along = np.array([np.cos(angle), np.sin(angle)])
    ahead = float(origin @ along)
    length = np.sqrt(max(ahead**2 + 1 - float(origin @ origin), 0)) - ahead - skip
    if length < 1e-6:
        return 0.0
    count = max(400, int(24 * length * np.ptp(design.positions @ along)))
    start, step = origin + skip * along, along * length / (count - 1)
    gain = design.element.field(start + np.arange(count)[:, None] * step)
    power = (np.abs(design.array_factor_along(start, step, count)) * gain) ** 2
    power = np.maximum(power, FLOOR * np.abs(design.weights).sum() ** 2)
    has_fallen = np.logical_or.accumulate(power[1:] < power[:-1] * (1 - 1e-9))
    beyond = power[1:] * (has_fallen & (power[1:] > power[:-1] * (1 + 1e-9)))
    top = int(beyond.argmax()) + 1
    if top == count - 1 or not beyond.any():
        return float(beyond.max())
    before, middle, after = power[top - 1 : top + 2]
    return float(middle + (after - before) ** 2 / (8 * max(2 * middle - before - after, 1e-9 * middle)))
