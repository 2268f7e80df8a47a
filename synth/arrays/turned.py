"""An array that is turned together with its elements. Its pattern turns with it, and is otherwise the same."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal

import numpy as np
from typing_extensions import override

from synth.arrays.design import Design
from synth.arrays.elements.patterns import Element, Table
from synth.arrays.response import AntennaArray
from synth.schema.params import Variant
from synth.schema.types import Complexes, Floats

#: A file's positions are rounded, so elements this near a plane or a line, in wavelengths, lie in it.
ROUNDING = 1e-3


class Turned(Variant):
    """An element as it is seen from other axes."""

    title: ClassVar[str] = "Turned"
    kind: Literal["turned"] = "turned"
    element: Element
    #: The new x, y and z axes, one a row, in the element's own coordinates.
    axes: list[list[float]]

    def field(self, directions: Floats) -> Floats:
        """Return the element's amplitude in each direction, which is given in the new axes."""
        return self.element.field(directions @ np.array(self.axes))


@dataclass(frozen=True, eq=False, kw_only=True)
class TurnedArray(AntennaArray):
    """An array in other axes. What turning leaves unchanged, such as the coupling, comes from the ``original``."""

    element: Turned  # type: ignore[assignment]  # No spec can hold this element, so it is not one of `Element`.
    original: AntennaArray

    @property
    @override
    def is_coupled(self) -> bool:
        return self.original.is_coupled

    @cached_property
    @override
    def impedances(self) -> Complexes:
        return self.original.impedances

    @cached_property
    @override
    def uncoupled(self) -> AntennaArray:
        return _turned_array(self.original.uncoupled, np.array(self.element.axes))


def turned(design: Design, axes: Floats | None) -> Design:
    """Return the design as it is seen from new x, y and z axes, which are the rows of ``axes``. None turns nothing.

    Outward elements look away from the z axis, so the only turn that their array can take is upside down.
    """
    return design if axes is None else Design(_turned_array(design.array, axes), design.weights)


def line_of(array: AntennaArray) -> Floats | None:
    """Return the unit vector along which the elements lie, or None if they are not on one line."""
    if array.lies_along_x:
        return np.array([1.0, 0.0, 0.0])
    along, *across = _principal_axes(array)
    return along if all(_is_level(array.positions @ axis, array) for axis in across) else None


def tilted_normal(array: AntennaArray) -> Floats | None:
    """Return the unit normal of a panel that is flat, but upright or tilted. For any other layout return None."""
    if line_of(array) is not None or _is_level(array.positions[:, 2], array):
        return None
    normal: Floats = _principal_axes(array)[2]
    return normal if _is_level(array.positions @ normal, array) else None


def _principal_axes(array: AntennaArray) -> Floats:
    """Three unit vectors as rows, from the direction in which the layout is longest to that in which it is thinnest."""
    offsets = array.positions - array.positions.mean(axis=0)
    return np.array([positive(axis) for axis in np.linalg.eigh(offsets.T @ offsets)[1].T[::-1]])


def positive(axis: Floats) -> Floats:
    """Return, of a vector and its opposite, the one whose largest component is positive."""
    return axis if axis[np.abs(axis).round(6).argmax()] > 0 else -axis


def _is_level(coordinates: Floats, array: AntennaArray) -> bool:
    """Whether one coordinate of the array's elements is the same for all of them, but for rounding."""
    return bool(np.ptp(coordinates) <= min(2 * ROUNDING, array.extent / 100))


def _turned_array(array: AntennaArray, axes: Floats) -> AntennaArray:
    if isinstance(array, TurnedArray):
        return _turned_array(array.original, axes @ np.array(array.element.axes))
    positions = array.positions @ axes.T
    # Exact zeros declare a line or a plane. An offset that all the elements share changes no level.
    for axis in (1, 2):
        if _is_level(positions[:, axis], array):
            positions[:, axis] = 0
    if array.faces_outward:
        return AntennaArray(positions, _upside_down(array.element))
    if array.is_isotropic:
        return AntennaArray(positions)
    return TurnedArray(positions, element=Turned(element=array.element, axes=(axes + 0.0).tolist()), original=array)


def _upside_down(element: Element) -> Element:
    """An outward element after half a turn about the way that it looks. Only a table with planes is changed by that."""
    if not (isinstance(element, Table) and element.phi_deg):
        return element
    # The table's mirrored planes are spelled out, which may take it past the size that a user may give.
    phi_deg, gain_db = (element.table.phi_deg - 180).tolist(), element.table.gain_db.tolist()
    return Table.model_construct(theta_deg=element.theta_deg, phi_deg=phi_deg, gain_db=gain_db, facing="outward")
