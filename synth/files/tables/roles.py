"""Which column is which: from the columns option, else the header, else the values themselves."""

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from synth.files.options import ReadOptions
from synth.files.refusals import check_element_count, listed, quoted
from synth.files.tables.cells import Column, decimal_mark, is_complex, is_number, quantity, unit_of
from synth.files.tables.headings import (
    AXES,
    COORDINATES,
    LENGTH_UNITS,
    POLAR,
    UNITS,
    UNKNOWN_UNIT,
    WEIGHT_ROLES,
    Heading,
)
from synth.files.tables.rows import counts_up
from synth.schema.errors import InputError
from synth.schema.text import Text
from synth.schema.types import Floats

#: The label of each, for a dialog.
ROLES = {
    "skip": "Skip",
    "index": "Label",
    **{axis: axis for axis in AXES},
    "radius": "Radius",
    "azimuth": "Azimuth",
    "amplitude": "Amplitude",
    "phase": "Phase",
    "real": "Real",
    "imag": "Imaginary",
    "complex": "Complex",
    "row": "Grid row",
    "column": "Grid column",
    "on": "1 is on",
    "off": "1 is off",
}
#: The first and last angles of a pattern that has no header.
_SWEEPS = {(-90, 90), (-180, 180), (-180, 179), (0, 90), (0, 180), (0, 359), (0, 360)}
_LEVELS = {"db", "phase", "gain"}
_SWITCHES = [{"0", "1"}, {"0.0", "1.0"}, {"true", "false"}, {"yes", "no"}]
_ROLE_OF_UNIT = {"db": "amplitude", "power": "amplitude", "linear": "amplitude", "deg": "phase", "rad": "phase"}
_ASK = Text("Set {--columns} to one role a column, such as skip,amplitude,phase or x,real,imag or x,y,z.")
_ASK_FOR_AXES = Text("Set {--columns} to one role a column, such as x,y,z or skip,x,y.")
#: Fewer rows may count 0, 1, 2 by chance.
_FEWEST_NUMBERED = 4
_Values = Callable[[Column], Floats]


def assign_roles(
    columns: list[Column], options: ReadOptions, notes: list[str], *, as_layout: bool
) -> dict[str, Column]:
    """Return the columns by their roles, such as "amplitude" or "x". Where that is unclear, it raises InputError."""

    def values(column: Column) -> Floats:
        decimal = options.decimal or decimal_mark([column.cells])
        return np.array([quantity(cell, decimal).value.real for cell in column.cells])

    polar = {} if options.roles else _polar_columns(columns, as_layout)
    columns = [polar.get(column.number, column) for column in columns]
    switches = [column for column in columns if column.heading.role in ("on", "off")]
    axes, others = _headed_axes(columns)
    if not (options.roles or as_layout):
        _refuse_a_pattern(columns, values, options)
    check_element_count(len(columns[0].cells))
    if options.roles:
        source, roles = "as given", _given(columns, options.roles)
    elif len(columns) == 1 and _is_complex(columns[0]):
        source, roles = "from their values", {"complex": columns[0]}
    elif any(column.heading.role in WEIGHT_ROLES for column in columns):
        source, roles = "from the header", _from_header(columns, values, options)
    elif as_layout:
        source, roles = "from the header" if axes else "assumed from their values", _layout_axes(columns, values)
    elif (
        len(axes) == 1
        and not (others or options.length_unit)
        and _are_no_positions(column := next(iter(axes.values())), values)
    ):
        source, roles = (
            "assumed from their values",
            {"amplitude": column._replace(heading=Heading(column.heading.text))},
        )
    elif axes and not (others or options.amplitude_unit or options.phase_unit):
        source, roles = "from the header", axes | {column.heading.role or "": column for column in switches}
    elif axes and len(others) == 1 and _is_a_taper(others[0]):
        source, roles = "from the header", {**axes, "amplitude": others[0]}
    elif len(axes) > 1 and len(others) == 1:
        raise InputError(Text("The numbers in {} may be weights or a coordinate. {}", others[0].described, _ASK))
    else:
        source, roles = "assumed from their values", _from_values(columns, values, options)
    if polar:
        roles["radius"], roles["azimuth"] = roles.pop("x"), roles.pop("y")
    if "amplitude" in roles and _is_complex(roles["amplitude"]):
        roles["complex"] = roles.pop("amplitude")
    if "complex" in roles and "phase" in roles:
        raise InputError(Text("The file has both complex weights and a phase column. {}", _ASK))
    if ("row" in roles) != ("column" in roles):
        roles.setdefault("index", roles.pop("row" if "row" in roles else "column"))
    used = {column.number: role for role, column in roles.items()}
    notes.append(f"Columns, {source}: {listed([f'{number} is {used[number]}' for number in sorted(used)])}.")
    amplitude = roles.get("amplitude")
    if amplitude and not options.roles and amplitude.heading.text and amplitude.heading.role not in WEIGHT_ROLES:
        notes.append(Text("If {} holds no amplitudes, set {--columns}.", amplitude.described))
    if ignored := [column.described for column in columns if column.number not in used]:
        notes.append(f"Ignored: {listed(ignored)}.")
    return roles


