"""From named arrays, as code and binary files hold them, to a table. A name serves as a column's heading."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from synth.files.options import ReadOptions
from synth.files.refusals import MAX_CELLS, MAX_ELEMENTS, check_element_count, check_limit, fault, listed, quoted
from synth.files.tables.cells import Cell, Column, is_complex
from synth.files.tables.headings import AXES, WEIGHT_ROLES, Heading, parse_heading
from synth.files.tables.rows import Row
from synth.files.tables.table import Table, find_table, table_of
from synth.schema.errors import InputError

_TOO_LARGE = f"The variables pass the limit of {MAX_CELLS:,} numbers. Keep only the weights and the positions."
_DEEPEST = 8


class Variable(NamedTuple):
    """A named array from a file."""

    name: str
    #: Of numbers or their text, with two dimensions at least.
    values: NDArray[Any]
    #: The line of each value, in a text file. Elsewhere a message's line is the element's number.
    lines: NDArray[Any] | None = None

    @property
    def described(self) -> str:
        """Its name and shape for a message, such as 'w' (1 × 8)."""
        return f"{quoted(self.name) if self.name else 'the values'} ({' × '.join(map(str, self.values.shape))})"

    @property
    def is_vector(self) -> bool:
        """Whether it is a single row or a single column."""
        return self.values.size in self.values.shape

    def as_rows(self, count: int) -> list[list[Cell]]:
        """Return its cells with a row for each of ``count`` elements, whichever way the array lies."""

        def turned(array: NDArray[Any]) -> Any:
            return (array if len(array) == count or array.size == count else array.T).reshape(count, -1)

        values = turned(self.values)
        lines = np.indices(values.shape)[0] + 1 if self.lines is None else turned(self.lines)
        return [list(map(Cell, *row)) for row in zip(lines.tolist(), (map(_text, row) for row in values), strict=True)]


def variables_in(data: object) -> list[Variable]:
    """Return the arrays and single values in nested dicts and lists. A list of dicts gives an array for each key."""
    variables, listed_items = [], 0
    for variable in _flattened("", data, 0):
        variables.append(variable)
        check_limit(len(variables), MAX_ELEMENTS, _TOO_LARGE)
        # A byte in a list becomes an object of 40, so a small file could fill the memory.
        listed_items += variable.values.size if variable.values.dtype == object else 0
        check_limit(listed_items, 5 * MAX_CELLS, _TOO_LARGE)
    return variables


def _flattened(name: str, value: object, depth: int) -> Iterator[Variable]:
    if depth > _DEEPEST:
        raise InputError("The file is nested too deeply to hold an array's weights or positions.")
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _flattened(key, item, depth + 1)
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for number, item in enumerate(value, start=1):
            if not (isinstance(item, dict) and item.keys() == value[0].keys()):
                raise InputError(f"Item {number} of the list must have the same fields as the others.")
        for key in value[0]:
            yield from _flattened(key, [item[key] for item in value], depth + 1)
    elif isinstance(value, list):
        rows = [item.ravel()[:MAX_CELLS] if isinstance(item, np.ndarray) else item for item in value[:MAX_CELLS]]
        yield Variable(name, matrix_of(name, [row if isinstance(row, list | np.ndarray) else [row] for row in rows]))
    else:
        array = value if isinstance(value, np.ndarray) else np.array([] if value is None else value, object)
        yield Variable(name, np.atleast_2d(array.squeeze()))


def matrix_of(name: str, rows: list[Any], *, may_lack_z: bool = True) -> NDArray[Any]:
    """Return the rows as a matrix of objects. Uneven rows raise InputError, except that a missing z may become 0."""
    widths = set(map(len, rows))
    if len(widths) > 1 and not (may_lack_z and widths == {2, 3}):
        raise InputError(f"The rows of {quoted(name) if name else 'the list'} differ in length. Make them alike.")
    check_limit(len(rows) * max(widths, default=0), MAX_CELLS - 1, _TOO_LARGE)
    matrix = np.full((len(rows), max(widths, default=0)), "0", object)
    for at, row in enumerate(rows):
        for k, item in enumerate(row):
            matrix[at, k] = item
    return matrix


def _text(value: object) -> str:
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, complex | np.complexfloating):
        return f"{float(value.real)!r}{float(value.imag):+}j" if value.imag else repr(float(value.real))
    return repr(float(value)).removesuffix(".0") if isinstance(value, int | float | np.floating) else ""


def variables_table(
    variables: list[Variable], remarks: list[Cell], options: ReadOptions, notes: list[str], *, as_layout: bool
) -> Table:
    """Return a table of the arrays that describe the elements. Single values are read as the file's settings."""
    arrays = [each for each in variables if each.values.size > 1]
    singles = [each for each in variables if each.values.size == 1]
    if not arrays and len(singles) == 1:
        arrays, singles = singles, []
    if not arrays:
        message = "The file holds no array of numbers, so it has no elements. Save plain numeric arrays."
        raise InputError(message, code="no_elements")
    remarks = [*remarks, *(Cell(1, f"{each.name} = {_text(each.values.item())}") for each in singles)]
    chosen = _of_the_elements(arrays)
    taken = {id(each) for each in chosen}
    check_limit(sum(each.values.size for each in chosen), MAX_CELLS, _TOO_LARGE)
    of_weights = [each for each in chosen if not each.is_vector and parse_heading(each.name).role in WEIGHT_ROLES]
    if len(of_weights) == len(chosen) > 1 and len({each.values.shape for each in chosen}) == 1:
        table = table_of(_columns(on_a_grid(chosen), notes), remarks)
    elif rows := _as_bare_rows(chosen):
        # A matrix's name says what its numbers are, as a title does.
        titles = [*remarks, *(Cell(1, each.name) for each in of_weights)]
        above = [Row(line, text, [text], True) for line, text in titles]
        table = find_table([*above, *rows], ",", options, notes, as_layout=as_layout)
    else:
        table = table_of(_columns(chosen, notes), remarks)
    unread = [each for each in variables if each.values.size != 1 and id(each) not in taken]
    if unread:
        notes.append(f"Variables that were left out: {listed([quoted(each.name) for each in unread])}.")
    return table


