"""Fill in a goal's defaults for its array, and refuse what is impossible or too large, with the reason."""

import math

import numpy as np

from synth.arrays import sky
from synth.arrays.cuts import Beam, Elevation
from synth.arrays.design import Design
from synth.arrays.geometry import Geometry, Linear, even_spacing, extent, heading
from synth.arrays.metrics import Pattern
from synth.errors import InputError
from synth.problems.controls import Control, Phase
from synth.problems.encoding import Encoding
from synth.problems.field import lattice_step
from synth.problems.goal import Goal
from synth.problems.probes import samples_a_lobe
from synth.problems.region import Region

#: Entries of the basis, at up to 16 bytes each and with room left for working copies.
_MOST_BASIS_ENTRIES = 25_000_000
#: A ring's pattern is J0(2 pi R sin(theta)), whose first zero is at 2.405.
_RING_NULL = 2.405 / (2 * np.pi)
#: A difference pattern's two lobes need this much more room than one.
_DIFFERENCE_FACTOR = 1.6


def filled_goal(array: Geometry, control: Control, goal: Goal) -> Goal:
    _check_coverage(array, goal)
    beam = goal.beam()
    check_element(array, beam)
    encoding = control.encoding(array, beam)
    if np.count_nonzero(encoding.reference().weights) < 2:
        raise InputError("Fewer than two elements would radiate in this set-up; raise array.n.")
    goal = _with_held_width(goal, encoding)
    if goal.mainlobe_deg is None:
        region = {"mainlobe_deg": _default_region(control, goal, encoding)}
        goal = goal.model_copy(update=region)
    _check_region(goal, beam, encoding)
    _check_size(goal, encoding)
    return goal


def check_element(array: Geometry, beam: Beam) -> None:
    if array.element.field(beam.direction) < 1e-3:
        raise InputError(
            f"A {array.element.title.lower()} element does not radiate towards {beam.angle_deg:g}° in this cut; "
            "steer elsewhere or change array.element."
        )


def _check_coverage(array: Geometry, goal: Goal) -> None:
    line, one_cut = isinstance(array, Linear), goal.coverage != "hemisphere" and len(goal.cuts_deg) == 1
    if line and (goal.coverage != "cuts" or goal.cuts_deg != [0]):
        raise InputError(
            "goal.coverage and goal.cuts_deg are for rings: a line's whole pattern shows in the plane phi = 0."
        )
    if goal.cost == "chebyshev" and not (line and goal.pattern == "sum"):
        raise InputError("goal.cost 'chebyshev' needs a linear array and a sum pattern, as Dolph's design does.")
    if goal.cost == "power" and not one_cut:
        raise InputError("goal.cost 'power' averages over one cut; give a single plane in goal.cuts_deg.")
    if goal.pattern == "difference" and (goal.cost == "gain" or goal.hold == "hpbw"):
        raise InputError("Holding the half-power width needs a single beam, so goal.pattern must be 'sum'.")
    if goal.cost == "gain" and goal.hold == "fnbw":
        raise InputError("goal.cost 'gain' holds the half-power width, so goal.hold cannot be 'fnbw'.")


def _with_held_width(goal: Goal, encoding: Encoding) -> Goal:
    hold = "hpbw" if goal.cost == "gain" else goal.hold
    width = goal.hold_deg
    if hold != "none" and width is None:
        lobe = Pattern(encoding.reference(), encoding.beam).lobe
        width = lobe.width_deg(hold) if lobe else None
        if not width:
            raise InputError("The reference array has no such beamwidth to hold; give goal.hold_deg.")
        width = min(float(f"{width:.4g}"), 359)
    return goal.model_copy(update={"hold": hold, "hold_deg": width})


