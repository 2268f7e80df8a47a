"""Where the elements are, in wavelengths: from their coordinates, or else from their labels and a spacing."""

import re

import numpy as np

from synth.files.options import SPACINGS, DecimalMark, ReadOptions
from synth.files.refusals import IN_HERTZ, MAX_WAVELENGTHS, check_element_count, fault, listed
from synth.files.tables.cells import Cell, Column, real_values
from synth.files.tables.headings import AXES, LENGTH_UNITS
from synth.files.tables.settings import METRES, Settings
from synth.files.tables.table import Table
from synth.schema.errors import InputError
from synth.schema.text import FrequencyWords, Text
from synth.schema.types import Complexes, Floats, Ints

SPEED_OF_LIGHT = 299_792_458.0
PLAIN_HEADER = ("x", "y", "z", "amplitude", "phase_deg")
#: Under that header, gaps in this range are wavelengths. A ring's chords are shorter than its spacing.
PLAIN_GAPS = (0.02, SPACINGS[1] * 1.001)
#: The typical gap is taken from about this many elements.
_GAP_SAMPLES = 256
_DEFAULT_SPACING = 0.5
#: A[1,2], (1, 2), 1;2 or R1C2.
_FREQUENCY_UNIT = FrequencyWords("hertz: 10 GHz is 10e9", "GHz")
_GRID_LABEL = re.compile(r"(?:^|[\[(]|r(?:ow)?[ _]?)(-?\d+)(?:\.0*)?(?:[,;] ?|\]\[|[ _]?c(?:ol)?[ _]?)(-?\d+)", re.I)


def column_positions(
    columns: dict[str, Column], table: Table, decimal: DecimalMark, options: ReadOptions, notes: list[str]
) -> tuple[Floats, str] | None:
    """Return the positions in wavelengths and a note on their unit, or None if the file has no coordinates."""
    read = {
        axis: real_values(columns[axis], decimal, LENGTH_UNITS, options.length_unit) for axis in AXES if axis in columns
    }
    if "radius" in columns:
        radii, unit = real_values(columns["radius"], decimal, LENGTH_UNITS, options.length_unit)
        places = radii * np.exp(1j * _azimuths(columns["azimuth"], decimal, notes))
        # The cosine of 90 degrees is not quite 0, which would bend a line.
        x, y = (np.where(np.abs(part) < 1e-12 * np.abs(radii), 0, part) for part in (places.real, places.imag))
        read = {"x": (x, unit), "y": (y, unit), **read}
    if "z" in read and np.ptp(heights := read["z"][0]) <= 1e-12:
        del read["z"]
        if heights[0]:
            notes.append("Every element has the same z, which changes no level and was left out.")
    if not read:
        return None
    units = {unit for values, unit in read.values() if unit and values.any()}
    if len(units) > 1:
        raise InputError(f"The {listed(list(read))} columns are in different units. Convert them to one.")
    zeros = np.zeros(len(table.columns[0].cells))
    axes = AXES if "z" in read else AXES[:2]
    coordinates = np.column_stack([read[axis][0] if axis in read else zeros for axis in axes])
    if not coordinates.any() and len(coordinates) == 1:
        return coordinates, "The one element is at the origin."
    gap = typical_gap(coordinates)
    if not gap:
        message = Text("All elements are at the same position. Correct them, or skip them in {--columns}.")
        raise InputError(message, code="coincident")
    stated = next(iter(units), None) or table.settings.length_unit() or _unit_of_spacing(coordinates, gap, table)
    scale, unit, at = _scale(gap, stated, "positions", table, options)
    assumed = "" if stated else " (assumed)"
    if at:
        note = f"Positions are in {unit}{assumed}. {at}, neighbours are about {gap * scale:.3g} wavelengths apart."
    else:
        note = (
            f"Positions are in wavelengths{assumed}{', so the frequency was not needed' * bool(options.frequency_hz)}."
        )
    if table.settings.spacings():
        notes.append("The file has positions, so they count and not the spacing that it states.")
    return within_reach(coordinates * scale), note


def _azimuths(column: Column, decimal: DecimalMark, notes: list[str]) -> Floats:
    """In radians. With no unit, angles within 2π are radians, since an arc of 6 degrees is hardly meant."""
    angles, unit = real_values(column, decimal, ["deg", "rad"])
    is_radians = unit == "rad" if unit else np.abs(angles).max() < 6.3
    name = ("radians" if is_radians else "degrees") + ("" if unit else " (assumed)")
    notes.append(f"The positions are polar, with angles in {name} from x towards y.")
    return angles if is_radians else np.radians(angles)


