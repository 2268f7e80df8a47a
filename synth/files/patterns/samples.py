"""From named columns to samples: which are theta, phi and the gain, and in what units."""

import re
from typing import NamedTuple

import numpy as np

from synth.files.options import DecimalMark, PatternOptions
from synth.files.patterns.sheet import Axis, PatternHeading, Sheet, corner_axis, pattern_heading
from synth.files.refusals import fault, listed, quoted
from synth.files.tables.cells import Cell, decimal_mark, is_number, quantity, unit_of
from synth.schema.errors import InputError
from synth.schema.text import Text
from synth.schema.types import Floats, Ints

_NO_RADIATION = re.compile(r"-(inf(inity)?|∞)", re.IGNORECASE)
_DECIBEL_SUFFIX = re.compile(r"(?<=db)(i|ic|d)$", re.IGNORECASE)
#: The gains at broadside may differ by this share of their range, for rounding.
_POLE_SPREAD = 0.002
_BY_THE_POLE = "The angles have no names, so θ is the one at whose 0° the gain is the same all round."
#: Relative to the highest gain. Programs write -999 dB, or a field of 0, for no radiation.
_DEEPEST_DB = -200.0
_MEANINGS = {
    "db": "in dB",
    "power": "linear ratios of power (10 log₁₀ gives dB)",
    "field": "linear ratios of field (20 log₁₀ gives dB)",
}
#: Radians with two decimals are this far, in degrees, from the horizon that they mean.
_ROUNDED_RADIANS_DEG = 0.3


class Angles(NamedTuple):
    """One angle for each sample, in the file's own unit, with the heading of its column."""

    values: Floats
    heading: PatternHeading


class Samples(NamedTuple):
    """A pattern's angles and gains in the file's own units, with one entry for each gain."""

    theta: Angles
    #: None for one cut in no named plane.
    phi: Angles | None
    gains: Floats
    gain_unit: str | None
    lines: Ints


def samples_of(sheet: Sheet, options: PatternOptions, notes: list[str]) -> Samples:
    """Return every gain in the sheet with its angles, in the file's own units."""
    if (decimal := decimal_of(sheet, options)) == "comma":
        notes.append("The decimal mark is a comma.")
    return _gathered(sheet, headings_of(sheet, options, decimal, notes), decimal, notes)


def decimal_of(sheet: Sheet, options: PatternOptions) -> DecimalMark:
    """Return the decimal mark that the user chose, or else the one that the sheet's numbers use."""
    return options.decimal or decimal_mark([column for column in sheet.columns if is_number(column[0].text)])


def headings_of(sheet: Sheet, options: PatternOptions, decimal: DecimalMark, notes: list[str]) -> list[PatternHeading]:
    """Return what each column holds: as the user says, or else as the header and the values suggest."""
    is_matrix = len(sheet.names) > 2 and all(map(is_number, sheet.names[1:]))
    if is_matrix and len(options.roles) < 2:
        return _of_matrix(sheet, options, decimal, notes)
    return _as_told(sheet, options.roles) if options.roles else _as_named(sheet, decimal, notes)


def _numbers(cells: list[Cell], decimal: DecimalMark, *, are_gains: bool = False) -> Floats:
    values = np.empty(len(cells))
    for k, cell in enumerate(cells):
        if are_gains and _NO_RADIATION.fullmatch(cell.text):
            values[k] = -np.inf
            continue
        value = quantity(Cell(cell.line, _DECIBEL_SUFFIX.sub("", cell.text)), decimal).value
        if value.imag:
            raise fault(*cell, "is complex. Give the size of the field alone.")
        values[k] = value.real
    return values


def _first_axis(first: Floats, second: Floats, gains: Floats) -> Axis | None:
    """Which of two unnamed angles comes first. At theta = 0 every phi is one direction, and so has one gain."""
    finite = np.isfinite(gains)
    at_zero = [gains[finite & (angles == 0)] for angles in (first, second)]
    if min(map(len, at_zero)) < 2:
        return None
    is_pole = [np.ptp(each) <= _POLE_SPREAD * np.ptp(np.concatenate(at_zero)) for each in at_zero]
    return None if is_pole[0] == is_pole[1] else "theta" if is_pole[0] else "phi"


