"""Elements that look away from the z axis, as on a ring or a cylinder. Each turns one pattern its own way."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from synth.arrays.elements.patterns import Element
from synth.schema.errors import InputError
from synth.schema.text import Text
from synth.schema.types import Floats, Ints

#: The most elements times wavelengths across. No shortcut applies, so the time of a cut grows with both.
MOST_OUTWARD_SIZE = 50_000
#: An element this close to the z axis, in wavelengths, is on it.
_ON_AXIS = 1e-6
#: A table's interpolation needs many working copies, so only this many fields are computed at a time.
_FIELDS_AT_ONCE = 1 << 14


@dataclass(frozen=True, eq=False)
class Facings:
    """The ways in which an array's elements face. Those in one column of a cylinder share theirs."""

    #: The distinct ways, as unit vectors (x, y): 2 x K.
    headings: Floats
    #: For each element, the index of its heading.
    of_element: Ints

    @classmethod
    def of(cls, positions: Floats) -> Self:
        """The facings of elements at these N x 3 positions, which are in the user's own coordinates."""
        azimuths, of_element = np.unique(np.arctan2(positions[:, 1], positions[:, 0]).round(12), return_inverse=True)
        return cls(np.array([np.cos(azimuths), np.sin(azimuths)]).round(12), of_element)

    def fields(self, element: Element, directions: Floats) -> Floats:
        """Each element's amplitude in each direction. Directions of shape (..., 3) give shape (..., N)."""
        flat = directions.reshape(-1, 3)
        cos, sin = self.headings.astype(flat.dtype)
        fields, height = np.empty((len(flat), len(cos)), flat.dtype), max(1, _FIELDS_AT_ONCE // len(cos))
        for start in range(0, len(flat), height):
            u, v, w = flat[start : start + height].T[..., None]
            # By an element's own axes, x is horizontal, y is up, and z is where it looks.
            own = np.array(np.broadcast_arrays(v * cos - u * sin, w, u * cos + v * sin))
            fields[start : start + height] = element.field(np.moveaxis(own, 0, -1))
        return fields.take(self.of_element, axis=1).reshape(*directions.shape[:-1], len(self.of_element))


def check_layout(positions: Floats, extent: float, is_collinear: bool) -> None:
    """Raise InputError if elements at these positions, ``extent`` wavelengths across, cannot face outward."""
    name, path = Text("{array.element.facing} {array.element.facing=outward}"), "array.element.facing"
    if is_collinear:
        message = Text("{} needs a ring or a cylinder, and these elements lie on one line.", name)
        raise InputError(message, code="does_not_apply", path=path)
    if (on_axis := np.flatnonzero(np.hypot(positions[:, 0], positions[:, 1]) < _ON_AXIS)).size:
        message = Text(
            "{} turns each element away from the z axis, but element {} lies on it. Remove that element, or move the "
            "layout so that it lies round the axis.",
            name,
            on_axis[0] + 1,
        )
        raise InputError(message, code="does_not_apply", path=path)
    if len(positions) * extent > MOST_OUTWARD_SIZE:
        message = Text(
            "With {}, the elements times the wavelengths across may be at most {:,}. This array has {:,} over {:,.0f}.",
            name,
            MOST_OUTWARD_SIZE,
            len(positions),
            extent,
        )
        raise InputError(message, code="too_large", path=path)