def _unit_of_spacing(coordinates: Floats, gap: float, table: Table) -> str | None:
    """The unit of a stated spacing that matches the gaps between the positions, or None if there is none."""
    for place, value, unit in table.settings.spacings():
        if value and abs(value / gap - 1) < 0.01:
            return unit
        if gap == 1 and not np.any(coordinates * 2 % 1):
            raise fault(
                *place,
                Text(
                    "states a spacing, but the positions are 1 apart. If they count places, name them index, or row "
                    "and column, in {--columns}. Otherwise set {--length_unit}."
                ),
            )
    return None


def _scale(gap: float, unit: str | None, what: str, table: Table, options: ReadOptions) -> tuple[float, str, str]:
    """The wavelengths in one unit of the file, that unit, and words that say what the conversion rests on."""
    if unit == "wavelength" or (not unit and _needs_no_frequency(gap, table, options)):
        return 1, "wavelength", ""
    wavelength, at = _wavelength_m(table.settings, options)
    unit = unit or _likely_unit(gap, wavelength, what, table)
    if unit == "wavelength":
        return 1, unit, ""
    if wavelength is None:
        raise InputError(
            Text(
                "The file gives the {} in {} and states no frequency. Set {--frequency}{}, or {--length_unit} if the "
                "unit is wrong.",
                what,
                unit,
                IN_HERTZ,
            )
        )
    scale = METRES[unit] / wavelength
    if gap * scale < 1e-3:
        raise InputError(
            Text(
                "{} the elements are only {:.2g} wavelengths apart. Check {--length_unit} and {--frequency}, which is "
                "in {}. For sound, set {--wave_speed}: 343 in air.",
                at,
                gap * scale,
                _FREQUENCY_UNIT,
            )
        )
    return scale, unit, at


def _needs_no_frequency(gap: float, table: Table, options: ReadOptions) -> bool:
    """Whether the lengths can be read as wavelengths although the file has a frequency in a title, or an unclear one.

    They cannot if that frequency makes another unit likely too.
    """
    named = table.settings.named_frequencies()
    is_named = any(each.value and (each.unit or each.value >= 1e6) for each in named)
    if options.frequency_hz or is_named or not 0.2 <= gap <= PLAIN_GAPS[1]:
        return False
    speed = options.wave_speed or table.settings.wave_speed() or SPEED_OF_LIGHT
    gaps = [gap * hertz / speed for hertz in table.settings.possible_frequencies_hz()]
    # Up to one wavelength is the commonest spacing by far, so its rival must be as common.
    sizes, widest = ([METRES["m"], METRES["mm"]], 1) if gap <= 1 else (list(METRES.values()), 2)
    has_rival = any(0.2 <= each * size <= widest for each in gaps for size in sizes)
    return _has_plain_header(table) or (bool(gaps) and not has_rival)


def _wavelength_m(settings: Settings, options: ReadOptions) -> tuple[float | None, str]:
    speed = options.wave_speed or settings.wave_speed()
    hertz = options.frequency_hz or settings.frequency_hz(is_sound=bool(speed and speed < 1e5))
    if not hertz:
        wavelength = settings.wavelength_m()
        return wavelength, f"At a wavelength of {wavelength or 0:g} m"
    size, prefix = (1e9, "G") if hertz >= 1e8 else (1e6, "M") if hertz >= 1e6 else (1, "")
    return (speed or SPEED_OF_LIGHT) / hertz, f"At {hertz / size:g} {prefix}Hz" + (
        f" and {speed:g} m/s" if speed else ""
    )


def within_reach(positions: Floats) -> Floats:
    """Return the positions unchanged, or raise InputError if a coordinate is beyond MAX_WAVELENGTHS."""
    reach = np.abs(positions).max(axis=1)
    if reach.max() > MAX_WAVELENGTHS:
        raise InputError(
            f"Element {reach.argmax() + 1} is {reach.max():.3g} wavelengths from the origin and the limit is "
            f"{MAX_WAVELENGTHS:,}. Check its position, the length unit and the frequency.",
            code="too_large",
        )
    return positions