def _is_complex(column: Column) -> bool:
    return any(is_complex(cell.text) for cell in column.cells)


def _polar_columns(columns: list[Column], as_layout: bool) -> dict[int, Column]:
    """A radius and its angle by their column numbers, headed as x and y so that they pass for coordinates."""
    # With no unit and no weights beside it, "r, angle" may be a complex weight.
    is_placed = as_layout or any(column.heading.role in ("amplitude", "weight", "real") for column in columns)
    radii = [
        column
        for column in columns
        if column.heading.words & {"radius", "radii", "radial"}
        or (column.heading.words - {*UNITS} in ({"r"}, {"rho"}) and (is_placed or column.heading.unit))
        if column.heading.unit in (None, UNKNOWN_UNIT, *LENGTH_UNITS)
    ]
    # An angle that follows an amplitude is its phase.
    phases = [
        each for left, each in pairwise(columns) if (left.heading.role, each.heading.role) == ("amplitude", "phase")
    ]
    angles = [each for each in columns if (each.heading.is_angle or each.heading.is_direction) and each not in phases]
    if not (radii and angles) or any(each.heading.role in ("x", "y") and each not in radii for each in columns):
        return {}
    radius, angle, *more = *radii, *angles
    if more or angle.heading.words & {"elevation", "elev", "bearing", "u"}:
        raise InputError(
            Text(
                "Polar positions need one radius, and one angle from x towards y. Name them radius and azimuth. {}",
                _ASK,
            )
        )
    unit = next((UNITS[word] for word in angle.heading.words if UNITS.get(word) in ("deg", "rad")), None)
    return {
        radius.number: radius._replace(heading=radius.heading._replace(role="x")),
        angle.number: angle._replace(heading=Heading(angle.heading.text, "y", unit)),
    }


def _are_no_positions(column: Column, values: _Values) -> bool:
    """Whether a lone column named like a coordinate holds amplitudes, as in x = [0.4 1 1 0.4]."""
    if column.heading.unit in LENGTH_UNITS or unit_of(column.cells[0].text) or len(column.cells) < 3:
        return False
    numbers = values(column)
    steps = np.diff(numbers)
    is_scaled = numbers.min() > 0 and 0.5 <= numbers.max() <= 1
    if steps.any() and (np.all(steps >= 0) or np.all(steps <= 0)):
        # Half of a taper is in order too, but it flattens as it nears 1.
        return bool(is_scaled and numbers.max() == 1 and np.abs(steps).min() < min(0.2, np.abs(steps).max() / 2))
    is_mirrored = len(numbers) > 3 and np.array_equal(np.abs(numbers), np.abs(numbers[::-1]))
    repeats = len(set(numbers)) < len(numbers) and (numbers.min() > 0 or is_mirrored or set(numbers) == {0, 1})
    return bool(numbers.any() and (is_scaled or repeats or (is_mirrored and numbers.max() == 1)))


