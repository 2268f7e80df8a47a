"""From the variables of a .mat or .npz file to a sheet. A variable's name serves as a column's heading."""

from itertools import permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synth.files.formats.variables import Variable
from synth.files.patterns.headings import pattern_heading
from synth.files.patterns.sheet import Sheet
from synth.files.refusals import PATTERN_SIZE, check_limit, listed, quoted
from synth.files.tables.cells import Cell
from synth.schema.errors import InputError

_AXIS_ROLES = ("theta", "angle", "phi", "frequency")
_MOST_COLUMNS = 12


def sheet_of_variables(variables: list[Variable], notes: list[str]) -> Sheet:
    """Return a sheet with a row for each direction. The angles may be vectors, or have an entry for each gain."""
    arrays = [each for each in variables if each.values.size > 1 and each.values.dtype.kind in "iufc"]
    if len(arrays) == 1 and arrays[0].values.ndim == 2 and 1 < min(arrays[0].values.shape) <= _MOST_COLUMNS:
        table = arrays[0].values
        return _sheet([("", column) for column in (table.T if len(table) > len(table.T) else table)])
    axes = [each for each in arrays if pattern_heading(each.name).role in _AXIS_ROLES]
    axes.sort(key=lambda each: _AXIS_ROLES.index(str(pattern_heading(each.name).role)))
    others = [each for each in arrays if pattern_heading(each.name).role not in _AXIS_ROLES]
    others = [each for each in others if pattern_heading(each.name).role == "gain"] or others
    if 0 < len(axes) <= 3 and len(others) <= _MOST_COLUMNS:
        if gains := [(each.name, values) for each in others if (values := _on_grid(each, axes, notes)) is not None]:
            grids = np.meshgrid(*(axis.values.ravel() for axis in axes), indexing="ij", copy=False)
            return _sheet([*zip([axis.name for axis in axes], grids, strict=True), *gains])
        if alike := [each for each in others if all(each.values.shape == axis.values.shape for axis in axes)]:
            return _sheet([(each.name, each.values) for each in [*axes, *alike]])
    held = listed([each.described for each in arrays]) or "no array of numbers"
    raise InputError(f"The file holds {held}. Save theta, phi if there are planes, and gain_db with a value for each.")


def _on_grid(gains: Variable, axes: list[Variable], notes: list[str]) -> NDArray[Any] | None:
    """The gains with their dimensions in the order of the axes, or None if they do not fit."""
    values, shape = gains.values.squeeze(), tuple(axis.values.size for axis in axes)
    if values.ndim != len(axes) or not all(axis.is_vector for axis in axes):
        return None
    fits = [turned for order in permutations(range(len(axes))) if (turned := values.transpose(order)).shape == shape]
    if len(fits) < 2:
        return fits[0] if fits else None
    # All planes meet at the pole, so the right way round has the least spread of gains there.
    first = np.abs(axes[0].values.ravel())
    pole = first.argmax() if pattern_heading(axes[0].name).is_elevation else first.argmin()
    notes.append(f"{quoted(gains.name)} fits its angles either way round. It was laid so that its pole has one gain.")
    with np.errstate(all="ignore"):
        return min(fits, key=lambda turned: float(np.ptp(np.abs(turned[pole]), axis=0).max()))


def _sheet(columns: list[tuple[str, NDArray[Any]]]) -> Sheet:
    count = sum(values.size for _, values in columns)
    check_limit(count, PATTERN_SIZE.cells, f"The pattern has {count:,} numbers. {PATTERN_SIZE.advice}")
    names, cells = [], []
    for name, values in columns:
        is_field = values.dtype.kind == "c"
        names.append(f"{name} (V)" if is_field else name)
        numbers = (np.abs(values) if is_field else values).astype(float).ravel().tolist()
        cells.append([Cell(row, repr(number)) for row, number in enumerate(numbers, start=1)])
    return Sheet(names, cells)
