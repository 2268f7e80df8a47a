"""Fill in a goal's defaults for its array, and refuse numbers that are impossible or too large, with the reason."""

from typing import NoReturn

import numpy as np

from synth.arrays.directions import BROADSIDE, heading
from synth.arrays.elements.patterns import radiates_sideways
from synth.arrays.fields.sampler import MOST_BASIS_ENTRIES, fft_step
from synth.arrays.response import AntennaArray
from synth.arrays.turned import ROUNDING, line_of, tilted_normal
from synth.metrics import sky
from synth.metrics.cuts import Beam
from synth.metrics.pattern import Pattern
from synth.problems.beam_level import FAINTEST_ELEMENT
from synth.problems.controls.encoding import BaseControl, Encoding
from synth.problems.goal import Goal, widest_angle
from synth.problems.region.automatic import automatic_region_deg, null_directions, null_offset_deg
from synth.problems.region.grating import find_grating_lobes
from synth.problems.region.main_lobe_rays import main_lobe_rays
from synth.problems.region.sidelobes import Region
from synth.problems.region.sky_repeats import reciprocal_lattice
from synth.problems.rules import not_for_a_line
from synth.schema.errors import InputError
from synth.schema.text import FieldName, Text

#: Directions in the sky that a search may read of each candidate. This many take 20 ms.
_MOST_DIRECTIONS = 1_000_000
#: A null is on a repeat within this share of the way to its first null: the top of a beam, or a twin lobe's peak.
_NEAR_REPEAT = 0.6


def filled_goal(goal: Goal, control: BaseControl, encoding: Encoding) -> Goal:
    """Return the goal with its main-lobe region and held width worked out. An impossible one raises InputError."""
    check_element(encoding.array, encoding.beam)
    if encoding.beam.shape:
        goal = goal.model_copy(update={"mainlobe_deg": encoding.beam.shape.width_deg})
    if goal.cost == "power" and len(goal.planes_deg) > 1:
        message = Text("{goal.cost} {goal.cost=power} averages over one cut; give a single plane in {goal.cuts_deg}.")
        raise InputError(message, code="does_not_apply", path="goal.cuts_deg")
    if np.count_nonzero(encoding.reference().weights) < 2:
        path = encoding.geometry.size_path
        message = Text(
            "Fewer than two elements would radiate in this set-up; add elements with {}, or change the plane.",
            FieldName(path),
        )
        raise InputError(message, code="no_beam", path=path)
    goal = _with_held_width(goal, encoding)
    if goal.mainlobe_deg is None:
        goal = goal.model_copy(update={"mainlobe_deg": automatic_region_deg(goal, control, encoding)})
    _check_region(goal, encoding)
    for index in range(len(goal.nulls)):
        _check_null(goal, index, encoding)
    if goal.coverage == "hemisphere" and encoding.fixed and not sky.is_searchable(array := encoding.widest()):
        _refuse_size(encoding, f"over {array.extent:,.0f} wavelengths")
    return goal


def check_element(array: AntennaArray, beam: Beam) -> None:
    """Raise InputError if the element does not radiate towards the beam, or does not suit the layout."""
    array.check_elements()
    wanted = np.linspace(beam.shape.from_deg, beam.shape.to_deg) if beam.shape else [beam.angle_deg]
    directions = beam.cut.directions(np.array([beam.cut.coordinate(angle) for angle in wanted]))
    gains = array.element_fields(directions).max(axis=1)
    if gains.min() < FAINTEST_ELEMENT:
        is_overhead = radiates_sideways(array.element) and not beam.cut.closed
        raise InputError(
            Text(
                "The element ({}) does not radiate towards {:g}° in this cut; aim {} or change {array.element}.",
                array.element.title.lower(),
                wanted[gains.argmin()],
                "nearer the horizon, which is at 90°," if is_overhead else "elsewhere",
            ),
            code="silent_element",
            path="array.element.kind",
        )


def check_attainable(goal: Goal, encoding: Encoding) -> None:
    """Raise InputError for a filled goal that a copy of the beam would defeat, whatever the weights."""
    _check_panel(encoding.array, encoding.beam)
    _check_stack(encoding.array, encoding.beam)
    _check_repeats(goal, encoding)


