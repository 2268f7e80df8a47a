"""The symmetries that a whole problem has: those of its array and its beam that every term keeps.

A symmetry is a 3 x 3 matrix, one of the mirrors and turns of a square. The mean of a design and its images under
such symmetries is no worse than the design if the problem is convex, so some optimum has them too.
"""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from synth.arrays.directions import heading, towards
from synth.arrays.elements.patterns import Table
from synth.arrays.geometry.symmetry import SQUARE_SYMMETRIES
from synth.arrays.response import AntennaArray
from synth.schema.types import Floats

if TYPE_CHECKING:
    from synth.problems.context import GoalContext
    from synth.problems.terms.base import Term

#: Directions in no special plane. A formula that a symmetry keeps in these, it keeps everywhere.
_PROBES = np.array([towards(theta, phi) for theta, phi in ((21, 17), (48, 129), (73, 251), (35, 322))])


def kept_symmetries(context: "GoalContext", terms: Sequence["Term"]) -> list[Floats]:
    """Return the symmetries that the layout, the element, the beam and every term keep, the identity first.

    They are sought only for an array that fills an area, with a beam that is not in its own plane. For any other
    the list is empty.
    """
    array, beam = context.encoding.array, context.beam
    if beam.cut.closed or not context.encoding.geometry.fills_area:
        return []
    kept = [
        symmetry
        for symmetry in SQUARE_SYMMETRIES[1:]
        if is_same(symmetry @ beam.direction, beam.direction)
        and (not beam.difference or keeps_planes(symmetry, [beam.split_deg]))
        and all(term.keeps(symmetry, terms) for term in terms)
        and keeps_element(array, symmetry)
        and array.images(symmetry) is not None
    ]
    return _group_of(kept)


def keeps_element(array: AntennaArray, symmetry: Floats) -> bool:
    """Return whether the element's pattern is the same in every direction as in that direction's image."""
    if array.faces_outward:
        return False  # Each element has a pattern of its own, so no symmetry is declared.
    element, probes = array.element, _PROBES
    if isinstance(element, Table):
        # A table can differ anywhere. It is linear between its entries, so those and their images decide.
        probes = np.vstack([element.table.directions, element.table.directions @ symmetry])
    return bool(np.allclose(element.field(probes @ symmetry.T), element.field(probes), 1e-9, 0))


def keeps_planes(symmetry: Floats, planes_deg: Iterable[float]) -> bool:
    """Return whether the symmetry takes each of these planes phi to itself or to another of them."""
    # The outer product of a heading is the same for phi and phi + 180 degrees, which name one plane.
    planes = [np.outer(heading(phi), heading(phi)) for phi in planes_deg]
    images = [symmetry @ plane @ symmetry.T for plane in planes]
    return all(any(is_same(image, plane) for plane in planes) for image in images)


def is_same(first: Floats, second: Floats) -> bool:
    """Return whether two arrays of direction cosines are equal but for rounding."""
    return bool(np.abs(first - second).max() <= 1e-12)


def _group_of(symmetries: list[Floats]) -> list[Floats]:
    """Return the identity and all products of these. A term may declare two mirrors and not the turn they make."""
    group = [np.eye(3), *symmetries]
    # No symmetry of a square needs more than four factors.
    for _ in range(2):
        products = np.array([first @ second for first in group for second in group])
        group = [each for each in SQUARE_SYMMETRIES if (products == each).all(axis=(1, 2)).any()]
    return group
