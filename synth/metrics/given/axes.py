"""Choose the axes in which to measure a design.

The measuring code reads only the front, z >= 0, and knows a plane only in xy. So a line is laid along x, a plane in
xy, and the highest point of the whole sphere is brought to the front. Axes are a 3 x 3 matrix whose rows are the new
x, y and z in the user's own coordinates, or None where the user's own will do.
"""

import numpy as np

from synth.arrays.design import Design
from synth.arrays.directions import BROADSIDE
from synth.arrays.response import AntennaArray
from synth.arrays.turned import ROUNDING, line_of, positive, tilted_normal, turned
from synth.metrics.cuts import Circle, Elevation
from synth.metrics.given.peak import highest_in_cut, highest_in_front
from synth.schema.types import Floats

#: Peaks within 0.01 dB are equally high, and the one that needs the plainest turn is the beam.
_TIE = 0.998
#: Half a turn about x, which brings the back to the front.
_OVER = np.diag([1.0, -1.0, -1.0])
#: A layout has rows if more than this share of its elements have a neighbour at the same offset.
_IN_ROWS = 1 / 3


def measuring_axes(design: Design) -> Floats | None:
    """Return the axes in which to measure the design, or None if it needs no turning."""
    array = design.array
    if array.faces_outward:
        return _OVER if _is_higher_behind(design) else None
    if (along := line_of(array)) is not None:
        return _axes_of_line(design, along)
    if (normal := tilted_normal(array)) is None:
        return _OVER if _is_higher_behind(design) else None
    axes = _axes_from(_rows_of(array, normal), normal)
    return _OVER @ axes if _is_higher_behind(turned(design, axes)) else axes


def _unit(vector: Floats) -> Floats:
    return vector / float(np.linalg.norm(vector))


def _axes_from(x: Floats, z: Floats) -> Floats:
    """The right-handed axes with this x and this z."""
    return np.array([x, np.cross(z, x), z]).round(15)


def _axes_of_line(design: Design, along: Floats) -> Floats | None:
    """A line's pattern is read in one half-plane through it, which must be the one that holds the peak."""
    array = design.array
    is_upright = np.hypot(along[0], along[1]) < ROUNDING
    towards = np.array([1.0, 0.0, 0.0]) if is_upright else BROADSIDE
    front = usual = _unit(towards - (towards @ along) * along)
    if not array.is_isotropic:
        side = positive(np.cross(usual, along))
        fronts = [usual, side, -side, -usual, _strongest_side(design, _axes_from(along, usual))]
        powers = [highest_in_cut(turned(design, _axes_from(along, each)), Elevation())[1] for each in fronts]
        front = next(each for each, power in zip(fronts, powers, strict=True) if power >= _TIE * max(powers))
    needs_no_turn = front is usual and (array.lies_along_x or (array.is_collinear and array.is_flat))
    return None if needs_no_turn else _axes_from(along, front)


def _strongest_side(design: Design, axes: Floats) -> Floats:
    """The unit vector from a line towards its highest peak, at right angles to the line, which is the x of ``axes``.

    The array factor is the same all round each cone about the line, so on a cone the element alone decides.
    """
    line = turned(design, axes).radiating

    def gains(angles: Floats, rolls: Floats) -> Floats:
        """The element's amplitude, with a row for each angle from broadside and a column for each roll about x."""
        sine, cosine = np.sin(angles)[:, None], np.cos(angles)[:, None]
        parts = np.broadcast_arrays(sine, cosine * np.sin(rolls), cosine * np.cos(rolls))
        return line.array.element.field(np.stack(parts, axis=-1))

    cones = np.radians(np.linspace(-90, 90, 361))
    strongest = gains(cones, np.radians(np.arange(360.0))).max(axis=1)
    sines, factor = Elevation().sample(line)
    angles = np.arcsin(sines)
    peak = (np.abs(factor) * np.interp(angles, cones, strongest)).argmax()
    rolls = np.radians(np.arange(0, 360, 0.02))
    roll = rolls[gains(angles[[peak]], rolls).argmax()]
    side: Floats = np.sin(roll) * axes[1] + np.cos(roll) * axes[2]
    return side


def _rows_of(array: AntennaArray, normal: Floats) -> Floats:
    """The unit vector along a panel's rows: its horizontal, or on a lattice the lattice's direction nearest to that."""
    from scipy.spatial import KDTree

    horizontal, positions = _unit(np.cross(BROADSIDE, normal)), array.positions
    offsets = positions - positions[np.linalg.norm(positions - positions.mean(axis=0), axis=1).argmin()]
    distances = np.linalg.norm(offsets, axis=1)
    is_apart = distances > 0
    steps = offsets[is_apart & (distances <= distances[is_apart].min() + 4 * ROUNDING)]
    tree, choices = KDTree(positions), []
    for step in steps[:6]:
        misses, neighbours = map(np.asarray, tree.query(positions + step))
        if (has_neighbour := misses < 4 * ROUNDING).mean() > _IN_ROWS:
            # The mean of all such steps is far less rounded than one of them.
            row = (positions[neighbours] - positions)[has_neighbour].mean(axis=0)
            across = _unit(np.cross(normal, row))
            choices += [across, -across, np.cross(across, normal), np.cross(normal, across)]
    nearest: Floats = max(choices, key=lambda row: float(row @ horizontal), default=horizontal)
    return horizontal if nearest @ horizontal > 1 - ROUNDING**2 else nearest


def _is_higher_behind(design: Design) -> bool:
    """Whether the pattern is higher somewhere behind the xy plane than anywhere in front of it, or in it."""
    if design.array.is_flat and not _has_stronger_back(design.array):
        return False
    back = turned(design, _OVER)
    in_front = max(float(design.power(highest_in_front(design))), highest_in_cut(design, Circle())[1])
    return in_front < _TIE * float(back.power(highest_in_front(back)))


def _has_stronger_back(array: AntennaArray) -> bool:
    """Whether the element is stronger in any direction behind the xy plane than in that direction's mirror image."""
    if array.is_isotropic:
        return False
    theta, phi = np.meshgrid(np.radians(np.arange(90.0)), np.radians(np.arange(0.0, 360, 2)))
    front = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], axis=-1)
    return bool((_TIE * array.element.field(front * [1, 1, -1]) ** 2 > array.element.field(front) ** 2).any())