def _is_a_taper(column: Column) -> bool:
    """Whether a column beside positions holds weights. It has to name a taper or be complex."""
    return _is_complex(column) or column.heading.names_a_taper


def _refuse_a_pattern(columns: list[Column], values: _Values, options: ReadOptions) -> None:
    numeric = [column for column in columns if is_number(column.cells[0].text)]
    if not numeric or any(column.heading.role in AXES and column.heading.unit != UNKNOWN_UNIT for column in columns):
        return
    has_levels = any(column.heading.is_of_a_pattern for column in numeric)
    is_in_db = numeric[0].heading.is_of_something_else and "db" in numeric[0].heading.text.lower()
    found = numeric[0] if len(numeric) == 1 and has_levels and is_in_db else None
    for column in numeric[: None if has_levels else -1][:3]:
        heading, rest = column.heading, [each for each in numeric if each is not column]
        is_first = column is columns[0]
        if not rest or not (heading.is_direction or heading.is_angle or (is_first and not heading.text)):
            continue
        angles = values(column)
        steps = np.diff(angles)
        is_swept = len(steps) > 1 and bool(np.all(steps > 0) or np.all(steps < 0))
        is_whole = (angles[0], angles[-1]) in _SWEEPS
        if heading.is_direction or (has_levels and heading.text):
            is_pattern = has_levels or (
                len(set(angles)) > 2 and (is_first or is_swept or len(set(angles)) < len(angles))
            )
        elif heading.text:
            # A short list of phases may come before its amplitudes, and rise.
            are_levels = any({each.heading.unit, each.heading.role, *each.heading.words} & _LEVELS for each in rest)
            is_pattern = is_first and is_swept and (are_levels or len(angles) > 16 or (len(angles) > 4 and is_whole))
        else:
            is_length = options.length_unit or options.frequency_hz or any(each.heading.text for each in rest)
            is_pattern = is_swept and len(angles) > 6 and is_whole and not is_length
        found = found or (column if is_pattern else None)
    if found:
        raise InputError(
            Text(
                "To judge by {}, this is a pattern, with a level for each direction, and not weights. Give the "
                "elements' weights or positions; a pattern can serve only as the element's own. If each line is an "
                "element after all, set {--columns}.",
                found.described,
            )
        )


def _given(columns: list[Column], roles: list[str]) -> dict[str, Column]:
    for role in roles:
        if role not in ROLES:
            raise InputError(Text("{--Columns} names {}. Use {}.", quoted(role), listed(list(ROLES), "or")))
        if role != "skip" and roles.count(role) > 1:
            raise InputError(Text("{--Columns} names {} twice. Use skip for one of them.", role))
    parts = WEIGHT_ROLES.intersection(roles)
    is_mixed = ("real" in parts) != ("imag" in parts) or ("complex" in parts and len(parts) > 1)
    if {*POLAR} & {*roles} and {*POLAR, "x", "y"} & {*roles} != {*POLAR}:
        raise InputError(Text("{--Columns} must name radius and azimuth together, and then neither x nor y."))
    if is_mixed or not (parts or set(roles) & {*COORDINATES}):
        raise InputError(
            Text(
                "{--Columns} must give positions alone, or the weights one way: amplitude, phase or both; real and "
                "imag; or complex."
            )
        )
    if len(roles) != len(columns):
        raise InputError(
            Text(
                "{--Columns} names {} column(s), but line {} has {}. Name each one, with skip for those to ignore.",
                len(roles),
                columns[0].cells[0].line,
                len(columns),
            )
        )
    return {role: column for role, column in zip(roles, columns, strict=True) if role != "skip"}


