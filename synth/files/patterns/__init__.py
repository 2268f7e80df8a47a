"""Files of an element's pattern: angles and gains, in one cut or over theta and phi.

Reading runs text or variables -> sheet -> samples -> directions -> grid, a module a step. A named format has a reader
of its own in formats/far_fields, which gives the samples at once.
"""

from typing import NamedTuple

from synth.files.formats.binary import binary_variables
from synth.files.formats.far_fields import far_field_reader
from synth.files.formats.far_fields.blocks import FarField
from synth.files.formats.variables import variables_in
from synth.files.options import PatternOptions
from synth.files.patterns.directions import directions_of
from synth.files.patterns.grid import Grid, grid_of
from synth.files.patterns.headings import PatternHeading
from synth.files.patterns.samples import Angles, Samples, decimal_of, headings_of, in_decibels, samples_of
from synth.files.patterns.sheet import Sheet, find_sheet
from synth.files.patterns.variables import sheet_of_variables
from synth.files.refusals import PATTERN_SIZE, check_file_size, check_limit
from synth.files.tables.cells import Column
from synth.files.tables.decoding import plain_text
from synth.files.tables.headings import Heading
from synth.schema.errors import InputError

#: Blank lines and the blocks of all frequencies count.
_MOST_LINES = 600_000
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
    content = _content_of(data, options, notes)
    samples = samples_of(content, options, notes) if isinstance(content, Sheet) else _as_samples(content)
    gains, unit_note = in_decibels(samples, options)
    notes.append(unit_note)
    return PatternReading(grid_of(*directions_of(samples, gains, options, notes), notes), notes, unit_note)


def _content_of(data: bytes | str, options: PatternOptions, notes: list[str]) -> Sheet | FarField:
    check_file_size(data, PATTERN_SIZE)
    if isinstance(data, bytes) and (variables := binary_variables(data)) is not None:
        return sheet_of_variables(variables_in(variables), notes)
    text = plain_text(data, notes, PATTERN_SIZE)
    check_limit(text.count("\n"), _MOST_LINES, f"The file has over {_MOST_LINES:,} lines. {PATTERN_SIZE.advice}")
    if read := far_field_reader(text):
        return read(text, options.frequency_hz, notes)
    return find_sheet(text, options, notes)


def _as_samples(field: FarField) -> Samples:
    theta, phi = (Angles(values, PatternHeading(unit="deg")) for values in (field.theta_deg, field.phi_deg))
    return Samples(theta, phi, field.gain_db[None], PatternHeading(unit="db"), field.lines)


def preview_pattern(data: bytes, options: PatternOptions) -> tuple[list[Column], list[str]]:
    """Return the file's columns and the role of each, which is "" where the user has to choose.

    A named format leaves nothing to choose, and so has no columns.
    """
    sheet = _content_of(data, options, [])
    if not isinstance(sheet, Sheet):
        return [], []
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
    return {"angle": "theta", "other": "skip", "frequency": "skip"}.get(heading.role or "", heading.role or "")
