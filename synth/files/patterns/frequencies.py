"""The part of a table that belongs to one frequency, whether a column gives it or the headings do."""

import re

from synth.files.formats.far_fields.blocks import NEAR_FREQUENCY, chosen_frequency
from synth.files.patterns.headings import pattern_heading
from synth.files.patterns.sheet import Sheet
from synth.files.refusals import fault
from synth.files.tables.cells import Cell

_HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "thz": 1e12}
_NUMBER = r"(\d{1,20}+(?:[.,]\d{0,20}+)?+(?:e[-+]?\d{1,2})?+)"
_STATED = re.compile(rf"{_NUMBER} *+([kmgt]?hz)", re.IGNORECASE)
_CELL = re.compile(rf"\+?{_NUMBER} *+([kmgt]?hz)?", re.IGNORECASE)


def rows_at_frequency(sheet: Sheet, wanted_hz: float | None, notes: list[str]) -> Sheet:
    """Return the sheet with only the rows at the frequency wanted, if one of its columns gives several."""
    place = next((k for k, name in enumerate(sheet.names) if pattern_heading(name).role == "frequency"), None)
    if place is None:
        return sheet
    cells = sheet.columns[place]
    distinct = {cell.text: cell for cell in cells}
    if len(distinct.keys() - {""}) <= 1:
        return sheet
    stated = {text: _number_and_unit(cell) for text, cell in distinct.items()}
    headed = re.search("[kmgt]?hz", sheet.names[place].lower())
    scale = _HERTZ[headed[0]] if headed else _fitting_scale([number for number, _ in stated.values()], wanted_hz)
    hertz = {text: number * _HERTZ.get(unit, scale) for text, (number, unit) in stated.items()}
    chosen = chosen_frequency(list(hertz.values()), wanted_hz, notes)
    rows = [k for k, cell in enumerate(cells) if hertz[cell.text] == chosen]
    return sheet._replace(columns=[[column[k] for k in rows] for column in sheet.columns])


def columns_at_other_frequencies(names: dict[int, str], wanted_hz: float | None, notes: list[str]) -> set[int]:
    """Return the places of the columns whose names state a frequency other than the one wanted."""
    found = {place: stated for place, name in names.items() if (stated := _STATED.search(name[:300]))}
    hertz = {place: float(each[1].replace(",", ".")) * _HERTZ[each[2].lower()] for place, each in found.items()}
    chosen = chosen_frequency(list(hertz.values()), wanted_hz, notes) if hertz else None
    return {place for place, frequency in hertz.items() if frequency != chosen}


def _number_and_unit(cell: Cell) -> tuple[float, str]:
    found = _CELL.fullmatch(cell.text)
    if found is None:
        raise fault(*cell, "is not a frequency. Give one on every line.")
    return float(found[1].replace(",", ".")), (found[2] or "").lower()


def _fitting_scale(numbers: list[float], wanted_hz: float | None) -> float:
    """Hertz in the unit of a column that names none: the unit in which it has the frequency wanted, or else 1."""
    for scale in _HERTZ.values():
        if wanted_hz and any(abs(number * scale - wanted_hz) <= NEAR_FREQUENCY * wanted_hz for number in numbers):
            return scale
    return 1
