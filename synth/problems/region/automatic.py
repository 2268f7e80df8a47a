"""The main-lobe region of a goal that gives none."""

import math
from collections.abc import Callable

import numpy as np

from synth.metrics.cuts import Beam
from synth.problems.controls import Amplitude
from synth.problems.controls.encoding import BaseControl, Encoding
from synth.problems.goal import Goal, Null
from synth.schema.types import Floats

#: With the gain cost the held width limits the beam, so the region only has to clear the widest main lobe.
_REGION_IN_HELD_WIDTHS = 5
#: A region that differs by less than this share is worth no remark.
_NOTICEABLE = 0.02


def automatic_region_deg(goal: Goal, control: BaseControl, encoding: Encoding) -> float:
    """Return the automatic main-lobe region's full width in degrees.

    It gives way to a null that lies outside the real main lobe, which is that of the array before synthesis.
    """
    width = _usual_width_deg(goal, control, encoding)
    for null in goal.nulls:
        room = 2 * null_offset_deg(null, goal, encoding.beam)
        if 0 < room < width and _is_beyond_first_null(null, goal, encoding):
            width = _four_digits(room, math.floor)
    return width


def null_offset_deg(null: Null, goal: Goal, beam: Beam) -> float:
    """Return the angle from the beam to the nearest part of a null, which is negative if the null covers the beam."""
    if null.arc(goal.first_cut)[0] == beam.cut:
        return beam.offset_deg(null.angle_deg) - null.width_deg / 2
    cosine = np.clip(null_directions(null, goal) @ beam.direction, -1, 1).max()
    return float(np.degrees(np.arccos(cosine))) + 1e-6


def null_directions(null: Null, goal: Goal) -> Floats:
    """Return unit vectors (K x 3) all along a null's sector, or its one direction."""
    cut, span = null.arc(goal.first_cut)
    return cut.directions(np.linspace(*span, 2001 if null.width_deg else 1))


def _is_beyond_first_null(null: Null, goal: Goal, encoding: Encoding) -> bool:
    offsets = (null_directions(null, goal) - encoding.beam.direction)[:, :2]
    nearest = offsets[np.linalg.norm(offsets, axis=1).argmin()]
    plane = math.degrees(math.atan2(nearest[1], nearest[0]))
    return bool(np.linalg.norm(nearest) >= 0.99 * encoding.first_null([plane]))


def _four_digits(value: float, rounding: Callable[[float], int]) -> float:
    scale = 10 ** (3 - math.floor(math.log10(value)))
    return float(rounding(round(value * scale, 6)) / scale)


def _usual_width_deg(goal: Goal, control: BaseControl, encoding: Encoding) -> float:
    """A factor times the first-null width."""
    beam = encoding.beam
    planes = [beam.split_deg] if beam.cut.closed else goal.planes_deg
    if goal.coverage == "hemisphere":
        planes = encoding.geometry.principal_planes_deg()
    reach = (goal.mainlobe_factor or control.region_factor) * encoding.first_null(planes)
    if beam.cut.closed:
        half, widest = math.degrees(reach), 150.0
    else:
        half = max(beam.offset_deg(beam.cut.angle_deg(beam.t + side * reach)) for side in (-1, 1))
        widest = 80 + abs(beam.angle_deg)
    if goal.cost == "gain" and goal.hold_deg and not goal.mainlobe_factor:
        half = _REGION_IN_HELD_WIDTHS * goal.hold_deg / 2
    # Rounding up, since a sliver left at the horizon would put the main lobe itself in the sidelobe region.
    return _four_digits(round(2 * float(min(half, widest)), 9), math.ceil)


def moved_region_note(goal: Goal, control: BaseControl, encoding: Encoding) -> str:
    """Return a note if the control or the goal has changed the automatic region's width, and otherwise ""."""
    width = automatic_region_deg(goal, control, encoding)
    if width != goal.mainlobe_deg or encoding.beam.shape:
        return ""
    if width < (usual := _usual_width_deg(goal, control, encoding)):
        return (
            f"The automatic main-lobe region was narrowed from {usual:.1f}° to {width:.1f}°, to make room for a null."
        )
    plain, causes, undone = Amplitude(symmetric=False), [], width
    undoings: dict[str, tuple[BaseControl, dict[str, object]]] = {
        "the gain cost": (control, {"cost": "peak"}),
        f"{control.title.lower()} control": (plain, {}),
        "the difference pattern": (plain, {"pattern": "sum"}),
        "the choice of planes": (plain, {} if goal.coverage == "azimuth" else _usual_planes(goal, encoding)),
    }
    for choice, (other, changes) in undoings.items():
        goal, before = goal.model_copy(update=changes), undone
        posed = encoding if other is control else other.encoding(encoding.geometry, goal)
        undone = _usual_width_deg(goal, other, posed)
        if abs(undone / before - 1) > _NOTICEABLE:
            causes.append(choice)
    if not causes or abs(undone / width - 1) <= _NOTICEABLE:
        return ""
    return (
        f"With {' and '.join(causes)} the automatic main-lobe region is {width:.1f}°, not {undone:.1f}°. "
        "Its width decides how low the sidelobes can go, so compare only results with the same region."
    )


def _usual_planes(goal: Goal, encoding: Encoding) -> dict[str, object]:
    usual = goal.model_copy(update={"coverage": None, "cuts_deg": goal.cuts_deg[:1]}).suited_to(encoding.geometry)
    return {"coverage": usual.coverage, "cuts_deg": usual.cuts_deg}
