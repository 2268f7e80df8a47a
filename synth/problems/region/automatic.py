"""The main-lobe region of a goal that gives none."""

import math

from synth.problems.controls import Amplitude
from synth.problems.controls.encoding import BaseControl, Encoding
from synth.problems.goal import Goal

#: With the gain cost the held width limits the beam, so the region only has to clear the widest main lobe.
_REGION_IN_HELD_WIDTHS = 5
#: A region that differs by less than this share is worth no remark.
_NOTICEABLE = 0.02


def automatic_region_deg(goal: Goal, control: BaseControl, encoding: Encoding) -> float:
    """Return the automatic main-lobe region's full width in degrees: a factor times the first-null width."""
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
    width = round(2 * float(min(half, widest)), 9)
    scale = 10 ** (3 - math.floor(math.log10(width)))
    return float(math.ceil(width * scale - 1e-6) / scale)


def moved_region_note(goal: Goal, control: BaseControl, encoding: Encoding) -> str:
    """Return a note if the control or the goal has changed the automatic region's width, and otherwise ""."""
    width = automatic_region_deg(goal, control, encoding)
    if width != goal.mainlobe_deg or encoding.beam.shape:
        return ""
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
        undone = automatic_region_deg(goal, other, posed)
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