def _of_matrix(sheet: Sheet, options: PatternOptions, decimal: DecimalMark, notes: list[str]) -> list[PatternHeading]:
    corner = sheet.names[0]
    across = _numbers([Cell(sheet.line, name) for name in sheet.names[1:]], decimal)
    if not ((np.diff(across) > 0).all() or (np.diff(across) < 0).all()):
        raise fault(sheet.line, " ".join(sheet.names), "is neither a full line of gains nor a row of angles in order.")
    down = corner_axis(options.roles[0] if options.roles else corner)
    if down is None and not options.roles:
        first = _numbers(sheet.columns[0], decimal)
        values = _numbers([cell for column in sheet.columns[1:] for cell in column], decimal, are_gains=True)
        down = _first_axis(np.tile(first, len(across)), np.repeat(across, len(first)), values)
        notes.append(_BY_THE_POLE)
    if down is None:
        raise InputError(
            Text(
                "The gains form a matrix, but either angle could be θ. Set {--columns} to theta or to phi, whichever "
                "runs down the first column."
            )
        )
    other: Axis = "phi" if down == "theta" else "theta"
    about = pattern_heading(corner)
    is_elevation = bool(re.search(r"\bel(ev\w*)?\b", corner, re.IGNORECASE))
    unit = about.unit if about.role == "gain" else None
    gains = [PatternHeading("", "gain", unit, (other, float(angle))) for angle in across]
    return [PatternHeading("", down, None if unit else about.unit, is_elevation=is_elevation), *gains]


def _as_told(sheet: Sheet, roles: list[str]) -> list[PatternHeading]:
    if len(roles) > len(sheet.columns):
        raise InputError(Text("{--Columns} names {} columns, but the file has {}.", len(roles), len(sheet.columns)))
    headings = []
    for role, name in zip(roles, sheet.names, strict=False):
        told, own = pattern_heading(role), pattern_heading(name)
        if role not in ("skip", "theta", "phi", "angle", "gain") and not told.fixed:
            raise InputError(
                Text("{--Columns} names {}. Use theta, phi, gain, skip, or a plane such as phi=90.", quoted(role))
            )
        headings.append(own._replace(role=told.role, fixed=told.fixed or own.fixed))
    return headings


def _as_named(sheet: Sheet, decimal: DecimalMark, notes: list[str]) -> list[PatternHeading]:
    headings = list(map(pattern_heading, sheet.names))
    if len(headings) == 2:
        angle = int(headings[1].role in ("theta", "phi", "angle") and headings[0].role in ("gain", None))
        if headings[angle].role is None:
            headings[angle] = headings[angle]._replace(role="angle")
        if headings[1 - angle].role is None:
            headings[1 - angle] = headings[1 - angle]._replace(role="gain")
    elif len(headings) == 3 and not any(sheet.names):
        first, second = (_numbers(column, decimal) for column in sheet.columns[:2])
        is_a_grid = len(set(first)) * len(set(second)) == len(first)
        if is_a_grid and (axis := _first_axis(first, second, _numbers(sheet.columns[2], decimal, are_gains=True))):
            notes.append(_BY_THE_POLE)
            return _as_told(sheet, [axis, "phi" if axis == "theta" else "theta", "gain"])
    elif {"theta", "phi"} <= {heading.role for heading in headings} and len(headings) == 3:
        headings = [heading._replace(role=heading.role or "gain") for heading in headings]
    has_total = any(heading.role == "gain" and not heading.is_part for heading in headings)
    return [heading._replace(role="other") if has_total and heading.is_part else heading for heading in headings]


def _gathered(sheet: Sheet, headings: list[PatternHeading], decimal: DecimalMark, notes: list[str]) -> Samples:
    def places(*roles: str) -> list[int]:
        return [k for k, heading in enumerate(headings) if heading.role in roles]

    def described(k: int) -> str:
        return f"column {k + 1}" + (f" ({quoted(sheet.names[k])})" if sheet.names[k] else "")

    def angles(k: int) -> Angles:
        heading = headings[k]._replace(unit=headings[k].unit or unit_of(sheet.columns[k][0].text)[:3] or None)
        return Angles(np.tile(_numbers(sheet.columns[k], decimal), len(gains)), heading)

    gains, thetas, phis = places("gain"), places("theta", "angle"), places("phi")
    fixed = [angle for k in gains if (angle := headings[k].fixed)]
    held = {axis for axis, _ in fixed}
    if held and len(fixed) == len(gains) and len(held) == 1:
        is_clear = len(thetas + phis) == 1 and not places(*held)
    else:
        is_clear = len(gains) == 1 and len(thetas) <= 1 and len(phis) <= 1 and bool(thetas or phis)
    if not is_clear:
        raise InputError(
            Text(
                "It is not clear what the {} columns hold. Name each in {--columns}, such as theta,phi,gain or "
                "theta,skip,gain; or theta,phi=0,phi=90 for cuts side by side; or, for a matrix with angles in its "
                "first row, only the first column's theta or phi.",
                len(sheet.columns),
            )
        )
    count = len(sheet.columns[0])
    if fixed:
        along = angles((thetas + phis)[0])
        # A matrix's angles share a unit, but a heading that names a plane has been read in degrees already.
        unit = "deg" if headings[gains[0]].text else along.heading.unit
        across = Angles(np.repeat([angle for _, angle in fixed], count), PatternHeading(unit=unit))
        theta, phi = (along, across) if held == {"phi"} else (across, along)
        (axis,) = held
        notes.append(
            f"Column {(thetas + phis)[0] + 1} is {'θ' if axis == 'phi' else 'φ'}, and the gains have "
            f"a column for each {'φ' if axis == 'phi' else 'θ'}."
        )
        return Samples(theta, phi, *_gains(sheet, headings, gains, decimal))
    names = ["θ", "φ"] if thetas and phis else ["the angle"]
    taken = [f"{name} from {described(k)}" for name, k in zip([*names, "the gain"], thetas + phis + gains, strict=True)]
    others = " The other columns were left out." * (len(taken) < len(sheet.columns))
    notes.append(f"Took {listed(taken)}.{others}")
    plane = angles(phis[0]) if thetas and phis else None
    return Samples(angles((thetas + phis)[0]), plane, *_gains(sheet, headings, gains, decimal))


