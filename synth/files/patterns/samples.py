"""From named columns to samples: which are theta, phi and the gain, and in what units."""

import re
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from synth.files.options import DecimalMark, PatternOptions
from synth.files.patterns.frequencies import columns_at_other_frequencies, rows_at_frequency
from synth.files.patterns.headings import Axis, PatternHeading, corner_axis, pattern_heading
from synth.files.patterns.sheet import Sheet
from synth.files.refusals import fault, listed, quoted
from synth.files.tables.cells import Cell, decimal_mark, is_number, quantity, unit_of
from synth.schema.errors import InputError
from synth.schema.text import Text
from synth.schema.types import Floats, Ints

_NO_RADIATION = re.compile(r"-(inf(inity)?|∞)", re.IGNORECASE)
_BLANK = re.compile(r"|-{1,3}|nan|#?n/?a", re.IGNORECASE)
_PLAIN_NUMBER = re.compile(r"[-+]?\d{1,20}+(\.\d*+)?+([eE][-+]?0?[0-7]?\d)?")
_NAMED_PLANE = re.compile(r"(?<![a-z])(?:([eh])[-_ ]?(?:plane|cut)|(xz|yz)(?![a-z]))", re.IGNORECASE)
#: The polarisations whose powers add up to the total.
_PAIRS = ({"theta", "phi"}, {"co", "cross"}, {"left", "right"})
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


class Angles(NamedTuple):
    """One angle for each sample, in the file's own unit, with the heading of its column."""

    values: Floats
    heading: PatternHeading


class Samples(NamedTuple):
    """A pattern's angles and gains in the file's own units, with one entry for each direction."""

    theta: Angles
    #: None for one cut in no named plane.
    phi: Angles | None
    #: A row for each of the parts whose powers add up to the gain. A blank is NaN.
    gains: Floats
    gain_heading: PatternHeading
    lines: Ints


def samples_of(sheet: Sheet, options: PatternOptions, notes: list[str]) -> Samples:
    """Return every gain in the sheet with its angles, in the file's own units."""
    if (decimal := decimal_of(sheet, options)) == "comma":
        notes.append("The decimal mark is a comma.")
    sheet = rows_at_frequency(sheet, options.frequency_hz, notes)
    headings = headings_of(sheet, options, decimal, notes)
    return _gathered(sheet, headings, decimal, notes)


def decimal_of(sheet: Sheet, options: PatternOptions) -> DecimalMark:
    """Return the decimal mark that the user chose, or else the one that the sheet's numbers use."""
    return options.decimal or decimal_mark([column for column in sheet.columns if is_number(_first_filled(column))])


def headings_of(sheet: Sheet, options: PatternOptions, decimal: DecimalMark, notes: list[str]) -> list[PatternHeading]:
    """Return what each column holds: as the user says, or else as the header and the values suggest."""
    is_matrix = len(sheet.names) > 2 and all(map(is_number, sheet.names[1:]))
    if is_matrix and len(options.roles) < 2:
        return _of_matrix(sheet, options, decimal, notes)
    if options.roles:
        return _as_told(sheet, options.roles)
    headings = _with_named_planes(_as_named(sheet, decimal, notes), notes)
    names = {place: heading.text for place, heading in enumerate(headings) if heading.role == "gain"}
    unwanted = columns_at_other_frequencies(names, options.frequency_hz, notes)
    return _preferred([each._replace(role="other") if k in unwanted else each for k, each in enumerate(headings)])


def _numbers(cells: list[Cell], decimal: DecimalMark, *, are_gains: bool = False) -> Floats:
    values = np.empty(len(cells))
    for k, cell in enumerate(cells):
        # A sphere has half a million numbers, so the plain ones take a short cut.
        if decimal == "point" and _PLAIN_NUMBER.fullmatch(cell.text):
            values[k] = float(cell.text)
        elif are_gains and _NO_RADIATION.fullmatch(cell.text):
            values[k] = -np.inf
        elif are_gains and _BLANK.fullmatch(cell.text):
            values[k] = np.nan
        else:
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
    gain = about._replace(text="", polarisation=None) if about.role == "gain" else PatternHeading(role="gain")
    gains = [gain._replace(fixed=(other, float(angle))) for angle in across]
    return [PatternHeading("", down, None if gain.unit else about.unit, is_elevation=is_elevation), *gains]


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
    elif {"theta", "phi"} <= {each.role for each in headings} and sum(h.role != "frequency" for h in headings) == 3:
        headings = [heading._replace(role=heading.role or "gain") for heading in headings]
    return headings


