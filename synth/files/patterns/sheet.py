"""From a pattern's text to named columns: sets titles aside, finds the header and reads its names."""

import math
import re
from typing import Literal, NamedTuple, TypeAlias

from synth.files.options import PatternOptions, TableOptions
from synth.files.refusals import PATTERN_SIZE, listed, quoted
from synth.files.tables.cells import Cell, is_number
from synth.files.tables.headings import set_of
from synth.files.tables.rows import Row, rectangle, split_cells, split_rows, width
from synth.schema.errors import InputError

_NEC_TITLE = re.compile(r"- RADIATION PATTERNS -")
_NEC_ROW = re.compile(r"\s*+(-?\d++\.\d++)\s++(-?\d++\.\d++)\s++\S++\s++\S++\s++(-?\d++\.\d++)\s")
#: The title, a blank line and three lines of headings stand above NEC's first row, with a few more for a range.
_NEC_HEAD_LINES = 10
_UNIT_WORD = re.compile(r"[(\[]?(deg(rees)?\.?|°|rad|db\w{0,2}|lin(ear)?|m?v(/m)?|-|)[)\]]?", re.IGNORECASE)
Axis: TypeAlias = Literal["theta", "phi"]

_AXES: dict[str, Axis] = {
    **dict.fromkeys(["theta", "θ", "ϑ", "th", "elevation", "elev", "el", "zenith"], "theta"),
    **dict.fromkeys(["phi", "φ", "ϕ", "azimuth", "az"], "phi"),
}
_ELEVATION = set_of("elevation elev el")
_ANGLE = set_of("angle angles ang winkel deg degree degrees ° rad radians")
_DECIBELS = set_of("db dbi dbd dbic dbm dbw dbv decibels")
_POWER = set_of("gain gains directivity dir grlz power intensity")
_FIELD = set_of("field amplitude magnitude mag voltage re e")
_VOLTS = set_of("v mv volts")
_LEVEL = set_of("level pattern total abs co copol")
#: One polarisation alone, which gives way to a total.
_PARTS = set_of("theta θ phi φ cross xpol vert vertical hor horiz left right lhcp rhcp")
_NOT_GAINS = set_of("phase ratio tilt freq frequency imag im real")
_FIXED = re.compile(r"(theta|θ|phi|φ|ϕ) *+= *+'?([-+]?\d++(?:[.,]\d++)?+) *+(rad)?", re.IGNORECASE)
#: HFSS lists its variables after the quantity.
_VARIABLES = re.compile(r"\w{1,40}+ *+= *+(?:'[^']*+'?|\S++)")


class Sheet(NamedTuple):
    """A pattern's table, as columns of cells with their names."""

    #: A name for each column, all empty if there is no header.
    names: list[str]
    columns: list[list[Cell]]
    #: The line of the header.
    line: int = 0


def find_sheet(text: str, options: PatternOptions, notes: list[str]) -> Sheet:
    """Return the table in a pattern's text, without its titles. Text that has none raises InputError."""
    if _NEC_TITLE.search(text):
        notes.append("Read as NEC output, of which the radiation pattern's total gain was taken.")
        return _from_nec(text)
    # A pattern has two columns at least, so "10,3" is never one number.
    rows, separator = split_rows(text, TableOptions(columns="theta,gain", decimal=options.decimal), PATTERN_SIZE)
    start = next((k for k, row in enumerate(rows) if _is_data(row)), None)
    if start is None:
        raise InputError("No line has both an angle and a gain. Give one of each a line, such as 30, -1.2.")
    above, body = rows[:start], [row for row in rows[start:] if not row.is_comment]
    if comments := [f"line {row.line}" for row in rows[start:] if row.is_comment]:
        notes.append(f"Left out as comments: {listed(comments)}.")
    header = _header(above, max(width(row.cells) for row in body[:2]))
    # Under names for its columns, a first line that is one short has lost a gain.
    is_named = bool(header and sum(bool(pattern_heading(name).role) for name in header.cells) > 2)
    if not is_named and _heads_a_matrix(body, options):
        header, *body = body
        if width(header.cells) == width(body[0].cells) - 1:
            header = header._replace(cells=["", *header.cells])
    if titles := [row for row in above if not row.is_comment and (not header or row.line < header.line)]:
        notes.append(f"Taken as a title, not as data: {listed([f'line {r.line} ({quoted(r.text)})' for r in titles])}.")
    names, grid = rectangle(header, body, separator, PATTERN_SIZE.cells)
    if len(grid) == 2 and len(grid[0]) > 3 and not header:
        notes.append("The angles run along the rows, so each row was taken as a column.")
        is_labelled = not is_number(grid[0][0].text)
        return Sheet([row[0].text * is_labelled for row in grid], [row[is_labelled:] for row in grid])
    columns = [list(column) for column in zip(*grid, strict=True)]
    return Sheet(names or [""] * len(columns), columns, header.line if header else 0)


def _is_data(row: Row) -> bool:
    """Whether the row holds data. In doubt it does, so that a mistyped first gain is refused and not skipped."""
    cells = [cell for cell in row.cells if cell]
    numbers = sum(map(is_number, cells))
    if row.is_comment or len(row.cells) < 2:
        return False
    return (len(cells) > 1 and 2 * numbers > len(cells)) or (len(cells) <= 2 and is_number(cells[0]))


