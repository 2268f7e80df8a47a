"""From columns to complex weights."""

import math
import re
from itertools import compress

import numpy as np

from synth.files.options import DecimalMark, ReadOptions
from synth.files.refusals import fault
from synth.files.tables.cells import Cell, Column, quantity, real_values
from synth.files.tables.headings import STATES, WEIGHT_ROLES
from synth.files.tables.settings import Settings
from synth.schema.errors import InputError
from synth.schema.text import Text
from synth.schema.types import Complexes, Floats

_AMPLITUDE_UNITS = {"linear": "linear", "db": "in decibels", "power": "power, so their roots were taken"}
_PHASE_UNITS = {"deg": "degrees", "rad": "radians"}
#: A role, the words for it in a line such as "phaseUnit,rad", and its units.
_STATED_UNITS = [
    ("amplitude", "amplitude|magnitude|weight|gain|value", _AMPLITUDE_UNITS),
    ("phase", "phase", _PHASE_UNITS),
]


def column_weights(
    columns: dict[str, Column], settings: Settings, decimal: DecimalMark, options: ReadOptions, notes: list[str]
) -> Complexes:
    """Return a complex weight for each element. One that is off gets 0, and its cells, maybe blank, are not read."""
    is_on = np.ones(len(next(iter(columns.values())).cells), bool)
    for role in columns.keys() & {"on", "off"}:
        is_on &= [_is_on(cell, role) for cell in columns[role].cells]
    if not is_on.any():
        raise InputError("Every element is terminated or off, so there is no pattern.")
    if not is_on.all():
        notes.append(f"{np.sum(~is_on)} of the {len(is_on)} elements are terminated or off.")
    weights = is_on.astype(complex)
    if columns.keys() & WEIGHT_ROLES:
        live = {role: column._replace(cells=list(compress(column.cells, is_on))) for role, column in columns.items()}
        for role, names, units in _STATED_UNITS:
            if role in live and not (heading := live[role].heading).unit:
                live[role] = live[role]._replace(heading=heading._replace(unit=settings.unit_of(names, units)))
        weights[is_on] = _weights(live, decimal, options, notes)
    if options.conjugate:
        notes.append("The weights were conjugated, since they are for receiving.")
        return weights.conj()
    return weights


def _is_on(cell: Cell, role: str) -> bool:
    if re.fullmatch(r"\+?1([.,]0*)?(e[-+]?0+)?|true|yes|y|on", cell.text, re.IGNORECASE):
        return role == "on"
    if re.fullmatch(r"\+?0([.,]0*)?(e[-+]?0+)?|false|no|n|off|", cell.text, re.IGNORECASE):
        return role == "off"
    if cell.text.lower() in STATES:
        return STATES[cell.text.lower()]
    raise fault(*cell, Text("should say whether the element is on. Write 1 or 0, or skip it in {--columns}."))


def _weights(columns: dict[str, Column], decimal: DecimalMark, options: ReadOptions, notes: list[str]) -> Complexes:
    if "complex" in columns:
        weights = _complex(columns["complex"], decimal)
    elif "real" in columns:
        real, imag = (real_values(columns[part], decimal, ["linear"])[0] for part in ("real", "imag"))
        weights = normalised(real + 1j * imag)
        _check_polar_agrees(weights, columns, decimal, options, notes)
    else:
        return normalised(_polar(columns, decimal, options, notes))
    if options.amplitude_unit or options.phase_unit:
        notes.append("The amplitude and phase unit options do not apply to complex weights.")
    return normalised(weights)


def normalised(weights: Complexes) -> Complexes:
    """Return the weights scaled to a largest magnitude of 1. If all are zero, it raises InputError."""
    largest = np.abs(weights).max()
    if largest < 1e-300:
        raise InputError(
            Text(
                "Every weight is zero, so there is no pattern. Give at least one element an amplitude, or set "
                "{--amplitude_unit} to db if these are decibels."
            )
        )
    return np.asarray(weights / largest, dtype=complex)


def _complex(column: Column, decimal: DecimalMark) -> Complexes:
    weights = []
    for cell in column.cells:
        value, unit = quantity(cell, decimal)
        if unit:
            raise fault(*cell, "has a unit among complex weights. Remove the unit.")
        weights.append(value)
    return np.array(weights)


def _polar(columns: dict[str, Column], decimal: DecimalMark, options: ReadOptions, notes: list[str]) -> Complexes:
    amplitudes = _amplitudes(columns, decimal, options, notes)
    if "phase" not in columns:
        notes.append("The file has no phases, so they are 0.")
        return amplitudes.astype(complex)
    return np.asarray(amplitudes * np.exp(1j * _radians(columns["phase"], decimal, options, notes)))


