"""The steps of reading a file of weights or of positions, in order."""

import re
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from synth.files.formats.binary import binary_variables
from synth.files.formats.lists import bit_variables, text_variables
from synth.files.formats.variables import variables_in, variables_table
from synth.files.options import ReadOptions
from synth.files.positions import as_placed, column_positions, laid_out, within_reach
from synth.files.refusals import MAX_NUMBER, check_element_count, check_file_size, listed
from synth.files.tables.cells import Cell, Column, decimal_mark
from synth.files.tables.decoding import plain_text
from synth.files.tables.headings import AXES, COORDINATES, WEIGHT_ROLES
from synth.files.tables.roles import ROLES, assign_roles
from synth.files.tables.rows import split_rows
from synth.files.tables.table import Table, find_table
from synth.files.weights import column_weights, normalised
from synth.schema.errors import InputError
from synth.schema.params import Model
from synth.schema.text import Text
from synth.schema.types import Complexes, Floats, Json
from synth.schema.validation import json_from, parse

_NO_CORRECTIONS = ReadOptions()
_IN_WAVELENGTHS = "Positions are in wavelengths."
_Number = Annotated[float, Field(ge=-MAX_NUMBER, le=MAX_NUMBER)]


class _Saved(Model):
    positions: list[Annotated[list[_Number], Field(min_length=2, max_length=3)]]
    amplitudes: list[_Number] = []
    phases_deg: list[_Number] = []


@dataclass(frozen=True, eq=False)
class Reading:
    """Positions (wavelengths; N x 2, or N x 3 with heights), weights (largest magnitude 1) and how they were read."""

    positions: Floats
    weights: Complexes
    notes: list[str]
    #: A saved result's spec, unchecked.
    spec: object = None
    #: False if only positions were read, and the weights are all 1.
    has_weights: bool = True
    #: The one of the notes that gives the unit of the positions.
    unit_note: str = _IN_WAVELENGTHS


def read_weights(data: bytes | str, options: ReadOptions = _NO_CORRECTIONS) -> Reading:
    """Return the positions and weights in a file's content. Anything bad or ambiguous raises `InputError`."""
    return _read(data, options, as_layout=False)


def read_positions(data: bytes | str, options: ReadOptions = _NO_CORRECTIONS) -> Reading:
    """Return the positions in a layout's file. Bare numbers are taken as coordinates, and weights are left out."""
    return _read(data, options, as_layout=True)


def preview_columns(data: bytes, options: ReadOptions, *, as_layout: bool) -> tuple[list[Column], list[str]]:
    """Return the file's columns and the role of each, which is "" where the user has to choose."""
    table = _table(data, options, [], as_layout)
    if not isinstance(table, Table):
        return [], []
    if len(options.roles) == len(table.columns):
        return table.columns, options.roles
    try:
        found = assign_roles(table.columns, options, [], as_layout=as_layout)
    except InputError:
        named = [(column.heading.role or "").replace("weight", "amplitude") for column in table.columns]
        return table.columns, [role if role in ROLES and named.count(role) == 1 else "" for role in named]
    roles = {column.number: role for role, column in found.items()}
    return table.columns, [roles.get(column.number, "skip") for column in table.columns]


def _table(data: bytes | str, options: ReadOptions, notes: list[str], as_layout: bool) -> Table | Json:
    """The elements in any kind of file, or the JSON of one that we saved."""
    check_file_size(data)
    if isinstance(data, bytes) and (stored := binary_variables(data)) is not None:
        return variables_table(variables_in(stored), [], options, notes, as_layout=as_layout)
    text = plain_text(data, notes)
    if re.match(r'\s*+\{\s*+["}]', text):
        saved = json_from(text, "The file")
        if (
            isinstance(saved.get("spec", saved.get("array")), dict)
            or saved.get("kind") == "custom"
            or _Saved.model_fields.keys() <= saved.keys()
        ):
            return saved
    if found := text_variables(text, options):
        return variables_table(*found, options, notes, as_layout=as_layout)
    rows, separator = split_rows(text, options)
    may_be_bits = not (as_layout or options.phase_bits or {*AXES, "phase"} & set(options.roles))
    if may_be_bits and (bits := bit_variables(rows, notes)):
        return variables_table(bits, [Cell(row.line, row.text) for row in rows], options, notes, as_layout=False)
    return find_table(rows, separator, options, notes, as_layout=as_layout)


