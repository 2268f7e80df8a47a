"""From coordinate columns to positions in wavelengths."""

import re

import numpy as np

from synth.errors import InputError
from synth.files.cells import UNSIGNED
from synth.files.headings import UNITS
from synth.files.limits import MAX_SPACING, MAX_WAVELENGTHS
from synth.files.options import DecimalMark, ReadOptions
from synth.files.phrases import fault
from synth.files.rows import Row
from synth.files.table import Column, Table
from synth.files.values import real_values
from synth.types import Floats

SPEED_OF_LIGHT = 299_792_458.0
PLAIN_HEADER = ("x", "y", "amplitude", "phase_deg")
_METRES = {"m": 1.0, "cm": 1e-2, "mm": 1e-3}
_LENGTH_UNITS = ["wavelength", *_METRES]
_HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "thz": 1e12}
_UNIT_LINE = re.compile(r"\W*(?:length )?units?[\s:=,;\"]++([^\s,;\"]+)", re.IGNORECASE)
_FREQUENCY_LINE = re.compile(r"\W*(?:\w+ )?freq(?:uency)?\b(.*)", re.IGNORECASE)


def column_positions(
    columns: dict[str, Column], table: Table, decimal: DecimalMark, options: ReadOptions, notes: list[str]
) -> Floats | None:
    """None when the file has no coordinates."""
    read = {
        axis: real_values(columns[axis], decimal, _LENGTH_UNITS, options.length_unit)
        for axis in "xyz"
        if axis in columns
    }
    if "z" in read:
        _check_flat(read.pop("z")[0], columns["z"])
    if not read:
        return None
    units = {unit for values, unit in read.values() if unit and values.any()}
    if len(units) > 1:
        raise InputError("The x and y columns are in different units. Convert one of them.")
    zeros = np.zeros(len(table.columns[0].cells))
    coordinates = np.column_stack([read[axis][0] if axis in read else zeros for axis in "xy"])
    if not coordinates.any() and len(coordinates) == 1:
        return coordinates
    gap = _typical_gap(coordinates)
    stated = next(iter(units), None) or _stated_unit(table.preamble)
    unit = stated or _likely_unit(gap, table, options)
    assumed = "" if stated else " (assumed)"
    if unit == "wavelength":
        unused = ", so the frequency was not needed" if options.frequency_hz else ""
        notes.append(f"Positions are in wavelengths{assumed}{unused}.")
        return within_reach(coordinates)
    frequency = options.frequency_hz or _stated_frequency(table.preamble)
    if frequency is None:
        raise InputError(
            f"Positions are in {unit} and the file states no clear frequency. Set the frequency option, in "
            "hertz, or the length unit option if the unit is wrong."
        )
    scale = _METRES[unit] * frequency / SPEED_OF_LIGHT
    if gap * scale < 1e-3:
        raise InputError(
            f"At {frequency:g} Hz the elements are only {gap * scale:.2g} wavelengths apart. "
            "Check the length unit option and the frequency option, which is in hertz: 10 GHz is 10e9."
        )
    notes.append(
        f"Positions are in {unit}{assumed}. At {frequency / 1e9:g} GHz, "
        f"neighbours are about {gap * scale:.3g} wavelengths apart."
    )
    return within_reach(coordinates * scale)


def within_reach(positions: Floats) -> Floats:
    reach = np.abs(positions).max(axis=1)
    if reach.max() > MAX_WAVELENGTHS:
        raise InputError(
            f"Element {reach.argmax() + 1} is {reach.max():.3g} wavelengths from the origin and the limit is "
            f"{MAX_WAVELENGTHS:,}. Check its position, the length unit and the frequency."
        )
    return positions


def _check_flat(heights: Floats, column: Column) -> None:
    offsets = np.abs(heights - heights[0])
    if offsets.max() > 1e-12:
        raise fault(
            *column.cells[int(offsets.argmax())],
            "is a Z that differs from the first element's, and arrays must lie in the x-y plane. "
            "For a line along Z, name that column x in the columns option.",
        )


def _typical_gap(coordinates: Floats) -> float:
    """The median distance from an element to its nearest neighbour."""
    points = np.unique(coordinates[:, 0] + 1j * coordinates[:, 1])
    if len(points) == 1 < len(coordinates):
        raise InputError("All elements are at the same position. Correct them, or skip them in the columns option.")
    if len(points) == 1:
        return float(abs(points[0]))
    return float(np.median([np.partition(np.abs(points - point), 1)[1] for point in points]))


def _stated_unit(preamble: list[Row]) -> str | None:
    for row in preamble:
        if match := _UNIT_LINE.match(row.text):
            if UNITS.get(match[1].lower()) not in _LENGTH_UNITS:
                raise fault(row.line, match[1], "is not a known length unit. Set the length unit option.")
            return UNITS[match[1].lower()]
    return None


def _likely_unit(gap: float, table: Table, options: ReadOptions) -> str:
    """The one unit in which the elements have a usual spacing."""
    frequency = options.frequency_hz or _stated_frequency(table.preamble)
    # Our own export is in wavelengths however tightly packed; a ring's chords are shorter than its spacing.
    closest = 0.02 if _names(table) == PLAIN_HEADER and not frequency else 0.2
    likely = ["wavelength"] if closest <= gap <= MAX_SPACING * 1.001 else []
    if frequency:
        likely += [unit for unit, size in _METRES.items() if 0.2 <= gap * size * frequency / SPEED_OF_LIGHT <= 2]
    if len(likely) == 1:
        return likely[0]
    fix = (
        "Set the length unit option"
        if frequency
        else "For metres set the frequency option; else set the length unit option"
    )
    raise InputError(
        f"The positions have no unit, and neighbours {gap:.3g} apart do not settle it. "
        f"{fix} to wavelength, m, cm or mm."
    )


def _stated_frequency(preamble: list[Row]) -> float | None:
    for row in preamble:
        if not (match := _FREQUENCY_LINE.match(row.text[:200].lower())):
            continue
        numbers = [number.strip(",") for number in re.findall(rf"-?{UNSIGNED}", match[1])]
        unit = re.search(r"[kmgt]?hz", match[1])
        if len(numbers) != 1 or re.search(r"[1-9]\d*,\d{3}$", numbers[0]):  # 2,400 reads two ways.
            return None
        try:
            hertz = float(numbers[0].replace(",", ".")) * (_HERTZ[unit[0]] if unit else 1)
        except ValueError:
            return None
        return hertz if (1 if unit else 1e6) <= hertz <= 1e18 else None
    return None


def _names(table: Table) -> tuple[str, ...]:
    return tuple(column.heading.text.lower() for column in table.columns)
