"""A flat layout's field over the sky, by two small matrix products in place of one large one.

On a lattice, exp(j 2 pi (x u + y v)) is a product of two factors. So the weights are first summed along x, once for
each u of the sky's grid, and those partial sums are then summed along y, once for each direction. A direction between
the grid's lines takes its partial sums from the nearest lines by interpolation.

Candidates lie along the last axis throughout. Viewed as pairs of floats, they then pass through real matrices.
"""

from typing import NamedTuple

import numpy as np

from synth.arrays.fields.sky_grid import SkyGrid
from synth.arrays.response import phasors
from synth.schema.types import Bools, Floats, Ints, Numbers

#: A product takes the directions between this many lines at a time. More make it longer, and fewer make more calls.
_STRIP_LINES = 3
#: A run of the grid's own points needs a product to itself, which pays from this many.
_SHORTEST_RUN = 3
#: The most that interpolation may change one element's phasor, in single and in double precision.
_SINGLE_ERROR, _DOUBLE_ERROR = 1e-5, 1e-11
#: No layout needs to interpolate from more lines than this on either side of a strip.
_WIDEST_MARGIN = 32
#: A direction's share of the calls and the copying takes as long as this many multiplications.
_OVERHEAD = 100


def work_on_grid(grid: SkyGrid, count: int) -> float:
    """About how many real multiplications a candidate takes for this many of the grid's points."""
    cells_x, cells_y = (len(grid.gridding.places(axis)) for axis in (0, 1))
    lines = 2 / grid.steps[0]
    return float(2 * cells_y * (cells_x * lines + count) + _OVERHEAD * count)


def work_between_lines(grid: SkyGrid, precision: type[np.floating]) -> int:
    """About how many real multiplications a candidate takes for each direction that is off the grid."""
    lines = 8 if precision is np.float32 else 16
    return 2 * lines * len(grid.gridding.places(1))


class _Product(NamedTuple):
    """The field in these directions is the matrix times the partial sums on these lines."""

    directions: slice | Ints
    matrix: Floats
    lines: slice


