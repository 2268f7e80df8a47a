"""The beam of given weights: the highest point of the whole pattern, element included, over the whole sphere."""

import math
from dataclasses import dataclass

import numpy as np

from synth.arrays.design import Design
from synth.arrays.directions import angles_of, towards
from synth.arrays.turned import turned
from synth.metrics import sky
from synth.metrics.cuts import Beam, Circle, Cut, Elevation
from synth.metrics.figures_of_merit import Metrics
from synth.metrics.given.axes import measuring_axes
from synth.metrics.given.peak import highest_in_front
from synth.metrics.pattern import Pattern
from synth.schema.types import Floats

#: Lobes within half a dB are equally high.
_EQUAL = 0.89
#: A plane holds the peak if it passes this near in (u, v), 0.005°, which allows for a file's rounded phases.
_IN_THE_PLANE = 1e-4
#: Samples this close in power may be of equally high lobes.
_TIE = 0.995


@dataclass(frozen=True, eq=False)
class FoundBeam:
    """A design's beam, the axes in which it is given, and a note on each assumption that is not obvious."""

    beam: Beam
    notes: list[str]
    #: The rows are the x, y and z to which the design is turned, in the user's own coordinates. None turns nothing.
    axes: Floats | None = None


def find_beam(design: Design) -> FoundBeam:
    """Return the beam that the weights form. It applies to the design once that is `turned` to the beam's axes."""
    axes = measuring_axes(design)
    beam, notes = _beam_in_front(turned(design, axes))
    return FoundBeam(beam, notes, axes)


def own_peak(metrics: Metrics, beam: Beam, axes: Floats) -> tuple[float, float] | None:
    """Return where a turned design's peak lies in the user's own axes, or None if it has no peak.

    It is theta from +z, from 0 to 180 degrees, and phi from +x, from 0 up to 360.
    """
    if metrics.peak_deg is None or metrics.peak_phi_deg is None:
        return None
    x, y, z = towards(90 if beam.cut.closed else metrics.peak_deg, metrics.peak_phi_deg) @ axes
    theta = round(math.degrees(math.atan2(math.hypot(x, y), z)), 6)
    # At either pole every plane holds it.
    return theta, round(math.degrees(math.atan2(y, x)), 6) % 360 if 1e-4 < theta < 180 - 1e-4 else 0.0


def turning_note(axes: Floats, peak: tuple[float, float] | None) -> str:
    """Return the sentences that tell a user how the array was turned, and where its beam points in their own axes."""
    x, y, z = map(_name_of, axes)
    where = "In your own axes the beam is at θ = {:.2f}°, φ = {:.2f}°. ".format(*peak) if peak else ""
    return (
        f"{where}The array is shown turned, together with its elements. In the plots and the other figures, "
        f"broadside is your {z}, x is your {x} and y is your {y}."
    )


def _name_of(axis: Floats) -> str:
    """A unit vector in words, such as "+y", or else as its three components."""
    largest = int(np.abs(axis).argmax())
    if abs(axis[largest]) > 1 - 1e-7:
        return f"{'+' if axis[largest] > 0 else '−'}{'xyz'[largest]}"
    return "({:.3f}, {:.3f}, {:.3f})".format(*axis.round(3) + 0.0)


def _beam_in_front(design: Design) -> tuple[Beam, list[str]]:
    """The beam of a design whose highest point has z >= 0, with the notes on it."""
    beam, notes = Beam(), []
    if not design.array.lies_along_x:
        beam = _cut_through_peak(design)
        plane = "the array's own plane" if beam.cut.closed else f"the plane φ = {beam.cut.phi_deg:g}°"
        notes.append(f"The elements are not on one line along x; the figures are for {plane}, which holds the beam.")
        if not (design.array.is_collinear or sky.is_searchable(design.array)):
            notes.append(
                "The layout is too large to search the whole sky at once. The beam was followed outwards from its "
                "middle elements, so a higher lobe may lie elsewhere, and the other planes' sidelobes are not given."
            )
        if design.array.positions[:, 2].any():
            notes.append(
                "The layout is not flat, so its pattern differs behind it. Sidelobes are read only in the half of the "
                "sphere that holds the beam."
            )
    pattern = _at_highest_lobe(design, beam.cut, beam.angle_deg)
    if lobe := pattern.lobe:
        beam = Beam(beam.cut, beam.cut.angle_deg(lobe.peaks[0]))
        if (boresight := _null_between_twins(pattern)) is not None:
            beam = Beam(beam.cut, beam.cut.angle_deg(boresight), difference=True)
            notes.append("Two equal lobes flank a null, so this is read as a difference pattern.")
    return beam, notes


