"""Weights that are laid out as their grid, with one number for each element."""

import numpy as np

from synth.files.options import ReadOptions
from synth.files.refusals import MAX_ELEMENTS
from synth.files.tables.cells import Cell, Column, decimal_mark, is_number, quantity
from synth.files.tables.headings import WEIGHT_ROLES, Heading, parse_heading
from synth.files.tables.rows import counts_up

#: A table of elements has at most a number, x, y, z, an amplitude and a phase.
MOST_COLUMNS = 6


def matrix_columns(grid: list[list[Cell]], title: str, options: ReadOptions) -> list[Column] | None:
    """Return a column of [row,column] labels and one of weights, or None if the cells may be a table of elements."""
    heading = parse_heading(title)
    is_named = heading.role in WEIGHT_ROLES and len(heading.words) < 4
    # A dialog shows a matrix as these two columns, and sends their roles back.
    is_chosen = options.roles[:1] == ["index"] and len(options.roles) == 2 < min(len(grid), len(grid[0]))
    if not (options.is_matrix or is_chosen):
        if options.roles or not heading.may_be_amplitudes:
            return None
        if len(grid[0]) > 4 and len(grid) > 3 and counts_up([row[0] for row in grid]):
            grid = [row[1:] for row in grid]
        if not _is_a_matrix(grid, is_named, options):
            return None
    labels = [Cell(row[0].line, f"{i},{j}") for i, row in enumerate(grid) for j in range(len(row))]
    if not is_named:
        heading = Heading("phase", "phase") if options.phase_bits else Heading("amplitude", "amplitude")
    return [Column(1, Heading("label", "index"), labels), Column(2, heading, [cell for row in grid for cell in row])]


def _is_a_matrix(grid: list[list[Cell]], is_named: bool, options: ReadOptions) -> bool:
    """Whether every column holds the same kind of number, which the columns of a table of elements do not."""
    height, width = len(grid), len(grid[0])
    if height < 2 or width < 3 or height * width > 2 * MAX_ELEMENTS:
        return False
    if not all(is_number(cell.text) for row in grid for cell in row):
        return False
    decimal = options.decimal or decimal_mark(grid)
    values = np.array([[quantity(cell, decimal).value for cell in row] for row in grid])
    if values.imag.any():
        return bool(values.imag.any(axis=0).sum() > 1)
    sizes = np.abs(values)
    if all(np.allclose(sizes, np.flip(sizes, axis), rtol=1e-3, atol=0) for axis in (0, 1)):
        return True
    if min(height, width) > 4 and np.isin(values, (0, 1)).all():
        return True
    is_wide = width > MOST_COLUMNS
    if height < 4 or width < 4 or (not is_wide and (options.phase_unit or height > MOST_COLUMNS)):
        return False
    is_scaled = (values.real.min() >= 0 and sizes.max() <= 1) or values.real.max() == 0
    return bool((is_wide and (is_named or options.phase_bits)) or (is_scaled and values.any(axis=0).all()))