class SeparableSampler:
    """Takes weights (elements x candidates) to their field (directions x candidates), in the given precision."""

    def __init__(self, grid: SkyGrid, directions: Floats, precision: type[np.floating]) -> None:
        _keep_freed_memory()
        self._gridding, self._precision = grid.gridding, precision
        self._complex_type = np.result_type(precision, np.complex64)
        self._steps, self._count = grid.steps, len(directions)
        self._x, self._y = (self._gridding.places(axis) for axis in (0, 1))
        # In these units the grid's points are whole numbers.
        u, v = (directions[:, :2] / self._steps).T
        self._margin = self._needed_margin()
        self._first_line = int(np.floor(u.min())) - self._margin
        lines = np.arange(self._first_line, np.ceil(u.max()) + _STRIP_LINES + self._margin + 1)
        self._along_x = _waves(lines * self._steps[0], self._x).astype(precision)
        runs = _runs(u, v, grid.holds(directions))
        is_between = np.ones(len(directions), bool)
        for run in runs:
            is_between[run] = False
        self._on_lines = self._run_products(runs, u, v)
        self._between_lines = self._strip_products(np.flatnonzero(is_between), u, v)
        factors = self._gridding.correction(0, directions[:, 0]) * self._gridding.correction(1, directions[:, 1])
        factors *= grid.array.common_field(directions)
        self._factors = None if np.abs(factors - 1).max() < 1e-12 else factors.astype(self._complex_type)[:, None]

    def __call__(self, weights: Numbers) -> Numbers:
        """Return the field of these weights, which include the steering."""
        lattice = self._gridding.lay(weights.astype(self._complex_type, copy=False))
        folded = _folded(_folded(lattice.swapaxes(0, 1)).swapaxes(0, 1)).view(self._precision)
        width = folded.shape[2]
        partial_sums = (self._along_x @ folded.reshape(len(folded), -1)).reshape(-1, width)
        parts = np.empty((self._count, width), self._precision)
        for directions, matrix, lines in self._on_lines:
            matrix.dot(partial_sums[lines], parts[directions])
        for directions, matrix, lines in self._between_lines:
            parts[directions] = matrix.dot(partial_sums[lines])
        field: Numbers = parts.view(self._complex_type)
        if self._factors is not None:
            field *= self._factors
        return field

    def _run_products(self, runs: list[slice], u: Floats, v: Floats) -> list[_Product]:
        """A product for each run. All their matrices are parts of one, which stays in the processor's cache."""
        lowest = round(v.min())
        along_y = _waves(np.arange(lowest, round(v.max()) + 1) * self._steps[1], self._y).astype(self._precision)
        products = []
        for run in runs:
            first = round(v[run.start]) - lowest
            matrix = along_y[first : first + run.stop - run.start]
            products.append(_Product(run, matrix, self._rows_of_lines(round(u[run.start]), 1)))
        return products

    def _strip_products(self, chosen: Ints, u: Floats, v: Floats) -> list[_Product]:
        """A product for each strip of the sky that holds any of the chosen directions."""
        starts = np.floor(u.min()) + (u[chosen] - np.floor(u.min())) // _STRIP_LINES * _STRIP_LINES
        shares = self._interpolation(u[chosen] - starts, self._margin)[0]
        along_y = _waves(v[chosen] * self._steps[1], self._y)
        products = []
        for start in np.unique(starts):
            inside = starts == start
            matrix = (shares[inside, :, None] * along_y[inside, None, :]).reshape(inside.sum(), -1)
            lines = self._rows_of_lines(int(start) - self._margin, shares.shape[1])
            products.append(_Product(chosen[inside], matrix.astype(self._precision), lines))
        return products

    def _rows_of_lines(self, first: int, count: int) -> slice:
        """Where the partial sums on these lines are. Each line has one for every y of the lattice."""
        start = first - self._first_line
        return slice(start * len(self._y), (start + count) * len(self._y))

    def _interpolation(self, offsets: Floats, margin: int) -> tuple[Floats, float]:
        """The share of each line (columns) at these offsets into a strip (rows), and the largest error that is left.

        The lines are the strip's and ``margin`` more on either side. Their shares fit every x by least squares.
        """
        known = _waves(np.arange(-margin, _STRIP_LINES + margin + 1) * self._steps[0], self._x)
        wanted = _waves(offsets * self._steps[0], self._x)
        shares = np.linalg.lstsq(known.T, wanted.T, rcond=1e-14)[0].T
        return shares, float(np.abs(shares @ known - wanted).max(initial=0))

    def _needed_margin(self) -> int:
        """The fewest lines on either side of a strip that make the interpolation good enough."""
        allowed = _SINGLE_ERROR if self._precision is np.float32 else _DOUBLE_ERROR
        midway = np.arange(_STRIP_LINES) + 0.5
        enough = (margin for margin in range(_WIDEST_MARGIN) if self._interpolation(midway, margin)[1] < allowed)
        return next(enough, _WIDEST_MARGIN)


def _keep_freed_memory() -> None:
    """Have the C library keep a generation's freed arrays for the next, which saves up to 40 % of the time.

    glibc gives free memory back to the system once there is twice as much as the largest block freed so far, counting
    blocks of up to 32 MB. This block is never written to, so it costs nothing.
    """
    np.empty(31 << 20, np.uint8)


def _runs(u: Floats, v: Floats, is_on_grid: Bools) -> list[slice]:
    """The stretches of the directions that go from one point of the grid to the next along v."""
    goes_on = is_on_grid[:-1] & is_on_grid[1:] & (np.diff(np.rint(u)) == 0) & (np.diff(np.rint(v)) == 1)
    ends = np.flatnonzero(np.diff(goes_on, prepend=False, append=False)).reshape(-1, 2)
    return [slice(first, last + 1) for first, last in ends.tolist() if last + 1 - first >= _SHORTEST_RUN]


def _folded(weights: Numbers) -> Numbers:
    """Along the first axis, the sums of opposite weights and then j times their differences.

    A pair at ±x gives (a + b) cos(2 pi x u) + j (a - b) sin(2 pi x u), so real waves do, for half the multiplications.
    A weight in the middle has no partner, and stays between the sums and the differences.
    """
    pairs, folded = len(weights) // 2, np.empty(weights.shape, weights.dtype)
    others = len(weights) - pairs
    first, opposite = weights[:pairs], weights[::-1][:pairs]
    np.add(first, opposite, out=folded[:pairs])
    folded[pairs:others] = weights[pairs:others]
    np.subtract(first, opposite, out=folded[others:])
    folded[others:] *= 1j
    return folded


def _waves(u: Floats, places: Floats) -> Floats:
    """The cosines and sines that multiply `_folded` weights at these places: a row for each u."""
    pairs = len(places) // 2
    waves = phasors(np.outer(u, places[: len(places) - pairs]))
    return np.hstack([waves.real, waves.imag[:, :pairs]])
