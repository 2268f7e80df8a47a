"""A column's real numbers and the unit they are in."""

import numpy as np

from synth.files.cells import quantity
from synth.files.headings import UNITS
from synth.files.options import DecimalMark
from synth.files.phrases import fault, listed, quoted
from synth.files.table import Column
from synth.types import Floats

_PREFIXED = {"mw": 1e-3, "kw": 1e3, "mv": 1e-3, "kv": 1e3, "ma": 1e-3, "%": 1e-2}
_SUFFIX_UNITS = {**UNITS, "a": "linear"}
_OPTION_FOR = {"db": "amplitude unit", "deg": "phase unit", "wavelength": "length unit"}


def real_values(
    column: Column, decimal: DecimalMark, allowed: list[str], chosen: str | None = None
) -> tuple[Floats, str | None]:
    """The user's chosen unit overrides the cells' own, and theirs the heading's."""
    quantities = [quantity(cell, decimal) for cell in column.cells]
    # Zero is the same in any unit, and tools write "0V" or "0deg" for whatever was left unset.
    telling = [k for k, (value, unit) in enumerate(quantities) if value or unit.startswith("db")]
    first = next((k for k in telling if quantities[k].unit), 0)
    suffix = quantities[first].unit
    for cell, (value, unit) in zip(column.cells, quantities, strict=True):
        if value.imag:
            raise fault(*cell, "is complex where a real number belongs. Check the columns option.")
        if unit and _SUFFIX_UNITS.get(unit) not in allowed:
            raise fault(*cell, f"is not in this column's kind of unit ({listed(allowed, 'or')}). Correct it.")
        if (value or suffix.startswith("db") or unit.startswith("db")) and _family(unit) != _family(suffix):
            raise fault(*cell, f"is not in the same unit as {quoted(column.cells[first].text)}. Use one unit a column.")
    values = np.array([value.real * _PREFIXED.get(unit, 1) for value, unit in quantities])
    stated = chosen or _SUFFIX_UNITS.get(suffix) or column.heading.unit
    if stated is not None and stated not in allowed:
        option = next((_OPTION_FOR[unit] for unit in allowed if unit in _OPTION_FOR), None)
        fix = f"Set the {option} option to {listed(allowed, 'or')}" if option else "Give plain numbers"
        raise fault(
            column.cells[0].line,
            column.cells[0].text,
            f"is headed {quoted(column.heading.text)}, whose unit is not understood. {fix}.",
        )
    return values, stated


def _family(suffix: str) -> str | None:
    """Milliwatts mix with watts, but dBm cannot mix with dBW."""
    return suffix if suffix.startswith("db") else _SUFFIX_UNITS.get(suffix)
