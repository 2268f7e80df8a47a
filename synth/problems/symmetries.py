"""The symmetries that a whole problem has. Where it is convex, some optimum has them too."""

import numpy as np

from synth.arrays.directions import heading, towards
from synth.arrays.elements.patterns import Table
from synth.arrays.geometry.symmetry import SQUARE_SYMMETRIES
from synth.arrays.response import AntennaArray
from synth.problems.goal import Goal
from synth.schema.types import Floats

#: Directions in no special plane. A formula that a symmetry keeps in these, it keeps everywhere.
_PROBES = np.array([towards(theta, phi) for theta, phi in ((21, 17), (48, 129), (73, 251), (35, 322))])


def keeps_element(array: AntennaArray, symmetry: Floats) -> bool:
    element, probes = array.element, _PROBES
    if isinstance(element, Table):
        # A table can differ anywhere. It is linear between its entries, so those and their images decide.
        probes = np.vstack([element.table.directions, element.table.directions @ symmetry])
    return bool(np.allclose(element.field(probes @ symmetry.T), element.field(probes), 1e-9, 0))


def kept_symmetries(array: AntennaArray, goal: Goal) -> list[Floats]:
    """Those of a square that take the layout, the element, the beam, its planes and the nulls into themselves."""
    beam = goal.beam()
    if beam.cut.closed:
        return []
    own = [beam.cut.phi_deg]
    if goal.coverage == "cuts":
        plane_sets = [own, [*own, *goal.cuts_deg]]
    else:
        plane_sets = [own if beam.difference else [*own, own[0] + 90]]
    # A plane is known by the outer product of its heading, and a null by its depth, its middle and its ends.
    planes = [np.array([np.outer(heading(phi), heading(phi)) for phi in phis]) for phis in plane_sets]
    arcs = np.array([cut.directions(np.array([low, high])) for cut, (low, high) in goal.null_arcs()]).reshape(-1, 2, 3)
    depths = np.array([null.depth_db for null in goal.nulls])[:, None]

    def nulls(symmetry: Floats) -> Floats:
        first, last = (arcs @ symmetry.T).swapaxes(0, 1)
        chords = np.einsum("ni,nj->nij", last - first, last - first).reshape(-1, 9)
        return np.hstack([depths, first + last, chords])

    return [
        symmetry
        for symmetry in SQUARE_SYMMETRIES
        if np.allclose(symmetry @ beam.direction, beam.direction, 0, 1e-12)
        and all(_is_same_set(symmetry @ each @ symmetry.T, each) for each in planes)
        and _is_same_set(nulls(symmetry), nulls(np.eye(3)))
        and keeps_element(array, symmetry)
        and array.images(symmetry) is not None
    ]


def _is_same_set(first: Floats, second: Floats) -> bool:
    return all(any(np.allclose(item, other, 0, 1e-12) for other in second) for item in first)