def _read(data: bytes | str, options: ReadOptions, as_layout: bool) -> Reading:
    if options.shared_centre and not options.half:
        raise InputError(Text("{--Shared_centre} needs {--half}. Set both or neither."))
    if options.phase_bits and options.phase_unit:
        raise InputError(Text("The phases are either codes or angles. Clear {--phase_bits} or {--phase_unit}."))
    notes: list[str] = []
    table = _table(data, options, notes, as_layout)
    if not isinstance(table, Table):
        return _saved(table, options, notes, as_layout)
    columns = assign_roles(table.columns, options, notes, as_layout=as_layout)
    if as_layout:
        if columns.keys() & WEIGHT_ROLES:
            notes.append("Only the positions were taken, not the weights.")
        columns = {role: column for role, column in columns.items() if role in COORDINATES}
    elif options.phase_bits and "phase" not in columns:
        raise InputError(Text("{--Phase_bits} needs a column of codes. Name it phase in {--columns}."))
    numeric = [column.cells for role, column in columns.items() if role in (*COORDINATES, *WEIGHT_ROLES)]
    decimal = options.decimal or decimal_mark(numeric)
    if decimal == "comma":
        notes.append("The decimal mark is a comma.")
    has_weights = bool(columns.keys() & {*WEIGHT_ROLES, "on", "off"})
    if has_weights:
        weights = column_weights(columns, table.settings, decimal, options, notes)
    else:
        weights = np.ones(len(table.columns[0].cells), complex)
    if placed := column_positions(columns, table, decimal, options, notes):
        positions, unit_note = placed
        notes.append(unit_note)
        if not (has_weights or as_layout):
            notes.append("The file has positions alone, so the weights are equal.")
        return Reading(*as_placed(positions, weights, options, notes), notes, None, has_weights, unit_note)
    if not has_weights:
        raise InputError(Text("The file gives no positions. If it has them, name them x, y and z in {--columns}."))
    return Reading(*laid_out(weights, columns, table, options, notes), notes)


def _saved(data: Json, options: ReadOptions, notes: list[str], as_layout: bool) -> Reading:
    """A result, or as a layout a spec too. In anyone else's JSON the positions might not be in wavelengths."""
    holder = data["array"] if as_layout and isinstance(data.get("array"), dict) else data
    is_ours = holder.get("kind") == "custom" or "amplitudes" in holder
    fields = ["positions"] if as_layout else list(_Saved.model_fields)
    if not (is_ours and all(isinstance(holder.get(field), list) for field in fields)):
        wanted = "the list of positions alone, such as [[0, 0], [0.5, 0]]" if as_layout else "a run's result"
        raise InputError(f"The JSON is not a saved result with {listed(fields)}. Give {wanted}.")
    check_element_count(count := len(holder["positions"]))
    for field in fields:
        if len(holder[field]) != count:
            raise InputError(f"The JSON has {count} positions but {len(holder[field])} {field}. Give one an element.")
    saved = parse(_Saved, {field: holder[field] for field in fields})
    width = max(map(len, saved.positions))
    positions = within_reach(np.array([[*position, 0][:width] for position in saved.positions], float))
    if options != _NO_CORRECTIONS:
        notes.append("The reading options do not apply to a saved result.")
    if as_layout:
        notes += ["Read as a saved result or spec, of which only the positions were taken.", _IN_WAVELENGTHS]
        return Reading(positions, np.ones(count, complex), notes, has_weights=False)
    notes.append("Read as a saved result: positions in wavelengths, linear amplitudes, phases in degrees.")
    weights = np.array(saved.amplitudes) * np.exp(1j * np.radians(saved.phases_deg))
    return Reading(positions, normalised(weights), notes, data.get("spec"))