def _from_header(columns: list[Column], values: _Values, options: ReadOptions) -> dict[str, Column]:
    roles: dict[str, Column] = {}
    unknown = []
    for column in columns:
        role = column.heading.role or _role_of_unit(column.heading)
        if role in ("weight", "amplitude") and _is_complex(column):
            role = "complex"
        if role is None and column is columns[0] and _is_index(column):
            role = "index"
        if role is None or (role == "skip" and len({cell.text for cell in column.cells}) > 1):
            unknown.append(column)
        elif role not in roles:
            roles[role] = column
        elif role == "phase" and column.heading.is_of_codes != roles[role].heading.is_of_codes:
            if column.heading.is_of_codes == bool(options.phase_bits):
                roles[role] = column
        elif role not in ("index", "skip") and not _in_other_units(roles[role], column):
            raise InputError(
                Text("Both {} and {} could be {}. {}", roles[role].described, column.described, role, _ASK)
            )
    roles.pop("skip", None)
    if (weight := roles.pop("weight", None)) and not roles.keys() & {"amplitude", "real", "complex"}:
        roles["amplitude"] = weight
    if ("real" in roles) != ("imag" in roles):
        raise InputError(Text("The header names only one of the real and imaginary parts. {}", _ASK))
    if options.phase_bits and "phase" not in roles and len(unknown) == 1:
        roles["phase"] = unknown.pop()
    if not (roles.keys() & {"real", "complex"} or roles.keys() >= {"amplitude", "phase"}):
        for column in unknown:
            is_unrelated = column.heading.is_of_hardware or column.heading.unit in LENGTH_UNITS
            is_constant = (
                column.heading.text and len(column.cells) > 2 and len({cell.text for cell in column.cells}) == 1
            )
            if is_number(column.cells[0].text) and not (is_unrelated or is_constant):
                raise InputError(Text("The numbers in {} may be part of the weights. {}", column.described, _ASK))
    for column in unknown:
        texts = {cell.text.lower() for cell in column.cells}
        if column.heading.words & {"status", "state", "mask", "used"} and texts in _SWITCHES:
            raise InputError(Text("The values in {} may say which elements are on. {}", column.described, _ASK))
        if column.number == 1 and column.heading.words & {"freq", "frequency"} and len(texts) == len(column.cells) > 2:
            raise InputError(
                Text("To judge by {}, each line is a frequency, and not an element. {}", column.described, _ASK)
            )
        rises_in_fractions = column.number <= 2 and _rises(column, values) and np.any(values(column) % 1)
        is_length = column.heading.unit in LENGTH_UNITS and len(texts) > 1 and not roles.keys() & {*AXES}
        if (rises_in_fractions or is_length) and "x" not in roles and not column.heading.is_of_hardware:
            raise InputError(Text("The numbers in {} may be positions. {}", column.described, _ASK))
    return roles


def _rises(column: Column, values: _Values) -> bool:
    if column.heading.is_of_something_else or not all(is_number(cell.text) for cell in column.cells):
        return False
    return len(column.cells) > 2 and bool(np.all(np.diff(values(column)) > 0))


def _in_other_units(first: Column, second: Column) -> bool:
    units = {first.heading.unit, second.heading.unit}
    return units in ({"deg", "rad"}, {"linear", "db"}, {None, "db"})


def _is_index(column: Column) -> bool:
    return counts_up(column.cells) or not any(is_number(cell.text) for cell in column.cells)


