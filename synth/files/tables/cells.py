"""Numbers as people write them, alone and in columns: 0.5, "0,5", 5e-1, 0.25W, -30 deg, 0.3-0.2i, 0.3 - j0.2."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from synth.files.options import DecimalMark
from synth.files.refusals import MAX_NUMBER, fault, listed, quoted
from synth.files.tables.headings import UNITS, Heading
from synth.schema.text import ReaderOption, Text
from synth.schema.types import Floats

# Possessive quantifiers keep matching linear in the length of a hostile cell.
UNSIGNED = r"(?:\d++(?:[.,]\d*+)*+|[.,]\d++)(?:[ed][-+]?\d++)?+"
SUFFIX = r"(?:db[mw]?|[mk]?[wv]|m?a|%|deg(?:rees?)?|°|rad(?:ians?)?|[cm]?m|λ)"
_REAL = re.compile(rf"(?P<real>[-+]? ?{UNSIGNED}) *+(?P<unit>{SUFFIX})?", re.IGNORECASE)
_COMPLEX = re.compile(
    rf"(?:(?P<real>[-+]?{UNSIGNED}) *+(?=[-+]))?(?P<sign>[-+]{{0,2}}) *+"
    rf"(?:(?P<imag>{UNSIGNED})\*?[ij]|[ij]\*?(?P<imag_last>{UNSIGNED}))",
    re.IGNORECASE,
)
_FAILED_NUMBER = re.compile(r"[-+]?(nan|inf|infinity|∞)|n/?a|null|none|#n/a|#[a-z/0]+[!?]|###+", re.I)
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_SWAP_MARKS = str.maketrans(",.", ".,")
_PREFIXED = {"mw": 1e-3, "kw": 1e3, "mv": 1e-3, "kv": 1e3, "ma": 1e-3, "%": 1e-2}
_SUFFIX_UNITS = {**UNITS, "a": "linear"}
_OPTION_FOR = {"db": "amplitude_unit", "deg": "phase_unit", "wavelength": "length_unit"}


class Cell(NamedTuple):
    """One value as the file writes it, with the number of its line."""

    line: int
    text: str


class Column(NamedTuple):
    """A table's column: its number, counted from 1, its heading, and a cell for each element."""

    number: int
    heading: Heading
    cells: list[Cell]

    @property
    def described(self) -> str:
        """Its number and any heading for a message, such as column 2 ('Phase')."""
        return f"column {self.number}" + (f" ({quoted(self.heading.text)})" if self.heading.text else "")


class Quantity(NamedTuple):
    """A cell's number, with the unit written after it or ""."""

    value: complex
    unit: str


def is_number(text: str) -> bool:
    """Return whether the text stands for a number. NaN and #DIV/0! do, so that they are refused and not skipped."""
    return bool(_match(text) or _FAILED_NUMBER.fullmatch(text))


def is_complex(text: str) -> bool:
    """Return whether the text is a number with an imaginary part."""
    return (match := _match(text)) is not None and match.re is _COMPLEX


def unit_of(text: str) -> str:
    """Return the unit written after a number, in lower case, or "" if there is none."""
    match = _match(text)
    return (match.groupdict().get("unit") or "").lower() if match else ""


def quantity(cell: Cell, decimal: DecimalMark) -> Quantity:
    """Return the cell's number and unit. A cell that has no finite number raises InputError."""
    match = _match(cell.text)
    if match is None:
        cause = "is not a finite number" if cell.text else "is an empty cell"
        raise fault(*cell, f"{cause}. Put a number there, or start the line with # to leave it out.")
    parts = match.groupdict()
    real = _to_float(parts["real"] or "0", cell, decimal)
    imag = _to_float(parts.get("imag") or parts.get("imag_last") or "0", cell, decimal)
    return Quantity(complex(real, imag * (-1) ** parts.get("sign", "").count("-")), unit_of(cell.text))


