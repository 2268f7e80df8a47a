"""One design's array factor at even steps of (u, v). A flat array has shortcuts for these."""

import numpy as np

from synth.arrays.design import Design
from synth.arrays.fields.gridding import OVERSAMPLING, Gridding
from synth.arrays.response import phasors, row_blocks
from synth.schema.types import Complexes, Floats


def factor_on_line(design: Design, start: Floats, step: Floats, count: int) -> Complexes:
    """A flat layout's array factor at (u, v) = start + k step, for k below count.

    Writing k = a side + b splits each phasor in two, which makes this one matrix product.
    """
    side = int(np.ceil(np.sqrt(count)))
    first, coarse, fine = phasors(np.array([start, side * step, step]) @ design.array.positions[:, :2].T)
    samples: Complexes = geometric_rows(first * design.weights, coarse, side) @ geometric_rows(1, fine, side).T
    return samples.ravel()[:count]


def geometric_rows(first: Complexes | float, ratio: Complexes, count: int) -> Complexes:
    """Row k is first times ratio to the k. Doubling the rows so far is many times faster than exp."""
    rows, done = np.empty((count, len(ratio)), complex), 1
    rows[0] = first
    while done < count:
        np.multiply(rows[: min(done, count - done)], ratio, out=rows[done : 2 * done])
        done, ratio = 2 * done, ratio * ratio
    return rows


def factor_map(design: Design, steps: int) -> Floats:
    """A flat layout's |AF| on a square of 2 steps + 1 samples a side. ``steps`` must be even.

    Both u (rows) and v (columns) run from -1 to 1.
    """
    from scipy import fft

    gridding, bins, size = Gridding.spread(design.array), np.arange(-steps, steps + 1), round(2 * OVERSAMPLING * steps)
    undo = np.abs(gridding.correction(0, bins / steps)).astype(np.float32)
    lattice = gridding.lay(design.weights.astype(np.complex64))
    along_u = fft.ifft(lattice, size, axis=0, norm="forward")[bins] * undo[:, None]
    level = np.empty((len(bins), len(bins)), np.float32)
    for rows in row_blocks(len(bins), size):
        level[rows] = np.abs(fft.ifft(along_u[rows], size, norm="forward").take(bins, axis=1)) * undo
    return level
