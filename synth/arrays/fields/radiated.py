"""The power that a design radiates: the mean of its power pattern over the whole sphere."""

import numpy as np

from synth.arrays.design import Design
from synth.arrays.elements.patterns import Dipole, Table
from synth.arrays.fields.gridding import Gridding
from synth.arrays.fields.scans import factor_map, factor_on_line
from synth.arrays.response import row_blocks
from synth.arrays.turned import TurnedArray
from synth.schema.types import Floats

#: Past this many elements, a lattice sums its power by offset and not by pair.
_MOST_PAIRED = 400
#: An integral takes this many Gauss-Legendre nodes in each piece of theta, and no piece is longer than this.
_NODES, _LONGEST_PIECE_DEG = 3, 5.0
#: One rule over all theta has this many nodes for the element, beside those for the array factor.
_SPARE_NODES = 64
#: Samples a lobe on the map that an integral interpolates, and the largest layout, in wavelengths, that has one.
_MAP_DENSITY, _WIDEST_MAP = 6, 400
#: Directions times elements, for a layout with no map. This many take several seconds.
_MOST_DIRECT_WORK = 1e9


def radiated_power(design: Design) -> float | None:
    """The mean of the design's power over the sphere, or None if integrating it would take too long.

    Where the element has a closed form for its mutual power, this is a finite sum over pairs of elements.
    """
    design = design.radiating
    if isinstance(design.array, TurnedArray):
        design = Design(design.array.original, design.weights)
    weights, array, element = design.weights, design.array, design.array.element
    if array.faces_outward:
        return _integral(design, *_over_the_sphere(array.extent))
    if isinstance(element, Table):
        if array.lies_along_x:
            return _along_a_line(design, element)
        return _integral(design, *_in_pieces(element.theta_deg, array.extent))
    if not (array.is_flat or array.is_isotropic or isinstance(element, Dipole)):
        # The element is silent behind. Towards the horizon a small power of the cosine is steep.
        return _integral(design, *_in_pieces([0, 85, 89, 89.9, 90], array.extent))
    if array.spacing:
        lags = np.correlate(weights, weights, "full")[len(weights) - 1 :].real
        terms = lags * element.mutual_power(array.positions - array.positions[0])
        return float(2 * terms.sum() - terms[0])
    if len(weights) > _MOST_PAIRED and array.is_flat and (gridding := Gridding.of(array)).is_dense:
        offsets, lags = gridding.autocorrelation(weights)
        return float((lags * element.mutual_power(offsets)).sum())
    return float(sum(part @ array.mutual_powers @ part for part in (weights.real, weights.imag)))


def _along_a_line(design: Design, element: Table) -> float:
    """The radiated power of a line.

    Its array factor is the same all round it, and equal steps of u hold equal shares of the sphere.
    """
    count = max(4000, int(32 * design.array.extent))
    u = (np.arange(count) + 0.5) * 2 / count - 1
    factor = factor_on_line(design, np.array([u[0], 0]), np.array([2 / count, 0]), count)
    return float(np.mean(np.abs(factor) ** 2 * element.table.mean_power_round_x(u)))


def _in_pieces(knots_deg: list[float], extent: float) -> tuple[Floats, Floats]:
    """The theta and their weights, in radians, for an element that is smooth between these knots and silent beyond."""
    longest = min(_LONGEST_PIECE_DEG, np.degrees(0.5 / max(extent, 1)))
    ends = np.radians(np.union1d(knots_deg, np.arange(0, knots_deg[-1], longest)))
    nodes, weights = np.polynomial.legendre.leggauss(_NODES)
    lengths = np.diff(ends)[:, None]
    return (ends[:-1, None] + lengths * (nodes + 1) / 2).ravel(), (lengths * weights / 2).ravel()


def _over_the_sphere(extent: float) -> tuple[Floats, Floats]:
    """The same for outward elements, which have no knots in common. One long rule then needs the fewest nodes."""
    nodes, weights = np.polynomial.legendre.leggauss(int(1.6 * np.pi * extent) + _SPARE_NODES)
    return np.pi / 2 * (nodes + 1), np.pi / 2 * weights


def _integral(design: Design, theta: Floats, weights: Floats) -> float | None:
    """The radiated power by quadrature, with these nodes and weights in theta."""
    array, shares = design.array, weights * np.sin(theta) / 2
    # Even steps of phi are exact for every harmonic of the array factor's power.
    count = int(2.2 * np.pi * array.extent) + 24
    # The corners of a table, and the edges of outward elements, add harmonics of their own.
    if array.faces_outward:
        count += 360
    elif isinstance(array.element, Table):
        count = max(count, 360)
    phi = (np.arange(count) + 0.5) * 2 * np.pi / count
    has_map = array.is_flat and array.extent <= _WIDEST_MAP
    if not has_map and theta.size * count * array.work_per_direction > _MOST_DIRECT_WORK:
        return None
    factor_power, total = _MappedPower(design) if has_map else _DirectPower(design), 0.0
    for rows in row_blocks(theta.size, count * (8 if has_map else len(array))):
        sine, cosine = np.sin(theta[rows, None]), np.cos(theta[rows, None])
        directions = np.stack(np.broadcast_arrays(sine * np.cos(phi), sine * np.sin(phi), cosine), axis=-1)
        total += shares[rows] @ (factor_power(directions) * array.common_field(directions) ** 2).mean(axis=1)
    return float(total)


class _MappedPower:
    """|AF|² of a flat layout, by a cubic spline on a map."""

    def __init__(self, design: Design) -> None:
        from scipy import fft, ndimage

        self._steps = 2 * fft.next_fast_len(max(48, int(_MAP_DENSITY * design.array.extent / 2)), real=True)
        self._spline = ndimage.spline_filter(factor_map(design, self._steps) ** 2, mode="nearest")

    def __call__(self, directions: Floats) -> Floats:
        from scipy import ndimage

        places = (np.moveaxis(directions[..., :2], -1, 0) + 1) * self._steps
        power: Floats = ndimage.map_coordinates(self._spline, places, mode="nearest", prefilter=False)
        return power


class _DirectPower:
    def __init__(self, design: Design) -> None:
        self._array, self._weights = design.array, design.weights.astype(np.complex64)

    def __call__(self, directions: Floats) -> Floats:
        power: Floats = np.abs(self._array.factor_terms(directions, np.float32) @ self._weights) ** 2
        return power