def _preferred(headings: list[PatternHeading]) -> list[PatternHeading]:
    """A gain is preferred to a loss, a size to real and imaginary parts, and a total to its polarisations."""
    for gives_way in map(attrgetter, ("is_loss", "part", "polarisation")):
        if any(heading.role == "gain" and not gives_way(heading) for heading in headings):
            headings = [each._replace(role="other") if gives_way(each) else each for each in headings]
    return headings


def _with_named_planes(headings: list[PatternHeading], notes: list[str]) -> list[PatternHeading]:
    """Cuts headed E-plane and H-plane, or xz and yz, become the planes φ = 0° and 90°."""
    found = [None if each.fixed or each.role == "other" else _NAMED_PLANE.search(each.text[:300]) for each in headings]
    names = [(each[1] or each[2]).lower() if each else None for each in found]
    if set(names) - {None} not in ({"e", "h"}, {"xz", "yz"}):
        return headings
    if "e" in names:
        notes.append(
            Text("The E plane was laid along x, as φ = 0°. If the H plane lies there, swap the two in {--columns}.")
        )
    return [
        heading._replace(role="gain", fixed=("phi", 0 if name in ("e", "xz") else 90)) if name else heading
        for heading, name in zip(headings, names, strict=True)
    ]


def _gathered(sheet: Sheet, headings: list[PatternHeading], decimal: DecimalMark, notes: list[str]) -> Samples:
    def places(*roles: str) -> list[int]:
        return [k for k, heading in enumerate(headings) if heading.role in roles]

    def described(k: int) -> str:
        return f"column {k + 1}" + (f" ({quoted(sheet.names[k])})" if sheet.names[k] else "")

    def angles(k: int) -> Angles:
        heading = headings[k]._replace(unit=headings[k].unit or unit_of(sheet.columns[k][0].text)[:3] or None)
        return Angles(np.tile(_numbers(sheet.columns[k], decimal), len(gains)), heading)

    groups, thetas, phis = _by_plane(headings), places("theta", "angle"), places("phi")
    gains = [group[0] for group in groups]
    fixed = [angle for k in gains if (angle := headings[k].fixed)]
    held = {axis for axis, _ in fixed}
    if held and len(fixed) == len(gains) and len(held) == 1:
        is_clear = len(thetas + phis) == 1 and not places(*held)
    else:
        is_clear = len(gains) == 1 and len(thetas) <= 1 and len(phis) <= 1 and bool(thetas or phis)
    are_totals = all(_make_one_total([headings[k] for k in each], has_planes=bool(thetas and phis)) for each in groups)
    if not (is_clear and are_totals and len(set(map(len, groups))) == 1):
        raise InputError(
            Text(
                "It is not clear what the {} columns hold. Name each in {--columns}, such as theta,phi,gain or "
                "theta,skip,gain; or theta,phi=0,phi=90 for cuts side by side; or, for a matrix with angles in its "
                "first row, only the first column's theta or phi.",
                len(sheet.columns),
            )
        )
    if len(groups[0]) > 1:
        notes.append("There is no total, so the powers of the field's parts were added.")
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
        return Samples(theta, phi, *_gains(sheet, headings, groups, decimal))
    names = ["θ", "φ"] if thetas and phis else ["the angle"]
    taken = [f"{name} from {described(k)}" for name, k in zip(names, thetas + phis, strict=True)]
    taken.append(f"the gain from {listed([described(k) for k in groups[0]])}")
    others = " The other columns were left out." * (len(names) + len(groups[0]) < len(sheet.columns))
    notes.append(f"Took {listed(taken)}.{others}")
    plane = angles(phis[0]) if thetas and phis else None
    return Samples(angles((thetas + phis)[0]), plane, *_gains(sheet, headings, groups, decimal))


def _by_plane(headings: list[PatternHeading]) -> list[list[int]]:
    """The places of the gains' columns. Those that belong to the same fixed angle, or to none, are listed together."""
    groups: dict[object, list[int]] = {}
    for place, heading in enumerate(headings):
        if heading.role == "gain":
            groups.setdefault(heading.fixed, []).append(place)
    return list(groups.values())


