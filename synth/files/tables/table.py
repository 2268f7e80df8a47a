"""From rows to a table with an element a row: sets titles aside, finds the header, checks the shape."""

import re
from typing import NamedTuple

from synth.files.options import ReadOptions
from synth.files.refusals import fault, listed, quoted
from synth.files.tables.cells import Cell, Column, is_complex, is_number
from synth.files.tables.headings import AXES, STATES, UNITS, UNKNOWN_UNIT, WEIGHT_ROLES, parse_heading
from synth.files.tables.matrices import MOST_COLUMNS, matrix_columns
from synth.files.tables.rows import Row, counts_up, rectangle, split_cells, starts_with_labels, width
from synth.files.tables.settings import Settings, is_setting
from synth.schema.errors import InputError

_SUMMARY = re.compile(r"(totals?|sum|mean|average|max|min):?", re.IGNORECASE)
_OF_NO_AMPLITUDES = re.compile(r"(element )?(positions|phases)( of | in | ?[(\[]|$)", re.IGNORECASE)
_IMPLIED_UNITS = {
    # CST's array import.
    ("magnitude", "phase", "phi", "theta", "gamma"): {"magnitude": "linear", "phase": "deg"},
    # phased-array-modeling's export.
    ("weight_real", "weight_imag", "weight_mag"): {"x": "m", "y": "m", "z": "m"},
}
#: Letters that mean something only together. Alone, "n" is an element's number.
_LETTERS = [
    {"e": "x", "n": "y", "u": "z"},
    *({row: "row", column: "column"} for row, column in ("mn", "ij", ("nx", "ny"))),
]


class Table(NamedTuple):
    """A file's columns, each with a cell for every element, and the settings that stand beside them."""

    columns: list[Column]
    settings: Settings


def find_table(rows: list[Row], separator: str, options: ReadOptions, notes: list[str], *, as_layout: bool) -> Table:
    """Return the table in these rows, without its titles and comments. Rows that make none raise InputError."""
    rows = _without_count(_with_whole_ports(rows), notes)
    start = _first_data_row(rows)
    above, body = rows[:start], [row for row in rows[start:] if not row.is_comment]
    candidates = [row for row in above if not is_setting(row.text) or _names_weights([row.text])]
    header = _find_header(candidates, body, separator)
    _note_ignored([row for row in above if not header or row.line < header.line], rows[start:], notes)
    for row in body:
        if _SUMMARY.fullmatch(row.cells[0]):
            raise fault(row.line, row.cells[0], "marks a summary, not an element. Remove that line.")
    names, grid = rectangle(header, body, separator)
    remarks = [Cell(row.line, row.text) for k, row in enumerate(rows) if k < start or row.is_comment]
    title = _lone_heading(candidates, body)
    may_be_matrix = not as_layout and (options.is_matrix or not names)
    if may_be_matrix and (matrix := matrix_columns(grid, title.text if title else "", options)):
        notes.append("The numbers form a matrix, so each is the weight of one element of a grid.")
        return table_of(matrix, remarks)
    if _runs_across(names, grid, options, as_layout):
        notes.append("The elements run along the rows, so each row was taken as a column.")
        labelled = not any(is_number(row[0].text) or _is_mistyped(row[0].text) for row in grid)
        title = title if len(grid) == 1 and not names else None
        # x1, x2, x3 over one row of numbers.
        stems = {re.sub(r"\d", "", name) for name in names}
        heading = title.text if title else stems.pop() if len(stems) == len(grid) == 1 else ""
        names = [row[0].text if labelled else heading for row in grid]
        columns = [row[1:] if labelled else row for row in grid]
    else:
        columns = [list(column) for column in zip(*grid, strict=True)]
    headings = map(parse_heading, names or [""] * len(columns))
    return table_of([Column(k + 1, heading, columns[k]) for k, heading in enumerate(headings)], remarks)