def decimal_mark(columns: Sequence[Sequence[Cell]]) -> DecimalMark:
    """Return the decimal mark that these cells use. If that is mixed or unclear, it raises InputError."""
    numbers = [cell for column in columns for cell in column if _match(cell.text)]
    comma = next((cell for cell in numbers if "," in cell.text), None)
    point = next((cell for cell in numbers if "." in cell.text), None)
    if comma is None:
        return "point"
    if point:
        raise fault(
            *comma,
            Text(
                "has a comma, but line {} has a point. Use one decimal mark throughout, or set {--decimal} if the "
                "other separates thousands.",
                point.line,
            ),
        )
    hundreds = any(re.fullmatch(r"-?\d{3}", cell.text) for cell in numbers)
    if hundreds and all(_THOUSANDS.fullmatch(cell.text) for cell in numbers if "," in cell.text):
        raise fault(*comma, Text("may have a decimal comma or a thousands comma. Set {--decimal} to comma or point."))
    return "comma"


def _match(text: str) -> re.Match[str] | None:
    text = text.removeprefix("'")  # A spreadsheet's mark for "keep as text".
    if text.startswith("(") and text.endswith(")"):  # NumPy's complex form; (3) might mean -3.
        return _COMPLEX.fullmatch(text[1:-1])
    return _REAL.fullmatch(text) or _COMPLEX.fullmatch(text)


def _to_float(digits: str, cell: Cell, decimal: DecimalMark) -> float:
    digits = digits.lower().replace("d", "e").replace(" ", "")
    if decimal == "comma":
        digits = digits.translate(_SWAP_MARKS)
    if _THOUSANDS.fullmatch(digits):
        digits = digits.replace(",", "")
    try:
        value = float(digits)
    except ValueError:
        raise fault(
            *cell, Text("is not a number with a decimal {}. Correct it, or change {--decimal}.", decimal)
        ) from None
    if abs(value) > MAX_NUMBER:
        raise fault(*cell, f"is too large. Scale the values to below {MAX_NUMBER:g}.")
    return value


def real_values(
    column: Column, decimal: DecimalMark, allowed: list[str], chosen: str | None = None
) -> tuple[Floats, str | None]:
    """Return the column's real numbers and their unit, which is one of ``allowed``, or None if none is stated.

    The unit that the user chose overrides the cells' own, and theirs overrides the heading's.
    """
    quantities = [quantity(cell, decimal) for cell in column.cells]
    # Zero is the same in any unit, and tools write "0V" or "0deg" for whatever was left unset.
    telling = [k for k, (value, unit) in enumerate(quantities) if value or unit.startswith("db")]
    first = next((k for k in telling if quantities[k].unit), 0)
    suffix = quantities[first].unit
    for cell, (value, unit) in zip(column.cells, quantities, strict=True):
        if value.imag:
            raise fault(*cell, Text("is complex where a real number belongs. Check {--columns}."))
        if unit and _SUFFIX_UNITS.get(unit) not in allowed:
            raise fault(*cell, f"is not in this column's kind of unit ({listed(allowed, 'or')}). Correct it.")
        if (value or suffix.startswith("db") or unit.startswith("db")) and _family(unit) != _family(suffix):
            raise fault(*cell, f"is not in the same unit as {quoted(column.cells[first].text)}. Use one unit a column.")
    values = np.array([value.real * _PREFIXED.get(unit, 1) for value, unit in quantities])
    stated = chosen or _SUFFIX_UNITS.get(suffix) or column.heading.unit
    if stated is not None and stated not in allowed:
        option = next((_OPTION_FOR[unit] for unit in allowed if unit in _OPTION_FOR), None)
        fix = Text("Set {} to {}", ReaderOption(option), listed(allowed, "or")) if option else "Give plain numbers"
        raise fault(
            column.cells[0].line,
            column.cells[0].text,
            Text("is headed {}, whose unit is not understood. {}.", quoted(column.heading.text), fix),
        )
    return values, stated


def _family(suffix: str) -> str | None:
    """Milliwatts mix with watts, but dBm cannot mix with dBW."""
    return suffix if suffix.startswith("db") else _SUFFIX_UNITS.get(suffix)
