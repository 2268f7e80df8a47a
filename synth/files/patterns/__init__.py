"""Files of an element's pattern: angles and gains, in one cut or over theta and phi.

Reading runs text -> sheet -> samples (theta, phi, gain) -> grid, a module a step.
"""

from typing import NamedTuple

from synth.files.options import PatternOptions
from synth.files.patterns.grid import Grid, grid_of
from synth.files.patterns.samples import decimal_of, headings_of, in_decibels, in_degrees, samples_of
from synth.files.patterns.sheet import PatternHeading, find_sheet
from synth.files.refusals import PATTERN_SIZE
from synth.files.tables.cells import Column
from synth.files.tables.decoding import plain_text
from synth.files.tables.headings import Heading
from synth.schema.errors import InputError

#: The label of each, for a dialog. Any other plane can be typed.
PATTERN_ROLES = {
    "skip": "Skip",
    "theta": "θ",
    "phi": "φ",
    "gain": "Gain",
    "phi=0": "Gain, φ = 0°",
    "phi=90": "Gain, φ = 90°",
}


class PatternReading(NamedTuple):
    """The gains in a pattern's file, and notes on how it was read."""

    grid: Grid
    notes: list[str]
    #: The one of the notes that gives the unit of the gains.
    unit_note: str


def read_pattern(data: bytes | str, options: PatternOptions) -> PatternReading:
    """Return the grid of gains in a file's content. Anything bad or ambiguous raises `InputError`."""
    notes: list[str] = []
    sheet = find_sheet(plain_text(data, notes, PATTERN_SIZE), options, notes)
    samples = samples_of(sheet, options, notes)
    gains, unit_note = in_decibels(samples, options)
    notes.append(unit_note)
    theta, phi = in_degrees(samples, options, notes)
    return PatternReading(grid_of(theta, phi, gains, samples.lines, notes), notes, unit_note)


def preview_pattern(data: bytes, options: PatternOptions) -> tuple[list[Column], list[str]]:
    """Return the file's columns and the role of each, which is "" where the user has to choose."""
    sheet = find_sheet(plain_text(data, [], PATTERN_SIZE), options, [])
    columns = [Column(k + 1, Heading(name), sheet.columns[k]) for k, name in enumerate(sheet.names)]
    if len(options.roles) == len(columns):
        return columns, options.roles
    try:
        headings = headings_of(sheet, options, decimal_of(sheet, options), [])
    except InputError:
        headings = []
    roles = [_role_of(heading) for heading in headings]
    return columns, roles + [""] * (len(columns) - len(roles))


def _role_of(heading: PatternHeading) -> str:
    if heading.role == "gain" and heading.fixed:
        return f"{heading.fixed[0]}={heading.fixed[1]:g}"
    return {"angle": "theta", "other": "skip"}.get(heading.role or "", heading.role or "")