def _check_panel(array: AntennaArray, beam: Beam) -> None:
    """A flat panel radiates alike from both faces. Unless it lies in the xy plane, a goal may see both beams."""
    if array.faces_outward or (normal := tilted_normal(array)) is None:
        return
    aim = beam.direction
    mirror = aim - 2 * (aim @ normal) * normal
    across_cut = BROADSIDE if beam.cut.closed else heading(beam.cut.phi_deg + 90)
    is_seen = mirror[2] > -ROUNDING and (beam.whole_sky or abs(mirror @ across_cut) < ROUNDING)
    is_as_high = array.element.field(mirror) >= (1 - ROUNDING) * array.element.field(aim)
    if is_seen and is_as_high and abs(aim @ normal) > 1 / max(array.extent, 2):
        message = Text(
            "This panel is flat, but not in the xy plane, so the beam from its back face would count as a sidelobe "
            "that no weights can lower. Give its two in-plane coordinates as x and y in {array.positions}; "
            "broadside is then at 0°."
        )
        raise InputError(message, code="does_not_apply", path="array.positions")


def _check_stack(array: AntennaArray, beam: Beam) -> None:
    """A line's beam is a cone round it. Unless the line is level, a plane's cut may cross that cone twice."""
    along = line_of(array)
    if along is None or abs(along[2]) < ROUNDING or beam.cut.closed or array.faces_outward:
        return
    aim, across_cut = beam.direction, heading(beam.cut.phi_deg + 90)
    in_cut = along - (along @ across_cut) * across_cut
    mirror = 2 * (aim @ in_cut) * in_cut / (in_cut @ in_cut) - aim
    is_as_high = array.element.field(mirror) >= (1 - ROUNDING) * array.element.field(aim)
    is_apart = abs(aim @ in_cut) < np.linalg.norm(in_cut) * (1 - 1 / max(array.extent, 2))
    if mirror[2] > -ROUNDING and is_as_high and is_apart:
        message = Text(
            "This line is not level, so the far side of its own beam would count as a sidelobe that no weights can "
            "lower. Lay it along x in {array.positions}, with any dipoles along x too; broadside is then at 0°."
        )
        raise InputError(message, code="does_not_apply", path="array.positions")


def _with_held_width(goal: Goal, encoding: Encoding) -> Goal:
    hold = "hpbw" if goal.cost == "gain" else goal.hold
    width = goal.hold_deg
    if hold != "none" and width is None:
        lobe = Pattern(encoding.reference(), encoding.beam).lobe
        width = lobe.width_deg(hold) if lobe else None
        if not width:
            message = Text("The reference array has no such beamwidth to hold; give {goal.hold_deg}.")
            raise InputError(message, code="no_beamwidth", path="goal.hold_deg")
        width = min(float(f"{width:.4g}"), 359)
    return goal.model_copy(update={"hold": hold, "hold_deg": width})


def _check_region(goal: Goal, encoding: Encoding) -> None:
    assert goal.mainlobe_deg
    beam, half = encoding.beam, goal.mainlobe_deg / 2
    if beam.shape and (grating := find_grating_lobes(encoding, half)) and sum(grating.reach) >= grating.period:
        message = Text(
            "At this spacing the top, its transitions and their grating lobes fill the whole view, which leaves no "
            "sidelobe region. Reduce {array.spacing}, or narrow the top."
        )
        raise InputError(message, code="no_sidelobe_region", path="array.spacing")
    if not beam.cut.closed and half >= 90 + abs(beam.angle_deg) - 1e-6:
        raise InputError(
            Text(
                "{goal.mainlobe_deg} is {:g}, which leaves no sidelobe region; it must be below {:g}.",
                goal.mainlobe_deg,
                180 + 2 * abs(beam.angle_deg),
            ),
            code="no_sidelobe_region",
            path="goal.mainlobe_deg",
        )