def _at_highest_lobe(design: Design, cut: Cut, angle_deg: float = 0.0) -> Pattern:
    """The pattern whose main lobe is the highest in the cut. Of equal lobes it is the one nearest this angle."""
    pattern = Pattern(design, Beam(cut, angle_deg))
    trace = pattern.trace
    least = _TIE * trace.power.max()
    if pattern.peak_power >= least:
        return pattern
    # The array factor peaks at this angle, but the element makes another lobe higher.
    tied = (cut.angle_deg(t) for t in trace.t[trace.maxima[trace.power[trace.maxima] >= least]])
    return Pattern(design, Beam(cut, min(tied, key=pattern.beam.offset_deg)))


def _cut_through_peak(design: Design) -> Beam:
    array = design.array
    if array.is_collinear and array.is_flat:
        # A row's beam is a cone round it, which the plane along the row cuts through.
        x, y, _ = (
            array.positions[np.linalg.norm(array.positions - array.positions[0], axis=1).argmax()] - array.positions[0]
        )
        return Beam(Elevation(round(float(np.degrees(np.arctan2(y, x))), 6) % 180))
    peak = highest_in_front(design)
    principal, horizon = _at_highest_lobe(design, Elevation()), _at_highest_lobe(design, Circle())
    highest = max(float(design.power(peak)), principal.peak_power)
    holds_peak = principal.peak_power >= highest * (1 - 1e-9) or abs(peak[1]) < _IN_THE_PLANE
    if holds_peak and not (principal.lobe and abs(principal.lobe.peaks[0]) > 0.999):
        return Beam()
    if horizon.lobe and horizon.peak_power >= 0.999 * highest:
        return Beam(Circle())
    if holds_peak:
        return Beam()
    theta, phi = angles_of(peak)
    # The roundest phi that still holds the peak.
    rounded = (round(phi, digits) for digits in range(7))
    near = next(
        each
        for each in rounded
        if abs(np.radians(each - phi)) * np.hypot(*peak[:2]) < _IN_THE_PLANE / max(array.extent / 10, 1)
    )
    return Beam(Elevation(near), theta)


def _null_between_twins(pattern: Pattern) -> float | None:
    """The cut's coordinate at the null between a difference pattern's two lobes, or None for any other pattern.

    Grating lobes are equal too, but with three or more elements on they have sidelobes between them.
    """
    trace, lobe = pattern.trace, pattern.lobe
    if lobe is None or np.count_nonzero(pattern.design.weights) < 3:
        return None
    # A twin is the next maximum beyond a first minimum. Those within are ripples on the beam.
    places, (low, high) = trace.t[trace.maxima], lobe.first_minima
    neighbours = int(np.sum(places < low)) - 1, int(np.sum(places <= high))
    for neighbour, dip in zip(neighbours, lobe.first_minima, strict=True):
        if 0 <= neighbour < len(trace.maxima) and trace.power[trace.maxima[neighbour]] >= _EQUAL * lobe.power:
            ends = [lobe.peak_index, int(trace.maxima[neighbour])]
            before, after = pattern.design.array_factor(trace.cut.directions(np.array([dip - 1e-4, dip + 1e-4])))
            separation = abs(trace.t[ends[0]] - trace.t[ends[1]]) * trace.cut.aperture(pattern.design.array)
            # A smooth taper has no sidelobes between its grating lobes either, but those lie far apart.
            if (before * np.conj(after)).real < 0 and separation < 0.8 * (len(pattern.design.weights) - 1):
                return dip
    return None