def _gains(
    sheet: Sheet, headings: list[PatternHeading], places: list[int], decimal: DecimalMark
) -> tuple[Floats, str | None, Ints]:
    units = {headings[k].unit for k in places} - {None}
    if len(units) > 1:
        raise InputError(Text("The columns of gains have different units. Skip some of them in {--columns}."))
    cells = [cell for k in places for cell in sheet.columns[k]]
    unit = "db" if "db" in cells[0].text.lower() else next(iter(units), None)
    return _numbers(cells, decimal, are_gains=True), unit, np.array([cell.line for cell in cells])


def in_decibels(samples: Samples, options: PatternOptions) -> tuple[Floats, str]:
    """Return the gains in dB, and a note on the unit that they were read in."""
    gains, stated = samples.gains, options.gain_unit or samples.gain_unit
    unit = stated if stated in _MEANINGS else _likely_unit(gains, stated)
    note = f"The gains are {_MEANINGS[unit]}{'' if unit == stated else ', to judge by their values'}."
    if unit != "db":
        if gains.min() < 0:
            cause = Text("is negative, so the gains are not a linear {}. If they are in dB, set {--gain_unit}.", unit)
            raise fault(samples.lines[gains.argmin()], f"{gains.min():g}", cause)
        with np.errstate(divide="ignore"):
            gains = (10 if unit == "power" else 20) * np.log10(gains)
    if not -300 < gains.max() < 300:
        raise InputError(Text("The highest gain is {:g} dB, which no element has. Check {--gain_unit}.", gains.max()))
    return np.maximum(gains, gains.max() + _DEEPEST_DB), note


def _likely_unit(gains: Floats, hint: str | None) -> str:
    # A field with its sign stays within ±1 and reaches well above 0, which decibels hardly do.
    if gains.min() < -1 or (gains.min() < 0 and gains.max() <= 0):
        return "db"
    if hint and gains.min() >= 0 and gains.max() == 1:
        return hint.rstrip("?")
    raise InputError(
        Text(
            "The gains run from {:g} to {:g}, so they could be in dB, or ratios of power or of field. "
            "Set {--gain_unit}.",
            gains.min(),
            gains.max(),
        )
    )


def in_degrees(samples: Samples, options: PatternOptions, notes: list[str]) -> tuple[Floats, Floats | None]:
    """Return theta from broadside and phi, in degrees. Phi is None for one cut in no named plane."""
    theta, phi = samples.theta, samples.phi
    # In degrees, such a pattern would not reach the horizon.
    looks_like_radians = 1.5 < np.abs(theta.values).max() < 6.3
    usual = theta.heading.unit or ("rad" if looks_like_radians else "deg")
    if (options.angle_unit or usual) == "rad":
        notes.append("The angles are in radians.")

    def degrees(angles: Angles) -> Floats:
        if (options.angle_unit or angles.heading.unit or usual) != "rad":
            return angles.values
        values = np.degrees(angles.values)
        quarters = 90 * np.round(values / 90)
        gap = np.diff(np.unique(values)).min(initial=90)
        return np.where(np.abs(values - quarters) < min(_ROUNDED_RADIANS_DEG, gap / 3), quarters, values)

    is_elevation = theta.heading.is_elevation or bool(phi and phi.heading.is_elevation)
    if is_elevation and not options.angles_from:
        raise InputError(
            Text(
                "An elevation may be counted from the element's broadside or up from the array's plane. Set "
                "{--angles_from} to broadside or to horizon."
            )
        )
    if options.angles_from == "horizon":
        notes.append("The angles rise from the array's plane, so θ is 90° minus each.")
        return 90 - degrees(theta), degrees(phi) if phi else None
    return degrees(theta), degrees(phi) if phi else None