def _check_null(goal: Goal, index: int, encoding: Encoding) -> None:
    assert goal.mainlobe_deg
    null, beam, half = goal.nulls[index], encoding.beam, goal.mainlobe_deg / 2
    cut, holder = null.arc(goal.first_cut)[0], f"goal.nulls[{index}]"
    name, path = Text("The null at {} ({})", null.place, FieldName(holder)), f"{holder}.angle_deg"
    if null.phi_deg and not encoding.geometry.has_planes:
        raise InputError(not_for_a_line(f"{holder}.phi_deg"), code="does_not_apply", path=f"{holder}.phi_deg")
    if abs(null.angle_deg) > (limit := widest_angle(cut)):
        message = Text("{} is out of view; its angle must be from -{} to {}.", name, limit, limit)
        raise InputError(message, code="out_of_range", path=path)
    offset, region = null_offset_deg(null, goal, beam), f"reaches {half:g}° from the beam"
    if cut == beam.cut:
        region = f"runs from {beam.angle_deg - half:g}° to {beam.angle_deg + half:g}°"
    if offset < half - 1e-9:
        cure = Text("the top or {goal.shape.transition_deg}") if beam.shape else "the region"
        message = Text(
            "{} lies inside the main lobe, whose region {}. Move the null, or narrow {}.", name, region, cure
        )
        raise InputError(message, code="null_in_main_lobe", path=path)


def _check_repeats(goal: Goal, encoding: Encoding) -> None:
    """Raise InputError for a null on a grating lobe, since a null there would also be one in the beam."""
    beam, array = encoding.beam, encoding.array
    if beam.shape or not encoding.fixed or not goal.nulls:
        return
    if array.spacing and not beam.cut.closed:
        orders = np.arange(1, 2 * array.spacing + 2)
        periods = np.outer(np.concatenate([-orders, orders]) / array.spacing, [1, 0])
    else:
        periods = reciprocal_lattice(array) if encoding.geometry.fills_area else np.empty((0, 2))
    reach = _NEAR_REPEAT * min(encoding.uniform_first_null([phi]) for phi in encoding.geometry.principal_planes_deg())
    for index, null in enumerate(goal.nulls):
        directions = null_directions(null, goal)
        distances = np.linalg.norm((directions - beam.direction)[:, None, :2] - periods, axis=2)
        nearest = distances.min(axis=1, initial=np.inf)
        # This is about the level there before synthesis. A difference pattern repeats its own null too.
        levels = array.common_field(directions) / array.common_field(beam.direction) / 2
        levels = levels * (nearest / reach if beam.difference and periods.size else 1)
        if ((nearest < reach) & (levels > 10 ** (null.depth_db / 20))).any():
            message = Text(
                "The null at {} ({}) lies on a grating lobe, a copy of the main lobe that no weights can remove. "
                "Move the null, or reduce the spacing or the steering.",
                null.place,
                FieldName(f"goal.nulls[{index}]"),
            )
            raise InputError(message, code="null_on_grating_lobe", path=f"goal.nulls[{index}].angle_deg")


def check_size(goal: Goal, encoding: Encoding) -> None:
    """Raise InputError if a search of this filled goal, with these genes, would need too much memory."""
    array = encoding.widest()
    if not encoding.fixed or (fft_step(array) and goal.coverage in ("cuts", "horizontal")):
        return
    region = Region(goal, encoding)
    on_grid, on_lines = region.sample_counts()
    on_lines += main_lobe_rays(region, encoding).size / 3 if region.hemisphere else 0
    if len(encoding.symmetries) > 1 or (array.is_flat and encoding.is_cophasal and encoding.beam.is_broadside):
        on_lines /= 2
    # A flat layout's grid is summed along x and then y, which needs no basis.
    entries = (on_lines + (0 if array.is_flat and not array.is_coupled else on_grid)) * encoding.groups.count
    # A wide region needs double precision.
    if entries > MOST_BASIS_ENTRIES * (1 if region.is_wide else 1.6) or on_grid > _MOST_DIRECTIONS:
        _refuse_size(encoding, f"seen from {on_grid + on_lines:,.0f} directions")


def _refuse_size(encoding: Encoding, extent: str) -> NoReturn:
    cause = "" if encoding.array.is_flat else ", since a layout that is not flat has no shortcut"
    raise InputError(
        f"{len(encoding.array):,} elements {extent} would pass the limit of about 1 GB of memory{cause}. "
        "Use fewer elements, bring them closer together, or apply the goal to a few chosen planes.",
        code="too_large",
        path=encoding.geometry.size_path,
    )