def typical_gap(coordinates: Floats) -> float:
    """Return the median distance from an element to its nearest neighbour, or 0 if all stand in one place."""
    points = np.unique(coordinates, axis=0)
    if len(points) == 1:
        return float(np.linalg.norm(points[0])) if len(coordinates) == 1 else 0.0
    sample = points[:: len(points) // _GAP_SAMPLES + 1]
    return float(np.median([np.partition(np.linalg.norm(points - point, axis=1), 1)[1] for point in sample]))


def _likely_unit(gap: float, wavelength_m: float | None, what: str, table: Table) -> str:
    """The one unit in which the elements have a usual spacing."""
    closest = PLAIN_GAPS[0] if _has_plain_header(table) and not wavelength_m else 0.2
    likely = ["wavelength"] if closest <= gap <= PLAIN_GAPS[1] else []
    if wavelength_m and not (likely and wavelength_m == 1):
        likely += [unit for unit, size in METRES.items() if 0.2 <= gap * size / wavelength_m <= 2]
    if len(likely) == 1:
        return likely[0]
    fix = "Set" if wavelength_m else Text("For metres set {--frequency}; else set")
    raise InputError(
        Text(
            "The file gives no unit for the {}, and neighbours {:.3g} apart do not settle it. {} {--length_unit} to "
            "wavelength, m, cm or mm.",
            what,
            gap,
            fix,
        )
    )


def _has_plain_header(table: Table) -> bool:
    names = [column.heading.text.lower() for column in table.columns]
    return names == [name for name in PLAIN_HEADER if name != "z" or name in names]


def laid_out(
    weights: Complexes, columns: dict[str, Column], table: Table, options: ReadOptions, notes: list[str]
) -> tuple[Floats, Complexes]:
    """Return positions in wavelengths, and the weights in their order, for a file that gives no positions.

    The elements form a grid if their labels make one, and otherwise a line.
    """
    named = [columns[role].cells for role in (["row", "column"] if "row" in columns else ["index"]) if role in columns]
    cells = [Cell(row[0].line, ",".join(cell.text[:100] for cell in row)) for row in zip(*named, strict=True)]
    places = [(int(found[1]), int(found[2])) for cell in cells if (found := _GRID_LABEL.search(cell.text))]
    if 2 * len(places) > len(weights) and len(set(places)) > 1:
        if odd := next((cell for cell in cells if not _GRID_LABEL.search(cell.text)), None):
            raise fault(*odd, "has no [row,column] as the other labels do. Give it one, or remove that line.")
        if len(set(places)) < len(places):
            raise InputError("The labels give a place in the grid more than one source. Keep one for each element.")
        if np.ptp(grid := np.array(places, float), axis=0).all():
            return _on_a_grid(grid, weights, table, options, notes)
    numbers = [[int(part) for part in re.findall(r"^-\d+|\d+", cell.text)] for cell in cells]
    varying = [part for part in dict.fromkeys(zip(*numbers, strict=False)) if len(set(part)) > 1]
    is_unique = len(set(zip(*varying, strict=True))) == len(weights)
    if len(varying) == 2 and is_unique and len(set(varying[0])) * len(set(varying[1])) == len(weights):
        raise fault(
            *cells[-1],
            Text(
                "has two numbers that vary, as a grid's rows and columns or a port's modes do. For a grid write them "
                "as [row,column], and for ports keep one mode. For one line, skip this column in {--columns}."
            ),
        )
    if len(varying) == 1 and is_unique:
        weights = _in_order(weights, varying[0], cells, notes)
    elif varying:
        notes.append("The labels give no single order, so the elements form one line in the file's order.")
    return _on_a_line(weights, table, options, notes)


def _in_order(weights: Complexes, numbers: tuple[int, ...], labels: list[Cell], notes: list[str]) -> Complexes:
    """The weights in the order of their numbers. Tools sort names as text, which puts Port10 before Port2."""
    order = sorted(range(len(weights)), key=numbers.__getitem__)
    ranks = sorted(numbers)
    steps = {k: ranks[k] - ranks[k - 1] for k in range(1, len(ranks)) if ranks[k - 1 : k + 1] != [-1, 1]}
    if len(set(steps.values())) > 1:
        raise fault(
            *labels[order[max(steps, key=steps.__getitem__)]],
            Text(
                "follows a gap in the element numbers. Add the missing elements with amplitude 0, or skip this column "
                "in {--columns} to close the gap."
            ),
        )
    if order != sorted(order):
        notes.append("The elements were put in the order of their numbers.")
    return weights[order]


def _spacing(axis: str, table: Table, options: ReadOptions, notes: list[str]) -> tuple[float, str]:
    """The spacing in wavelengths, and words that say where it comes from."""
    if options.spacing:
        return options.spacing, ""
    try:
        stated = table.settings.spacing(axis)
        if stated and stated.value:
            unit = options.length_unit or stated.unit or table.settings.length_unit()
            scale, unit, at = _scale(stated.value, unit, "spacing", table, options)
            source = f" ({stated.value:g} {unit} {at[0].lower()}{at[1:]})" if at else ", as it states"
            return stated.value * scale, source
    except InputError as error:
        # A remark that cannot be used does not make the weights unreadable.
        if (note := Text("The file's own spacing was not used. {}", error.text)) not in notes:
            notes.append(note)
    return _DEFAULT_SPACING, " (assumed)"


def _on_a_grid(
    places: Floats, weights: Complexes, table: Table, options: ReadOptions, notes: list[str]
) -> tuple[Floats, Complexes]:
    if options.half:
        raise InputError(Text("The elements form a grid, and only a line has a half. Clear {--half}."))
    (along_x, source), (along_y, _) = (_spacing(axis, table, options, notes) for axis in AXES[:2])
    rows, columns = np.ptp(places, axis=0) + 1
    apart = f"{along_x:.4g}" if along_x == along_y else f"{along_x:.4g} and {along_y:.4g}"
    notes.append(
        f"The file has no positions, so the elements form a grid of {rows:g} along x, by their first index, "
        f"and {columns:g} along y, {apart} wavelengths apart{source}."
    )
    return within_reach((places - (places.min(axis=0) + places.max(axis=0)) / 2) * [along_x, along_y]), weights


def _on_a_line(weights: Complexes, table: Table, options: ReadOptions, notes: list[str]) -> tuple[Floats, Complexes]:
    steps = np.diff(np.abs(weights))
    if options.half:
        weights = weights[_mirrored_order(len(weights), options, notes)]
    elif len(weights) > 2 and (np.all(steps < -1e-9) or np.all(steps > 1e-9)):
        notes.append(Text("The amplitudes only rise or only fall. For half of an array, set {--half}."))
    spacing, source = _spacing("x", table, options, notes)
    notes.append(f"The file has no positions, so the elements are {spacing:.4g} wavelengths apart{source}.")
    x = (np.arange(len(weights)) - (len(weights) - 1) / 2) * float(spacing)
    return within_reach(np.column_stack([x, np.zeros_like(x)])), weights


def as_placed(
    positions: Floats, weights: Complexes, options: ReadOptions, notes: list[str]
) -> tuple[Floats, Complexes]:
    """Return the file's own positions and weights, mirrored about x = 0 if the file is half of an array."""
    if options.spacing:
        notes.append(Text("The file has positions, so {--spacing} was not used."))
    if len(np.unique(positions, axis=0)) < len(positions):
        notes.append("Some elements share a position.")
    if not options.half:
        return positions, weights
    outward = positions[:, 0] if options.half == "centre-first" else positions[::-1, 0]
    if outward.min() < 0 < outward.max() or np.any(np.diff(np.abs(outward)) < 0):
        raise InputError(
            Text("The x positions are not one side of x = 0 listed {}. Change or clear {--half}.", options.half)
        )
    if (outward[0] == 0) != options.shared_centre:
        raise InputError(
            Text("The innermost element is at x = {:g}. Set {--shared_centre} only when it is at 0.", outward[0])
        )
    order = _mirrored_order(len(weights), options, notes)
    mirrored = positions[order]
    mirrored[:, 0] = np.abs(mirrored[:, 0])
    mirrored[: len(order) // 2, 0] *= -1
    return mirrored, weights[order]


def _mirrored_order(count: int, options: ReadOptions, notes: list[str]) -> Ints:
    """For each element of the whole array, left to right, its row in the half."""
    outward = np.arange(count) if options.half == "centre-first" else np.arange(count)[::-1]
    order = np.concatenate([outward[::-1], outward[1:] if options.shared_centre else outward])
    check_element_count(len(order))
    notes.append(f"The {count} elements, listed {options.half}, were mirrored to make {len(order)}.")
    return order