def table_of(columns: list[Column], remarks: list[Cell]) -> Table:
    """Return the table, with what its headings leave unsaid taken from the settings and other tools' conventions."""
    for column in columns:
        # A column such as "Frequency (GHz)" is a setting too.
        if is_setting(f"{column.heading.text} = 1") and not column.heading.words <= {*UNITS, "elements"}:
            ends = column.cells[0], column.cells[-1]
            remarks = [*remarks, *(Cell(line, f"{column.heading.text} = {text}") for line, text in ends)]
    settings = Settings(remarks)
    names = [column.heading.text.lower() for column in columns]
    implied = next((units for marks, units in _IMPLIED_UNITS.items() if set(marks) <= set(names)), {})
    headings = [
        column.heading._replace(unit=implied.get(name, column.heading.unit))
        for name, column in zip(names, columns, strict=True)
    ]
    letters = [re.split(r"[\W_]", name)[0] for name in names]
    sets = _LETTERS if _names_weights(names) else [{"i": "real", "q": "imag"}, *_LETTERS]
    if meanings := next((each for each in sets if each.keys() <= set(letters)), None):
        for letter, role in meanings.items():
            text = headings[at := letters.index(letter)].text
            headings[at] = parse_heading(role + text[len(letter) :])._replace(text=text)
    for at, column in enumerate(columns):
        if column.heading.words <= {"port", "status", "state"} and all(c.text.lower() in STATES for c in column.cells):
            headings[at] = headings[at]._replace(role="on")
    return Table([column._replace(heading=each) for column, each in zip(columns, headings, strict=True)], settings)


def _with_whole_ports(rows: list[Row]) -> list[Row]:
    """Under a heading such as Terminated, a line may stop short of the cells that do not apply to it."""
    at = _port_header(rows)
    if at is None:
        return rows
    padded = [row._replace(cells=row.cells + [""] * (len(rows[at].cells) - len(row.cells))) for row in rows[at:]]
    return [*rows[:at], *padded]


def _port_header(rows: list[Row]) -> int | None:
    for at, row in enumerate(rows[:-1][:50]):
        is_header = width(row.cells) < 50 and not any(map(is_number, row.cells)) and _names_weights(row.cells)
        if is_header and any(parse_heading(name).role in ("on", "off") for name in row.cells):
            return at
    return None


def _without_count(rows: list[Row], notes: list[str]) -> list[Row]:
    """HFSS's custom arrays, and many files that programs read, start with the number of rows."""
    numeric = [row for row in rows if not row.is_comment and any(map(is_number, row.cells))]
    at = next((k for k, row in enumerate(numeric[:20]) if is_number(row.cells[0])), len(numeric))
    if len(numeric) - at < 3 or width(numeric[at].cells) > 1 or not re.fullmatch(r"\d{1,6}", numeric[at].cells[0]):
        return rows
    first, *rest = numeric[at:]
    count = int(first.cells[0])
    if any(width(row.cells) == 1 for row in rest):
        if first.line == rest[0].line or not (
            2 < count == len(rest) and _stands_out(count, [row.cells[0] for row in rest])
        ):
            return rows
    elif count != len(rest):
        raise fault(
            first.line, first.cells[0], f"may count the elements, but {len(rest)} follow. Correct or remove it."
        )
    notes.append(f"Line {first.line} counts the elements.")
    return [row for row in rows if row is not first]


def _stands_out(count: int, column: list[str]) -> bool:
    """Whether the first number of a lone column is no weight: the rest are not whole, nor its mirror or its decline."""
    if any(map(is_complex, column)):
        return True
    try:
        values = [float(text.replace(",", ".")) for text in column]
    except ValueError:
        return False
    continues = values[-1] == count or sorted(whole := [count, *values]) in (whole, whole[::-1])
    return max(map(abs, values)) <= 1 or (any(value % 1 for value in values) and not continues)


