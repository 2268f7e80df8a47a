"""From a pattern's text to named columns: sets titles aside and finds the header."""

import re
from typing import NamedTuple

from synth.files.options import PatternOptions, TableOptions
from synth.files.patterns.headings import pattern_heading
from synth.files.refusals import PATTERN_SIZE, listed, quoted
from synth.files.tables.cells import Cell, is_number
from synth.files.tables.rows import Row, rectangle, split_cells, split_rows, width
from synth.schema.errors import InputError

_UNIT_WORD = re.compile(r"[(\[]?(deg(rees)?\.?|°|rad|db\w{0,2}|lin(ear)?|m?v(/m)?|-|)[)\]]?", re.IGNORECASE)


class Sheet(NamedTuple):
    """A pattern's table, as columns of cells with their names."""

    #: A name for each column, all empty if there is no header.
    names: list[str]
    columns: list[list[Cell]]
    #: The line of the header.
    line: int = 0


def find_sheet(text: str, options: PatternOptions, notes: list[str]) -> Sheet:
    """Return the table in a pattern's text, without its titles. Text that has none raises InputError."""
    # A pattern has two columns at least, so "10,3" is never one number.
    rows, separator = split_rows(text, TableOptions(columns="theta,gain", decimal=options.decimal), PATTERN_SIZE)
    start = next((k for k, row in enumerate(rows) if _is_data(row)), None)
    if start is None:
        raise InputError("No line has both an angle and a gain. Give one of each a line, such as 30, -1.2.")
    above, body = rows[:start], [row for row in rows[start:] if not row.is_comment]
    if comments := [f"line {row.line}" for row in rows[start:] if row.is_comment]:
        notes.append(f"Left out as comments: {listed(comments)}.")
    # The first lines may end in blank gains, which later lines fill.
    filled = max(width(row.cells[: len(body[0].cells)]) for row in body)
    header = _header(above, max(filled, *(width(row.cells) for row in body[:2])))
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