def _from_values(columns: list[Column], values: _Values, options: ReadOptions) -> dict[str, Column]:
    roles = {}
    first_line = [column.cells[0] for column in columns]
    if len(columns) > 2 and len({cell.text for cell in columns[0].cells}) == 1 and _is_index(columns[0]):
        columns = columns[1:]  # The word in "Element 1", split from its number.
    if len(columns) > 1 and _is_index(columns[0]):
        roles["index"], *columns = columns
    if len(columns) == 1:
        # Nothing but positions would need the length unit.
        is_length = options.length_unit and not (options.spacing or options.half or options.amplitude_unit)
        if is_length and columns[0].heading.is_empty and _rises(columns[0], values):
            return {**roles, "x": columns[0]}
        return {**roles, "phase" if options.phase_bits else _lone_role(columns[0], values): columns[0]}
    *places, last = columns
    if (
        len(places) <= len(AXES)
        and _is_complex(last)
        and not any(each.heading.text or _is_complex(each) for each in places)
    ):
        return {**roles, **dict(zip(AXES, places, strict=False)), "complex": last}
    *coordinates, amplitude, phase = columns
    named = any(not (column.heading.is_empty or _role_by_unit(column)) for column in (amplitude, phase))
    if len(coordinates) <= 3 and not named and _are_polar(amplitude, phase, values, options):
        steps = np.diff(values(coordinates[0])) if coordinates else np.ones(1)
        if np.all(steps > 0) and (not coordinates or len(steps) > 1):
            return {**roles, **dict(zip("xyz", coordinates, strict=False)), "amplitude": amplitude, "phase": phase}
    raise InputError(
        Text(
            "Line {}: no header says what the columns of {} are. {} For a grid's weights, set it to matrix.",
            first_line[0].line,
            quoted(", ".join(cell.text for cell in first_line)),
            _ASK,
        )
    )


def _lone_role(column: Column, values: _Values) -> str:
    heading = column.heading
    if role := "complex" if _is_complex(column) else _role_by_unit(column):
        return role
    is_unknown = not (heading.is_empty or heading.is_title or heading.names_a_taper)
    if (
        heading.role not in (*AXES, "off")
        and heading.may_be_amplitudes
        and not (is_unknown and _is_a_ramp(values(column)))
    ):
        return "amplitude"
    # Under "distance (mm)" they might be the gaps, but no gap is 0 or less.
    if heading.unit in LENGTH_UNITS and values(column)[0] <= 0 and np.all(np.diff(values(column)) > 0):
        return "x"
    raise InputError(
        Text(
            "To judge by its heading or its numbers, {} holds no amplitudes. Set {--columns}, such as to amplitude, "
            "phase or x, with skip for any other column.",
            column.described,
        )
    )


def _is_a_ramp(numbers: Floats) -> bool:
    """Whether the numbers move in equal steps from or through 0, or round 360, as positions and phases do."""
    steps = np.diff(numbers)
    wrapped = (steps + 180) % 360 - 180
    is_even = len(steps) > 2 and np.ptp(wrapped) < 0.05 * np.abs(wrapped).min()
    return bool(is_even and (numbers.min() <= 0 < numbers.max() or np.ptp(steps) > 180))


def _role_of_unit(heading: Heading) -> str | None:
    return None if heading.is_of_a_pattern or heading.is_direction else _ROLE_OF_UNIT.get(heading.unit or "")


def _role_by_unit(column: Column) -> str | None:
    if column.heading.is_of_something_else and not column.heading.may_be_amplitudes:
        return None
    return _ROLE_OF_UNIT.get(UNITS.get(unit_of(column.cells[0].text), "")) or _role_of_unit(column.heading)


def _are_polar(amplitude: Column, phase: Column, values: _Values, options: ReadOptions) -> bool:
    """Whether two columns can hardly be anything but amplitude and phase."""
    if _role_by_unit(phase) or _role_by_unit(amplitude) == "phase":
        return _role_by_unit(phase) == "phase" and _role_by_unit(amplitude) != "phase"
    magnitudes, reach = values(amplitude), np.abs(values(phase)).max()
    in_decibels = magnitudes.max() == 0 and magnitudes.min() < 0 and reach > 90
    might_be_positions = len(magnitudes) > 2 and np.all(np.diff(magnitudes) > 0)
    if might_be_positions or not (in_decibels or (magnitudes.min() >= 0 and magnitudes.max() > 0)):
        return False
    return bool(
        options.phase_unit or options.phase_bits or reach == 0 or reach > max(2 * math.pi, 2 * magnitudes.max())
    )