def _default_region(control: Control, goal: Goal, encoding: Encoding) -> float:
    beam = encoding.beam
    reach = (goal.mainlobe_factor or control.region_factor) * _first_null(control, goal, encoding)
    if beam.cut.closed:
        half, widest = np.degrees(reach), 150.0
    else:
        half = max(beam.offset_deg(beam.cut.angle_deg(beam.t + side * reach)) for side in (-1, 1))
        widest = 80 + abs(beam.angle_deg)
    if goal.cost == "gain" and goal.hold_deg and not goal.mainlobe_factor:
        # Here the held width limits the beam, so the region only has to clear the widest main lobe.
        half = 2.5 * goal.hold_deg
    # Rounding up, since a sliver left at the horizon would put the main lobe itself in the sidelobe region.
    width = round(2 * float(min(half, widest)), 9)
    scale = 10 ** (3 - math.floor(math.log10(width)))
    return float(math.ceil(width * scale - 1e-6) / scale)


def _first_null(control: Control, goal: Goal, encoding: Encoding) -> float:
    """How far the reference array's first null is from the beam, in the cut's coordinate."""
    beam, positions = encoding.beam, encoding.positions
    if isinstance(control, Phase):
        unsteered = Beam(Elevation(beam.angle_deg + 90 if beam.cut.closed else beam.cut.phi_deg), 0, beam.difference)
        weights = encoding.reference().weights / beam.steering(positions)
        if lobe := Pattern(Design(positions, weights), unsteered).lobe:
            return lobe.first_minima[1]
    factor = _DIFFERENCE_FACTOR if beam.difference else 1
    if spacing := even_spacing(positions):
        return factor / (len(positions) * spacing)
    planes = {"cuts": goal.cuts_deg, "hemisphere": [90.0], "azimuth": [beam.angle_deg + 90]}[goal.coverage]
    radius = min(float(np.abs(positions @ heading(phi)).max()) for phi in planes)
    return float(factor * _RING_NULL / max(radius, 1e-3))


def _check_region(goal: Goal, beam: Beam, encoding: Encoding) -> None:
    assert goal.mainlobe_deg
    half = goal.mainlobe_deg / 2
    if not beam.cut.closed and half >= 90 + abs(beam.angle_deg) - 1e-6:
        raise InputError(
            f"goal.mainlobe_deg is {goal.mainlobe_deg:g}, which leaves no sidelobe region; "
            f"it must be below {180 + 2 * abs(beam.angle_deg):g}."
        )
    spacing = even_spacing(encoding.positions) if encoding.fixed and not beam.difference else None
    for index, (null, span) in enumerate(zip(goal.nulls, goal.null_spans(), strict=True)):
        name = f"The null at {null.angle_deg:g}° (goal.nulls[{index}])"
        if not beam.cut.closed and abs(null.angle_deg) > 90:
            raise InputError(f"{name} is out of view; its angle must be from -90 to 90.")
        if beam.offset_deg(null.angle_deg) - null.width_deg / 2 < half - 1e-9:
            raise InputError(
                f"{name} lies inside the main lobe, whose region runs from {beam.angle_deg - half:g}° to "
                f"{beam.angle_deg + half:g}°. Move the null, or narrow the region."
            )
        if spacing and encoding.element.kind == "isotropic" and not beam.cut.closed:
            low, high = ((edge - beam.t) * spacing for edge in span)
            if np.floor(high + 1e-9) >= low - 1e-9:
                raise InputError(
                    f"{name} lies on a grating lobe, an exact copy of the main lobe that no weights can remove. "
                    "Reduce the spacing or the steering."
                )


def _check_size(goal: Goal, encoding: Encoding) -> None:
    positions = encoding.widest()
    if not encoding.fixed or lattice_step(positions):
        return
    size = extent(positions)
    if goal.coverage == "hemisphere":
        samples = np.pi / Region(goal, positions).sky_step(samples_a_lobe(positions)) ** 2
    else:
        samples = (
            samples_a_lobe(positions) * size * (2 * np.pi if goal.coverage == "azimuth" else 2 * len(goal.cuts_deg))
        )
    if samples * encoding.groups.count > _MOST_BASIS_ENTRIES or (
        goal.coverage == "hemisphere" and not sky.is_searchable(positions)
    ):
        raise InputError(
            f"{len(positions):,} elements seen from {samples:,.0f} directions would pass the limit of about 1 GB of "
            "memory. Use fewer elements, a smaller spacing or fewer planes."
        )