def on_a_grid(matrices: list[Variable]) -> list[Variable]:
    """Return matrices of one shape as vectors, followed by the row and the column of each entry."""
    places = np.indices(matrices[0].values.shape)
    named = [*matrices, Variable("row", places[0]), Variable("column", places[1])]
    return [Variable(each.name, each.values.reshape(1, -1)) for each in named]


def _counts(variable: Variable, is_meshed: bool) -> set[int]:
    """The numbers of elements that the variable could describe."""
    shape = variable.values.shape
    if variable.is_vector or (is_meshed and len(shape) == 2):
        return {variable.values.size}
    return set(shape) if len(shape) == 2 else set()


def _is_meshed(arrays: list[Variable]) -> bool:
    """Whether x and y are matrices with an entry an element, as meshgrid makes them."""
    return {"x", "y"} <= {parse_heading(each.name).role for each in arrays if not each.is_vector}


def _is_known(variable: Variable) -> bool:
    return parse_heading(variable.name).role in (*WEIGHT_ROLES, *AXES) or variable.values.dtype.kind == "c"


def _common_counts(arrays: list[Variable]) -> set[int]:
    is_meshed = _is_meshed(arrays)
    return set.intersection(*(_counts(each, is_meshed) for each in arrays))


def _of_the_elements(arrays: list[Variable]) -> list[Variable]:
    """The arrays that describe the elements. A workspace has others too, such as a pattern's angles and levels."""
    headings = [parse_heading(each.name) for each in arrays]
    swept = {
        each.values.size for each, name in zip(arrays, headings, strict=True) if name.is_direction or name.is_angle
    }
    others = [each for each in arrays if not swept & {each.values.size, *each.values.shape}]
    if any(map(_is_known, others)) and min(swept, default=0) > max(max(each.values.shape) for each in others):
        arrays = others
    deciding = [each for each in arrays if _is_known(each)] or arrays
    if not (counts := _common_counts(deciding)):
        raise InputError(
            f"It is not clear which of {listed([each.described for each in deciding])} are the elements'. Keep a "
            "vector of weights, positions in N × 2 or N × 3, or both, and name them weights and positions."
        )
    is_meshed = _is_meshed(arrays)
    return [each for each in arrays if counts & _counts(each, is_meshed)]


def _as_bare_rows(arrays: list[Variable]) -> list[Row] | None:
    """Where the names say nothing of the columns, the numbers are read as they would be in a text file."""
    first, role = arrays[0], parse_heading(arrays[0].name).role
    if len(arrays) == 1 and (not first.name or not (first.is_vector or _is_of_positions(first, role))):
        grid = first.as_rows(first.values.size if first.is_vector else len(first.values))
    elif len(arrays) > max(first.values.size - 1, 1) and all(each.is_vector and not _is_known(each) for each in arrays):
        # {"A": [0, 0], "B": [0.5, 0]} has an element a name.
        cells = ([row[0] for row in each.as_rows(each.values.size)] for each in arrays)
        grid = [[Cell(row[0].line, each.name), *row] for each, row in zip(arrays, cells, strict=True)]
    else:
        return None
    if empty := next((row[0] for row in grid if not any(cell.text for cell in row)), None):
        raise fault(*empty, "is an empty item of the list. Put a number there.")
    return [Row(row[0].line, ", ".join(texts := [cell.text for cell in row]), texts, False) for row in grid]


def _is_of_positions(variable: Variable, role: str | None) -> bool:
    return role == "x" and not variable.is_vector and min(variable.values.shape) <= len(AXES)


def _columns(arrays: list[Variable], notes: list[str]) -> list[Column]:
    counts = _common_counts(arrays) or _common_counts([each for each in arrays if _is_known(each)])
    # Two positions in space are written as lists, and three in a plane as MATLAB's 2 x N.
    is_listed = counts == {2, 3} and arrays[0].values.dtype == object
    check_element_count(count := len(arrays[0].values) if is_listed else max(counts))
    columns: list[Column] = []
    for variable in arrays:
        heading, rows = parse_heading(variable.name), variable.as_rows(count)
        width = len(rows[0])
        is_beside_weights = len(arrays) > 1 and heading.role is None and (heading.is_empty or len(variable.name) == 1)
        if width == 1:
            headings = [heading]
        elif width <= len(AXES) and (heading.role == "x" or is_beside_weights):
            headings = [Heading(f"{variable.name}: {axis}", axis, heading.unit) for axis in AXES[:width]]
            if count <= len(AXES):
                way = "row" if len(variable.values) == count else "column"
                notes.append(f"Each {way} of {quoted(variable.name)} was taken as one element.")
        else:
            headings = [heading._replace(text=f"{variable.name}: {k + 1}") for k in range(width)]
        for each, cells in zip(headings, zip(*rows, strict=True), strict=True):
            is_weights = each.role is None and each.is_empty and any(is_complex(cell.text) for cell in cells)
            columns.append(Column(len(columns) + 1, each._replace(role="complex") if is_weights else each, list(cells)))
    return columns