def _headed_axes(columns: list[Column]) -> tuple[dict[str, Column], list[Column]]:
    """The coordinates that the header names, and the other columns of numbers, which might mean anything."""
    axes: dict[str, Column] = {}
    others = []
    for column in columns:
        role = column.heading.role
        if role is not None and role in AXES and role not in axes:
            axes[role] = column
        elif role not in ("on", "off") and _has_numbers(column) and not _is_headed_index(column, columns):
            others.append(column)
    if len(axes) > 1:
        others = [column for column in others if not column.heading.is_of_hardware]
    return axes, others


def _layout_axes(columns: list[Column], values: _Values) -> dict[str, Column]:
    """The coordinates' columns by axis, in a table that is known to be a layout."""
    axes, others = _headed_axes(columns)
    if axes:
        if others and (len(axes) < len(AXES) or any(column.heading.role in AXES for column in others)):
            raise InputError(Text("The numbers in {} may be a coordinate. {}", others[0].described, _ASK_FOR_AXES))
        return axes
    for column in others:
        heading = column.heading
        # Whatever stands above a lone column is taken for its heading, though it may be only a title.
        is_title = (
            len(columns) == 1 and not (heading.role or heading.is_of_gaps) and heading.unit in (None, *LENGTH_UNITS)
        )
        if heading.unit in LENGTH_UNITS and is_title:
            return {_lone_role(column, values): column}
        if not (is_title or heading.is_empty):
            raise InputError(
                Text(
                    "The heading of {} does not name x, y or z, or east, north or up. {}",
                    column.described,
                    _ASK_FOR_AXES,
                )
            )
    numbers = [values(column) for column in others]
    if len(others) > 1 and counts_up(others[0].cells) and np.ptp(numbers[1:], axis=1).any():
        if not _is_numbering(numbers[0], numbers[1:]):
            raise InputError(
                Text("Column {} may be the elements' numbers or their x. {}", others[0].number, _ASK_FOR_AXES)
            )
        others, numbers = others[1:], numbers[1:]
    if not 1 <= len(others) <= len(AXES) or _may_hold_weights(numbers):
        first = [column.cells[0] for column in columns]
        raise InputError(
            Text(
                "Line {}: no header says which of {} are the position. {}",
                first[0].line,
                quoted(", ".join(cell.text for cell in first)),
                _ASK_FOR_AXES,
            )
        )
    return dict(zip(AXES, others, strict=False))


def _has_numbers(column: Column) -> bool:
    return any(is_number(cell.text) for cell in column.cells)


def _is_headed_index(column: Column, columns: list[Column]) -> bool:
    heading, is_first = column.heading, column is columns[0]
    is_headed = len(columns) > 1 and any(each.heading.text for each in columns)
    if heading.role in ("index", "row", "column"):
        return not heading.unit
    return is_first and is_headed and not heading.role and counts_up(column.cells)


def _is_numbering(counted: Floats, rest: list[Floats]) -> bool:
    """Whether a column that counts up can hardly be x: the others make a layout without it."""
    if len(rest) >= len(AXES):
        return True
    if len(counted) < _FEWEST_NUMBERED or not np.ptp(rest[0]) or np.array_equal(counted, rest[0]):
        return False
    if len(rest) == 1:
        return bool(counted[0] == 1 and np.all(np.diff(rest[0]) > 0))
    return len(np.unique(np.column_stack(rest), axis=0)) == len(counted)


def _may_hold_weights(numbers: list[Floats]) -> bool:
    """Whether a column looks like amplitudes scaled to 1, beside a rising x or beside what could be degrees."""

    def are_amplitudes(column: Floats) -> bool:
        return bool(column.max() == 1 and column.min() > 0)

    if len(numbers) == 1:
        return False
    is_a_line = len(numbers[0]) > 2 and np.all(np.diff(numbers[0]) > 0)
    if is_a_line and are_amplitudes(numbers[1]):
        return True
    has_phases = numbers[-2].min() >= 0 and 0 < numbers[-2].max() <= 1 and np.abs(numbers[-1]).max() > 2 * np.pi
    return bool(has_phases or (len(numbers) == len(AXES) and are_amplitudes(numbers[-1]) and np.ptp(numbers[-1])))