def _first_data_row(rows: list[Row]) -> int:
    content = [k for k, row in enumerate(rows) if not row.is_comment]
    numeric = [k for k in content if any(map(is_number, rows[k].cells))]
    if not numeric:
        if content:
            last = rows[content[-1]]
            error = fault(last.line, last.text, "is not a number, and no line has one, so there are no elements.")
            raise InputError(error, code="no_elements")
        raise InputError("The file holds no numbers, so it has no elements. Give one a line.", code="no_elements")
    if (ports := _port_header(rows)) is not None and ports < content[-1]:
        return next(k for k in content if k > ports)
    usual_width = width(rows[numeric[len(numeric) // 2]].cells)
    if _is_from_pandas([rows[k] for k in content]):
        return content[1]
    start = next((k for k in content if not _is_title(rows[k], usual_width)), numeric[0])
    # Lines such as "Elements,8" pass for data, unless a full header follows them.
    for k in range(start, min(start + 20, numeric[-1])):
        names = rows[k].cells
        if not any(map(is_number, names)) and _names_columns(names) and not rows[k].is_comment:
            if not any(is_number(row.cells[0]) or sum(map(is_number, row.cells)) > 1 for row in rows[start:k]):
                return next(later for later in content if later > k)
            break
    return start


def _is_from_pandas(rows: list[Row]) -> bool:
    """It heads unnamed columns 0, 1, 2, after an empty cell for its row labels. A missing first x looks much alike."""
    first, *rest = (row.cells for row in rows)
    has_labels = all(cells[0].isdigit() or not is_number(cells[0]) for cells in rest)
    return bool(rest) and len(first) > 1 and first == ["", *map(str, range(len(first) - 1))] and has_labels


def _is_title(row: Row, usual_width: int) -> bool:
    """Whether the row is a title. In doubt it is not, so that a mistyped first weight is refused and not skipped."""
    cells = [cell for cell in row.cells if cell]
    numbers = sum(map(is_number, cells))
    if _is_mistyped(cells[0]):
        return False
    if numbers == 0:
        return usual_width > 1 or bool(re.search(r"[^\W\d]", row.text))
    if len(cells) == 2 and parse_heading(cells[0]).role in WEIGHT_ROLES and usual_width == 2:
        return False
    fraction_first = is_number(cells[0]) and not cells[0].isdigit()
    return 2 * numbers <= len(cells) and not fraction_first and width(row.cells) != usual_width


def _is_mistyped(text: str) -> bool:
    return not is_number(text) and bool(re.fullmatch(r"[^\s.,]{0,3}[.,]\w?\d[^\s.]*|[-+]?\d+\S?", text))


def _runs_across(names: list[str], grid: list[list[Cell]], options: ReadOptions, as_layout: bool) -> bool:
    height, count = len(grid), len(grid[0])
    if count == 1 or (_names_columns(names) and len({parse_heading(name).role for name in names}) > 1):
        return False
    labels = [parse_heading(row[0].text).role for row in grid]
    if WEIGHT_ROLES.intersection(labels) and (all(labels) or height <= 4):
        return True
    if all(labels) and len(set(labels)) == height and set(labels) & set(AXES):
        return True
    if options.roles:
        return len(options.roles) == height != count
    if as_layout and not names and height <= len(AXES) and count > MOST_COLUMNS:
        return True  # MATLAB keeps positions as 3 x N.
    return height == 1 or (height <= 3 and count > 3 and counts_up(grid[0]))


def _note_ignored(above: list[Row], below: list[Row], notes: list[str]) -> None:
    titles = [f"line {row.line} ({quoted(row.text)})" for row in above if not row.is_comment]
    if titles:
        notes.append(f"Taken as a title, not as data: {listed(titles)}.")
    used = {row.line for row in below if not row.is_comment or is_setting(row.text)}
    if comments := [f"line {row.line}" for row in below if row.line not in used]:
        notes.append(f"Left out as comments: {listed(comments)}.")


def _find_header(above: list[Row], body: list[Row], separator: str) -> Row | None:
    if len(above) > 1 and (merged := _with_units(above[-2], above[-1])):
        above = [*above[:-2], merged]
    count = max(width(row.cells) for row in body)
    one_value_a_line = count == 1 or (count == 2 and starts_with_labels(body))
    for row in reversed(above[-20:]):
        if names := _as_separated(row, count, separator) or _as_typed(row, count):
            return row._replace(cells=names)
        whole = parse_heading(row.text)
        if one_value_a_line and whole.role in ("amplitude", "weight") and whole.unit:
            return row._replace(cells=[row.text])
    for row in reversed(above[-20:]):
        if names := _of_positions(row, count):
            return row._replace(cells=names)
    # A remark may stand between a column and its heading.
    heading = next((row for row in above[-20:] if _OF_NO_AMPLITUDES.match(row.text)), None)
    if heading and count == 1 and not _names_weights([above[-1].text]):
        return heading._replace(cells=[heading.text])
    if count == 1 or not above:
        return _lone_heading(above, body)
    last = above[-1]
    # "Positions in metres" has three words by chance.
    is_prose = any(is_number(cell) or re.match(r"in\b", cell) for cell in last.cells)
    return last if width(last.cells) == count and not is_prose else None


def _lone_heading(above: list[Row], body: list[Row]) -> Row | None:
    """The line over one column or row, unless it says nothing known and is a sentence of comment or stands apart."""
    if not above:
        return None
    last, step = above[-1], body[1].line - body[0].line if len(body) > 1 else 1
    heading = parse_heading(last.text)
    is_title = body[0].line - last.line > step or (
        last.is_comment and len(last.text.split()) > 1 and "(" not in last.text
    )
    is_silent = not (heading.role or heading.unit or heading.is_of_something_else)
    states_a_spacing = not heading.role and Settings([Cell(last.line, last.text)]).spacings()
    return None if (is_title and is_silent) or states_a_spacing else last._replace(cells=[last.text])


def _names_weights(names: list[str]) -> bool:
    return any(parse_heading(name).role in WEIGHT_ROLES for name in names)


def _names_columns(names: list[str]) -> bool:
    """Whether any name is a weight's or, beyond doubt, a coordinate's."""
    headings = map(parse_heading, names)
    return _names_weights(names) or any(each.role in AXES and each.unit != UNKNOWN_UNIT for each in headings)


def _as_separated(row: Row, count: int, separator: str) -> list[str] | None:
    """The header's names, split by the data's own separator. Then they need not all be names that we know."""
    if separator == " " or sum(map(bool, row.cells)) < 2 or not _names_weights(row.cells):
        return None
    is_prose = row.is_comment or any(len(cell.split()) > 4 or re.search(r"\b\d", cell) for cell in row.cells)
    return row.cells if width(row.cells) == count or separator == "\t" or not is_prose else None


def _as_typed(row: Row, count: int) -> list[str] | None:
    """The header's names, split in any other way. Each must be a known name, or the line could be a title."""
    for names in _splits(row, count):
        roles = {parse_heading(name).role for name in names}
        if None not in roles and roles & WEIGHT_ROLES and not roles <= {"amplitude", "weight"}:
            return names
    return None


def _of_positions(row: Row, count: int) -> list[str] | None:
    own = [row.cells] if width(row.cells) in (count - 1, count) and width(row.cells) > 1 else []
    for names in own or _splits(row, count):
        axes = [parse_heading(name).role for name in names if _names_columns([name])]
        if len(set(axes)) > 1 or (axes and all(parse_heading(name).role for name in names)):
            return names
    return None


def _splits(row: Row, count: int) -> list[list[str]]:
    """The ways to split a line that give a name to each column, or to each but a first one of labels."""
    ways = [row.text.rstrip(",").split(","), re.split(r"\s{2,}|\t", row.text), split_cells(row.text, " ")]
    return [[name.strip() for name in names] for names in ways if len(names) >= 2 and len(names) in (count - 1, count)]


def _with_units(names: Row, units: Row) -> Row | None:
    """A header and the row of units under it, as one."""
    words = [cell.strip("()[]").lower() for cell in units.cells]
    if len(words) != len(names.cells) or not all(word in UNITS or word in ("", "-") for word in words):
        return None
    cells = [f"{name} ({word})" if word.strip("-") else name for name, word in zip(names.cells, words, strict=True)]
    return names._replace(cells=cells, text=f"{names.text} {units.text}")
