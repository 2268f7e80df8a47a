"""What the far-field formats share: blocks of lines of numbers, one block for each frequency."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from synth.files.refusals import IN_HERTZ, MAX_NUMBER, PATTERN_SIZE, check_limit, fault, listed
from synth.files.tables.cells import Cell
from synth.schema.errors import InputError
from synth.schema.text import Text
from synth.schema.types import Floats, Ints

#: A signature lies within this many characters of the file's start.
HEAD = 10_000
#: A pattern serves for a frequency that differs from its own by this share at most.
NEAR_FREQUENCY = 0.02
#: No format has more columns, and splitting no further keeps one endless line cheap.
_MOST_COLUMNS = 40
_SEPARATORS = re.compile(r"[\s,;]++")


class FarField(NamedTuple):
    """A pattern's samples, with angles in degrees. Each array has one entry a sample."""

    theta_deg: Floats
    phi_deg: Floats
    gain_db: Floats
    #: Where the file gives each sample, for messages.
    lines: Ints


#: Takes the text, the frequency that the user chose in hertz, and the notes to add to.
Reader: TypeAlias = Callable[[str, float | None, list[str]], FarField]


def filled_lines(text: str) -> Iterator[Cell]:
    """Yield each line that is not blank, with its number."""
    for number, line in enumerate(text.split("\n"), start=1):
        if content := line.strip(" \t,;"):
            yield Cell(number, content)


def words_of(line: str) -> list[str]:
    """Return the parts of a line that white space, commas or semicolons separate."""
    return _SEPARATORS.split(line, _MOST_COLUMNS)


def numbers_of(row: Cell, count: int) -> list[float]:
    """Return the numbers on a line, or raise InputError unless it has this many."""
    words = words_of(row.text)
    if len(words) > count:  # The commas may be decimal marks.
        words = row.text.replace(",", ".").replace(";", " ").split(maxsplit=count)
    try:
        values = [float(word) for word in words]
    except ValueError:
        values = []
    if len(values) != count or not all(abs(value) < MAX_NUMBER for value in values):
        raise fault(*row, f"should be {count} finite number{'s' * (count > 1)}. Correct it, or export the file again.")
    return values


def table_of(rows: Sequence[Cell], columns: int, promised: float | None = None) -> tuple[Floats, Ints]:
    """Return a block's numbers, a row for each line, and the lines' numbers. ``promised`` is the header's count."""
    if not rows or promised not in (None, len(rows)):
        stated = "" if promised is None else f" where its header says {promised:,.0f}"
        raise InputError(f"The pattern has {len(rows):,} lines of numbers{stated}. Export the file again.")
    check_limit(len(rows), PATTERN_SIZE.lines, f"The pattern has {len(rows):,} directions. {PATTERN_SIZE.advice}")
    table = np.empty((len(rows), columns))
    for place, row in enumerate(rows):
        table[place] = numbers_of(row, columns)
    return table, np.array([row.line for row in rows])


def total_db(fields: Floats) -> Floats:
    """Return the power in dB of each row, which holds the real and imaginary parts of both polarisations."""
    with np.errstate(divide="ignore"):
        levels: Floats = 10 * np.log10((fields**2).sum(axis=1))
    return levels


def chosen_frequency(held: Sequence[float], wanted: float | None, notes: list[str]) -> float:
    """Return the frequency to read, of those that a file holds. All are in hertz.

    If the file has several and none is near the one wanted, it raises InputError.
    """
    frequencies = sorted(set(held))
    nearest = min(frequencies, key=lambda frequency: abs(frequency - (wanted or 0)))
    is_near = wanted is not None and abs(nearest - wanted) <= NEAR_FREQUENCY * wanted
    if len(frequencies) > 1 and not is_near:
        choices = listed([_in_words(frequency) for frequency in frequencies])
        raise InputError(Text("The file has patterns at {}. Set {--frequency} to one of them{}.", choices, IN_HERTZ))
    if len(frequencies) > 1:
        notes.append(f"Of the file's {len(frequencies):,} frequencies, {_in_words(nearest)} was taken.")
    elif nearest and wanted and not is_near:
        notes.append(f"The file's only pattern is for {_in_words(nearest)}, not for {_in_words(wanted)}.")
    return nearest


def _in_words(hertz: float) -> str:
    scale, unit = next((each for each in ((1e9, "GHz"), (1e6, "MHz"), (1e3, "kHz")) if hertz >= each[0]), (1, "Hz"))
    return f"{hertz / scale:g} {unit}"
