"""NEC's printed output. Under each RADIATION PATTERNS, theta, phi and the total gain come first, second and fifth."""

import re

from synth.files.formats.far_fields import blocks
from synth.files.tables.cells import Cell
from synth.schema.errors import InputError

_TITLE = "- RADIATION PATTERNS -"
_FREQUENCY = re.compile(r"\s*+FREQUENCY *+[:=] *+(\d\.\d++E[-+]\d\d) *+MHZ", re.IGNORECASE)
_ROW = re.compile(r"\s*+(-?\d++\.\d++)\s++(-?\d++\.\d++)\s++\S++\s++\S++\s++(-?\d++\.\d++)\s")
#: The title, a blank line and three lines of headings stand above the first row, with a few more for a range.
_HEAD_LINES = 10


def has_signature(text: str) -> bool:
    """Return whether the text has NEC's title for a pattern, which may come after pages of currents."""
    return _TITLE in text


def read(text: str, frequency_hz: float | None, notes: list[str]) -> blocks.FarField:
    """Return the total gain of every pattern at this frequency."""
    notes.append("Read as NEC output, of which the radiation pattern's total gain was taken.")
    by_frequency: dict[float, list[Cell]] = {}
    frequency, lines_to_wait = 0.0, 0
    for number, line in enumerate(text.split("\n"), start=1):
        if stated := _FREQUENCY.match(line):
            frequency = float(stated[1]) * 1e6
        if _TITLE in line:
            lines_to_wait = _HEAD_LINES
        elif lines_to_wait and (found := _ROW.match(line)):
            by_frequency.setdefault(frequency, []).append(Cell(number, " ".join(found.groups())))
            lines_to_wait = 1
        elif lines_to_wait:
            lines_to_wait -= 1
    if not by_frequency:
        raise InputError("The NEC output has no rows under RADIATION PATTERNS. Run it again with an RP card.")
    table, lines = blocks.table_of(by_frequency[blocks.chosen_frequency(list(by_frequency), frequency_hz, notes)], 3)
    return blocks.FarField(table[:, 0], table[:, 1], table[:, 2], lines)