def _make_one_total(headings: list[PatternHeading], *, has_planes: bool) -> bool:
    """Whether these columns are one gain, or else the parts or the two polarisations whose powers add up to it."""
    polarisations = {heading.polarisation for heading in headings}
    parts = {heading.part for heading in headings}
    # Beside a lone angle, "horizontal" and "vertical" more often name two cuts.
    is_upright_pair = polarisations == {"horizontal", "vertical"} and (has_planes or "pol" in headings[0].text.lower())
    return (
        (len(polarisations) == 1 or polarisations in _PAIRS or is_upright_pair)
        and (parts in ({"real", "imaginary"}, {None}) or (parts == {"real"} and len(headings) == 1))
        and len({(heading.polarisation, heading.part) for heading in headings}) == len(headings)
        and len(headings) == len(polarisations) * len(parts)
    )


def _gains(
    sheet: Sheet, headings: list[PatternHeading], groups: list[list[int]], decimal: DecimalMark
) -> tuple[Floats, PatternHeading, Ints]:
    named = [headings[k] for group in groups for k in group]
    heading = next((each for each in named if each.unit), named[0])
    if any(each.unit not in (None, heading.unit) or each.is_loss != heading.is_loss for each in named):
        raise InputError(Text("The columns of gains have different units. Skip some of them in {--columns}."))
    parts = [[cell for k in places for cell in sheet.columns[k]] for places in zip(*groups, strict=True)]
    if "db" in _first_filled(parts[0]).lower():
        heading = heading._replace(unit="db", unit_needs=None)
    values = np.array([_numbers(cells, decimal, are_gains=True) for cells in parts])
    is_signed = heading.part and len(parts) > 1
    return np.abs(values) if is_signed else values, heading, np.array([cell.line for cell in parts[0]])


def _first_filled(cells: list[Cell]) -> str:
    return next((cell.text for cell in cells if not _BLANK.fullmatch(cell.text)), "")


def in_decibels(samples: Samples, options: PatternOptions) -> tuple[Floats, str]:
    """Return each sample's total gain in dB, which is NaN if it is blank, and a note on the unit that was read."""
    values, heading = samples.gains, samples.gain_heading
    given = values[~np.isnan(values)]
    if np.isnan(values).any(axis=0).all():
        raise InputError(Text("Every direction has a blank gain. Check {--columns}."))
    stated = options.gain_unit or (None if heading.unit_needs else heading.unit)
    unit = stated or _likely_unit(given, heading)
    note = f"The gains are {_MEANINGS[unit]}{'' if stated else ', to judge by their values'}."
    if unit != "db":
        if given.min() < 0:
            cause = Text("is negative, so the gains are not a linear {}. If they are in dB, set {--gain_unit}.", unit)
            raise fault(samples.lines[np.nanargmin(values) % len(samples.lines)], f"{given.min():g}", cause)
        with np.errstate(divide="ignore"):
            values = (10 if unit == "power" else 20) * np.log10(values)
    # Some files write a loss with a minus sign, which makes it a gain already.
    if heading.is_loss and np.nanmax(values) > -np.nanmin(values):
        values = -values
        note += " They are losses, so a larger number is a weaker signal."
    peak = np.nanmax(values)
    if not -300 < peak < 300:
        raise InputError(Text("The highest gain is {:g} dB, which no element has. Check {--gain_unit}.", peak))
    if len(values) > 1:
        with np.errstate(divide="ignore"):
            values = 10 * np.log10((10 ** (values / 10)).sum(axis=0))
    return np.maximum(values.ravel(), peak + _DEEPEST_DB), note


def _likely_unit(gains: Floats, heading: PatternHeading) -> str:
    # A field with its sign stays within ±1 and reaches well above 0, which decibels hardly do.
    if gains.min() < -1 or (gains.min() < 0 and gains.max() <= 0):
        return "db"
    if heading.unit and gains.min() >= 0 and (heading.unit_needs == "positive" or gains.max() == 1):
        return heading.unit
    raise InputError(
        Text(
            "The gains run from {:g} to {:g}, so they could be in dB, or ratios of power or of field. "
            "Set {--gain_unit}.",
            gains.min(),
            gains.max(),
        )
    )
