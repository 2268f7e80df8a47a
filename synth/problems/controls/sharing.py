"""Genes that the elements of a planar array share.

A good taper is smooth and as symmetric as its aperture, so a few numbers describe it. A search that has one gene an
element spends its whole budget on finding that out.
"""

import numpy as np

from synth.arrays.directions import heading
from synth.arrays.geometry.base import Outline
from synth.arrays.geometry.symmetry import SWAP_X_AND_Y
from synth.arrays.response import AntennaArray
from synth.metrics.cuts import Beam
from synth.problems.symmetries import keeps_element
from synth.schema.types import Floats

#: The default search manages this many genes by itself, and sharing them would only take its freedom away.
MOST_FREE_GENES = 48
#: The most knots from the centre to the rim of a round aperture, and to each side of a rectangular one.
_RADIAL_KNOTS, _SIDE_KNOTS = 12, 6


def can_share(array: AntennaArray, beam: Beam) -> bool:
    """Return whether a smooth taper suits this array and beam: a flat aperture whose whole sky counts."""
    is_split_along_an_axis = not beam.difference or beam.split_deg % 90 == 0
    return beam.whole_sky and array.is_flat and not array.is_collinear and is_split_along_an_axis


def shares(array: AntennaArray, outline: Outline, beam: Beam) -> Floats:
    """Return each gene's share (rows) in each element's weight (columns).

    A gene is the weight at one knot, and the weights between the knots are interpolated linearly.
    """
    x, y, _ = np.abs(array.positions.T)
    if outline == "round":
        # A ring's elements reach its radius along x, but not always along y.
        is_circle = abs(x.max() - y.max()) < 0.15 * x.max()
        radii = np.hypot(x, y if is_circle else y * x.max() / y.max())
        found = _interpolation(radii, _RADIAL_KNOTS)
        # A round aperture's difference pattern varies as the cosine of the azimuth (Bayliss, 1968).
        across = np.abs(array.positions @ heading(beam.split_deg)) / np.maximum(np.hypot(x, y), 1e-9)
        return found * across if beam.difference else found
    products = _interpolation(x, _SIDE_KNOTS)[:, None] * _interpolation(y, _SIDE_KNOTS)
    if _is_alike_along_x_and_y(array, beam):
        rows, columns = np.triu_indices(len(products))
        found = products[rows, columns] + products[columns, rows] * (rows != columns)[:, None]
    else:
        found = products.reshape(-1, len(array))
    used: Floats = found[found.any(axis=1)]
    return used


def _is_alike_along_x_and_y(array: AntennaArray, beam: Beam) -> bool:
    is_square = array.images(SWAP_X_AND_Y) is not None and keeps_element(array, SWAP_X_AND_Y)
    return is_square and beam.is_broadside and not beam.difference


def _interpolation(distances: Floats, most: int) -> Floats:
    """The share of each knot (rows) at each distance from the centre (columns).

    The outermost elements have their own knot, since the lowest sidelobes need them stronger than their neighbours.
    """
    distances = distances.round(6)
    knots = np.unique(distances)
    if len(knots) > most:
        knots = np.append(np.linspace(knots[0], knots[-2], most - 1), knots[-1])
    return np.array([np.interp(distances, knots, row) for row in np.eye(len(knots))])