def _heads_a_matrix(body: list[Row], options: PatternOptions) -> bool:
    """Whether the first line of numbers is a row of angles, with no angle of its own in the corner."""
    if len(body) < 3:
        return False
    first, second = (row.cells[: width(row.cells)] for row in body[:2])
    lead = next(k for k, cell in enumerate(second) if cell)
    if len(options.roles) == 1:
        return True
    if len(second) - lead < 3 or not is_number(second[lead]):
        return False
    is_short = len(first) == len(second) - 1 and len(first) > 2
    return is_short or (len(first) == len(second) and (not is_number(first[lead]) or first[lead].lower() == "nan"))


def _header(above: list[Row], count: int) -> Row | None:
    """The nearest line above the data that names an angle or a gain, with any line of units under it."""
    units: list[str] = []
    for row in reversed(above[-20:]):
        if width(row.cells) == count and all(_UNIT_WORD.fullmatch(cell) for cell in row.cells) and row is not above[0]:
            units = row.cells
            continue
        # CST pads its names with spaces, inside their brackets too, so only the closing bracket ends one.
        padded = [name.strip() for name in re.findall(r"[^\]]++\]", row.text)]
        ways = [row.cells, re.split("[,;\t]", row.text), padded, re.split(r"\s{2,}", row.text)]
        for names in [*ways, split_cells(row.text, " ")]:
            roles = [pattern_heading(name).role for name in names[: count + 1]]
            # A title may have as many words as there are columns, but is not made of names alone.
            is_names = (
                any(roles) if names is row.cells and len(row.text.split()) != count else sum(map(bool, roles)) > 1
            )
            if width(names) == count and is_names:
                joined = [f"{name} {units[k] if k < len(units) else ''}".strip() for k, name in enumerate(names)]
                return row._replace(cells=joined)
    last = above[-1] if above else None
    return last if last and width(last.cells) == count and not any(map(is_number, last.cells)) else None


def _from_nec(text: str) -> Sheet:
    """Theta, phi and the total of every pattern in the output, which come first, second and fifth."""
    columns: list[list[Cell]] = [[], [], []]
    lines_to_wait = 0
    for number, line in enumerate(text.split("\n"), start=1):
        if _NEC_TITLE.search(line):
            lines_to_wait = _NEC_HEAD_LINES
        elif lines_to_wait and (found := _NEC_ROW.match(line)):
            for column, value in zip(columns, found.groups(), strict=True):
                column.append(Cell(number, value))
            lines_to_wait = 1
        elif lines_to_wait:
            lines_to_wait -= 1
    if not columns[0]:
        raise InputError("The NEC output has no rows under RADIATION PATTERNS. Run it again with an RP card.")
    return Sheet(["theta (deg)", "phi (deg)", "total (dB)"], columns)


class PatternHeading(NamedTuple):
    """What the name of a pattern's column says about its role and its unit."""

    text: str = ""
    #: ``angle`` is either axis, and ``other`` is surely no gain.
    role: Literal["theta", "phi", "angle", "gain", "other"] | None = None
    #: deg or rad; db, power or field; or power? and field?, for a word that people also put over decibels.
    unit: str | None = None
    #: The angle that is the same all down a column of gains.
    fixed: tuple[Axis, float] | None = None
    is_part: bool = False
    is_elevation: bool = False


def pattern_heading(text: str) -> PatternHeading:
    """Return what a column's name says: "Gain (dB), phi=90" is a gain in dB, in the plane φ = 90°."""
    name, fixed = text[:300], None
    if found := _FIXED.search(name):
        angle = float(found[2].replace(",", "."))
        fixed = _AXES[found[1].lower()], math.degrees(angle) if found[3] else angle
    name = _VARIABLES.sub(" ", _FIXED.sub(" ", name))
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z]|dB)|(?<=rE)(?=[A-Z])", " ", name).lower()
    words = set(re.findall(r"[a-z]+|[^\W\d_]|°", spaced))
    unit = _gain_unit(words, spaced)
    # HFSS writes a phase as ang_deg(rETheta).
    if words & _NOT_GAINS or (unit and words & {"ang", "cang", "arg"}):
        return PatternHeading(text, "other")
    if unit or fixed or words & _LEVEL:
        return PatternHeading(text, "gain", unit, fixed, is_part=bool(words & _PARTS))
    angle_unit = "rad" if words & {"rad", "radians"} else "deg" if words & {"deg", "degree", "degrees", "°"} else None
    axes = {_AXES[word] for word in words if word in _AXES}
    if len(axes) == 1:
        return PatternHeading(text, axes.pop(), angle_unit, is_elevation=bool(words & _ELEVATION))
    return PatternHeading(text, "angle" if words & _ANGLE else None, angle_unit)


def corner_axis(text: str) -> Axis | None:
    """Return the angle that runs down a matrix, which is the first one named in its corner, or None."""
    return next((_AXES[word] for word in re.findall(r"[a-z]+|[^\W\d_]", text[:100].lower()) if word in _AXES), None)


def _gain_unit(words: set[str], text: str) -> str | None:
    if words & _DECIBELS:
        return "db"
    if words & _VOLTS:
        return "field"
    # HFSS and CST leave the brackets empty for a plain ratio.
    is_linear = bool(words & {"linear", "lin", "w", "mw"} or re.search(r"\[ *+\]", text))
    doubt = "" if is_linear else "?"
    if words & _POWER:
        return f"power{doubt}"
    return f"field{doubt}" if words & _FIELD and "plane" not in words else None
