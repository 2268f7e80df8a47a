"""The user's own layout, from a file or pasted text to the positions of a custom array."""

from typing import Any

import numpy as np

from synth.arrays.geometry.planar import Custom
from synth.arrays.response import AntennaArray
from synth.arrays.turned import ROUNDING, tilted_normal
from synth.files import ReadOptions, read_positions
from synth.schema.errors import InputError
from synth.schema.params import Record
from synth.schema.text import FieldName, Prose, Text, worded_for
from synth.schema.types import Floats
from synth.schema.validation import parse

#: A refusal with one of these codes is about the layout itself, and any other about the form of its file.
_LAYOUT_FAULTS = ("coincident", "no_elements", "too_large")
#: A conversion from metres leaves digits that would only lengthen every link and stored run.
_DIGITS = 12
_ALONG_Z = Text(
    "The line lies along z, so a beam at 0° is end-fire. For a broadside beam, name the z column x in {--columns}, "
    "and skip any x and y."
)
_NOT_FACING_Z = Text(
    "A goal's broadside is +z, which this panel does not face. For a broadside beam, give its two in-plane coordinates "
    "as x and y: for a panel in the y-z or x-z plane, name its columns so in {--columns}, and skip the third."
)


class Layout(Record):
    """The positions in a file, ready for a ``custom`` array, and how they were read."""

    #: In wavelengths, with a z only if the layout has heights.
    positions: list[list[float]]
    #: How many elements there are, how far they reach and whether they are flat.
    summary: str
    #: The unit that the file was read in, and any frequency.
    unit_note: str
    #: All that is worth knowing of how the file was read, those two included.
    notes: list[Prose]


def open_layout(content: bytes, **options: Any) -> Layout:
    """Return the layout in a file's content. The options are the fields of ReadOptions."""
    try:
        reading = read_positions(content, parse(ReadOptions, options))
    except InputError as error:
        raise InputError(error.text, code=error.code if error.code in _LAYOUT_FAULTS else "bad_layout_file") from None
    positions = reading.positions.round(_DIGITS) + 0.0
    array = checked_layout(positions)
    advice = [_ALONG_Z] if lies_along_z(positions) else [] if tilted_normal(array) is None else [_NOT_FACING_Z]
    return Layout(
        positions=positions.tolist(),
        summary=summary_of(array),
        unit_note=reading.unit_note,
        notes=[summary_of(array), *reading.notes, *advice],
    )


def checked_layout(positions: Floats) -> AntennaArray:
    """Return the array at these positions. It refuses what a spec would, but names no field, since a file has none."""
    try:
        return Custom(positions=positions.tolist()).build()
    except InputError as error:
        text = worded_for(lambda value: "the positions" if value == FieldName(Custom.size_path) else None, error.text)
        raise InputError(text, code=error.code) from None


def summary_of(array: AntennaArray) -> str:
    """Return a sentence on a layout: how many elements it has, its size in wavelengths, and whether it is flat."""
    spans = np.ptp(array.positions, axis=0)
    if array.is_collinear:
        along = f" along {'xyz'[spans.argmax()]}" if np.count_nonzero(spans) == 1 else ""
        return f"{len(array):,} elements on a line{along}, {_length(float(np.linalg.norm(spans)))} λ long."
    if tilted_normal(array) is not None:
        axes = np.flatnonzero(spans > 2 * ROUNDING)
        plane = f"in the {'xyz'[axes[0]]}-z plane" if len(axes) == 2 else "but not in the xy plane"
        return f"{len(array):,} elements over {' × '.join(map(_length, spans[axes]))} λ, flat {plane}."
    size = " × ".join(map(_length, spans[:2] if array.is_flat else spans))
    return f"{len(array):,} elements over {size} λ, {'flat' if array.is_flat else 'not flat'}."


def lies_along_z(positions: Floats) -> bool:
    """Return whether the elements form a line along z, as in textbooks.

    Such a line's broadside is our horizon, and half of its pattern is behind the array.
    """
    spans = np.ptp(positions, axis=0)
    return len(spans) == 3 and bool(spans[:2].max() <= 1e-9 < spans[2])


def _length(wavelengths: float) -> str:
    return f"{float(f'{wavelengths:.3g}'):,g}"