def _amplitudes(columns: dict[str, Column], decimal: DecimalMark, options: ReadOptions, notes: list[str]) -> Floats:
    if "amplitude" not in columns:
        notes.append("The file has no amplitudes, so they are all 1.")
        return np.ones(len(columns["phase"].cells))
    column = columns["amplitude"]
    values, unit = real_values(column, decimal, list(_AMPLITUDE_UNITS), options.amplitude_unit)
    if re.search(r"\batt(en|\b)|\bloss", column.heading.text, re.IGNORECASE):
        if unit != "db" or values.min() < 0:
            raise fault(
                *column.cells[values.argmin()],
                Text(
                    "is an attenuation, which must be 0 or more decibels. Set {--amplitude_unit} to db, or rename the "
                    "column."
                ),
            )
        notes.append("The column is attenuation, so a larger number is a weaker element.")
        values = -values
    lowest = column.cells[values.argmin()]
    if unit is None and _are_modal_ports(columns) and len(set(values) - {0}) > 1:
        raise InputError(
            Text(
                "The magnitudes have no unit. HFSS drives modal ports such as these in watts, but a script may have "
                "written amplitudes. Set {--amplitude_unit} to power for watts, or to linear."
            )
        )
    negative = values.min() < 0
    assumed = "" if unit else " (assumed)"
    if unit is None and negative and values.max() > 0 and "phase" in columns:
        raise fault(*lowest, Text("is a negative amplitude, or in decibels. Set {--amplitude_unit} to linear or db."))
    unit = unit or ("db" if negative and values.max() <= 0 else "linear")
    notes.append(f"Amplitudes are {_AMPLITUDE_UNITS[unit]}{assumed}.")
    if unit == "db":
        return np.asarray(10 ** ((values - values.max()) / 20))
    if unit == "power":
        if negative:
            raise fault(*lowest, Text("is a negative power. Correct it, or change {--amplitude_unit}."))
        return np.sqrt(values)
    if negative:
        notes.append("A negative amplitude was read as a phase shift of 180 degrees.")
    return values


def _are_modal_ports(columns: dict[str, Column]) -> bool:
    """HFSS names a modal source by its port and its mode, as in Port1:1."""
    is_hfss = "index" in columns and "magnitude" in columns["amplitude"].heading.words
    return is_hfss and all(re.search(r"\w:\d+$", cell.text[-20:]) for cell in columns["index"].cells)


def _radians(column: Column, decimal: DecimalMark, options: ReadOptions, notes: list[str]) -> Floats:
    if options.phase_bits:
        return _decoded(column, decimal, options.phase_bits, notes)
    if column.heading.is_of_codes and not options.phase_unit and all(cell.text.isdigit() for cell in column.cells):
        raise InputError(
            Text(
                "The numbers in {} may be the codes of phase shifters. Set {--phase_bits} to their number of bits, or "
                "{--phase_unit} if they are angles.",
                column.described,
            )
        )
    values, unit = real_values(column, decimal, list(_PHASE_UNITS), options.phase_unit)
    largest, reach = column.cells[np.abs(values).argmax()], np.abs(values).max()
    if reach > 1e9:
        raise fault(*largest, "is too large for a phase. Wrap it to within one turn.")
    if unit is None and 0 < reach <= 2 * math.pi + 0.02:
        raise fault(
            *largest,
            Text("is the largest phase, so these may be radians or degrees. Set {--phase_unit} to rad or deg."),
        )
    notes.append(f"Phases are in {_PHASE_UNITS[unit] if unit else 'degrees (assumed)'}.")
    return values if unit == "rad" else np.radians(values)


def _decoded(column: Column, decimal: DecimalMark, bits: int, notes: list[str]) -> Floats:
    """The phases in radians that shifters give for these codes. The codes may be signed, or count from 1."""
    states = 2**bits
    codes = [quantity(cell, decimal).value for cell in column.cells]
    for cell, code in zip(column.cells, codes, strict=True):
        if code.imag or code.real % 1 or not -states / 2 <= code.real <= states:
            cause = Text(
                "is no code of {} bits, which run from 0 to {}. Change or clear {--phase_bits}.", bits, states - 1
            )
            raise fault(*cell, cause)
    notes.append(f"Phases are the codes of {bits}-bit shifters, in steps of {360 / states:g} degrees.")
    return np.array([code.real * 2 * math.pi / states for code in codes])


def _check_polar_agrees(
    weights: Complexes, columns: dict[str, Column], decimal: DecimalMark, options: ReadOptions, notes: list[str]
) -> None:
    """A file that gives each weight twice may have had only one copy edited."""
    if not columns.keys() & {"amplitude", "phase"}:
        return
    notes.append("The weights come from the real and imaginary parts.")
    try:
        polar = normalised(_polar(columns, decimal, options, []))
    except InputError:
        return  # The spare copy is unclear, but it is not needed.
    if "amplitude" not in columns:
        polar = polar * np.abs(weights)
    errors = np.abs(polar - weights if "phase" in columns else np.abs(polar) - np.abs(weights))
    if errors.max() > 0.02:
        raise fault(
            *columns["real"].cells[errors.argmax()],
            Text(
                "and its imaginary part disagree with that line's amplitude and phase. "
                "Choose one pair with {--columns}."
            ),
        )
