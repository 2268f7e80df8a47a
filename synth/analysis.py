"""The figures of weights that come from elsewhere, read as their spec says or else as their pattern suggests."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from typing_extensions import override

from synth.arrays.design import Design
from synth.arrays.directions import BROADSIDE, angles_of
from synth.arrays.elements.patterns import Element, Isotropic
from synth.arrays.response import AntennaArray
from synth.display.designed import Designed
from synth.display.text import Brief, figures_table
from synth.files import ReadOptions, read_weights
from synth.files.layouts import checked_layout, lies_along_z
from synth.metrics import sky
from synth.metrics.cuts import Beam, Circle, Elevation
from synth.metrics.figures_of_merit import Metrics
from synth.metrics.pattern import Pattern
from synth.schema.errors import InputError
from synth.schema.text import OptionName, Text
from synth.schema.types import Floats
from synth.schema.validation import parse
from synth.spec import Spec

if TYPE_CHECKING:
    from synth.display.panels import Panels

MAX_EXTENT = 10_000
#: Lobes within half a dB are equally high.
_EQUAL = 0.89
#: A plane holds the peak if it passes this near in (u, v), 0.005°, which allows for a file's rounded phases.
_IN_THE_PLANE = 1e-4
_TURNED = (
    "The elements lie along z, so the line was turned onto x to show its whole pattern. "
    "Angles are from broadside, positive towards +z: θ from the z axis is 90° minus the angle."
)
_NOT_TURNED = "The element was not turned: its θ = 0° is the line's broadside."


class Analysis(Designed):
    """A file's design with its figures. It has a Result's ``weights``, ``pattern()`` and ``plot()``."""

    version: Literal[1] = 1
    positions: list[list[float]]
    amplitudes: list[float]
    phases_deg: list[float]
    metrics: Metrics
    #: How the file and the pattern were read.
    notes: list[str]
    #: A saved result's spec. The figures depend on its element and its goal as well as on the weights.
    spec: Spec | None = None
    #: The element that the figures are with.
    element: Element = Isotropic()

    @override
    def _excitation(self) -> tuple[list[float], list[float]]:
        return self.amplitudes, self.phases_deg

    @override
    def _pattern(self) -> Pattern:
        design = Design.at(np.array(self.positions), self.weights, self.element)
        return Pattern(design, self.spec.goal.beam() if self.spec else infer_beam(design)[0])

    @override
    def _panels(self) -> "Panels":
        from synth.display.design_plots import DesignPlots

        return DesignPlots(self._pattern(), self.metrics, "Pattern").panels()

    @override
    def _brief(self) -> Brief:
        title = f"{len(self.amplitudes):,} elements, {self.metrics.elements_on:,} of them on"
        return Brief(title, figures_table({"value": self.metrics}), self.notes)


@dataclass(frozen=True)
class Opened:
    """A file's design, the beam in which to read it, and how both were decided."""

    design: Design
    beam: Beam
    notes: list[str]
    spec: Spec | None = None

    def metrics(self) -> Metrics:
        """Return the design's figures, measured by its spec's goal if it has one, and otherwise in its beam."""
        if self.spec is None:
            return Pattern(self.design, self.beam).metrics()
        problem = self.spec.same_problem().filled().problem()
        return problem.measure(problem.adopted(self.design)).metrics

    @property
    def is_for_whole_sky(self) -> bool:
        """Whether the figures apply to the whole hemisphere, and not to the beam's cut alone."""
        return self.beam.whole_sky if self.spec else not self.design.array.is_collinear


def open_design(content: bytes, element: Element | None = None, **options: Any) -> Opened:
    """Return the design in a file's content, with its beam and notes. A bad file raises InputError.

    The options are the fields of ReadOptions. An ``element`` takes the place of a saved result's own.
    """
    try:
        reading = read_weights(content, parse(ReadOptions, options))
    except InputError as error:
        raise InputError(error.text, code="bad_weight_file") from None
    if not reading.has_weights:
        checked_layout(reading.positions)
    design, notes = Design.at(reading.positions, reading.weights, element), reading.notes
    if element:
        notes = [*notes, f"The figures are with the element that was given ({element.title.lower()})."]
    check_extent(design)
    if reading.spec is not None:
        try:
            spec = _spec_of(design, reading.spec, element)
        except InputError as error:
            notes = [*notes, Text("Its spec is not used, so neither is its element or its goal: {}", error.text)]
        else:
            taken = "The beam" if element else f"The element ({spec.array.element.title.lower()}), the beam"
            note = f"{taken} and the nulls are those of its spec."
            design = Design.at(reading.positions, reading.weights, spec.array.element)
            return Opened(design, spec.goal.beam(), [*notes, note], spec)
    if lies_along_z(reading.positions):
        design = Design.at(reading.positions[:, 2:], reading.weights, element)
        notes = [*notes, _TURNED, *[_NOT_TURNED] * bool(element)]
    beam, more = infer_beam(design)
    return Opened(design, beam, [*notes, *more])


def _spec_of(design: Design, data: object, element: Element | None) -> Spec:
    """The result's spec. It raises InputError if the file was edited so that the spec no longer fits the design."""
    spec = parse(Spec, data)
    if element:
        spec = spec.model_copy(update={"array": spec.array.model_copy(update={"element": element})})
    spec = spec.model_copy(update={"goal": spec.goal.suited_to(spec.array)})
    spec.same_problem().filled()
    if spec.array.count != len(design.weights):
        raise InputError(f"its array has {spec.array.count} elements, but the file has {len(design.weights)} weights.")
    if spec.array.is_one_row and not design.array.lies_along_x:
        raise InputError(
            Text(
                "{array.kind} is {}, but the positions are not on one line along x.",
                OptionName("array.kind", spec.array.kind),
            )
        )
    return spec


def check_extent(design: Design) -> None:
    """Raise InputError if the array is more than MAX_EXTENT wavelengths across."""
    if not design.array.extent <= MAX_EXTENT * 1.0001:
        raise InputError(
            f"The array is {design.array.extent:.3g} wavelengths across; the limit is {MAX_EXTENT:,}. "
            "Check the unit of the positions and the frequency.",
            code="too_large",
        )


def infer_beam(design: Design) -> tuple[Beam, list[str]]:
    """Return the beam that the weights appear to form, with a note on each assumption that is not obvious."""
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
        if not design.array.is_flat:
            notes.append("The layout is not flat, so its pattern differs behind it (z < 0). Only the front is read.")
    pattern = Pattern(design, beam)
    if lobe := pattern.lobe:
        beam = Beam(beam.cut, beam.cut.angle_deg(lobe.peaks[0]))
        if (boresight := _null_between_twins(pattern)) is not None:
            beam = Beam(beam.cut, beam.cut.angle_deg(boresight), difference=True)
            notes.append("Two equal lobes flank a null, so this is read as a difference pattern.")
    return beam, notes


def _cut_through_peak(design: Design) -> Beam:
    array = design.array
    if array.is_collinear and array.is_flat:
        # A row's beam is a cone round it, which the plane along the row cuts through.
        x, y, _ = (
            array.positions[np.linalg.norm(array.positions - array.positions[0], axis=1).argmax()] - array.positions[0]
        )
        return Beam(Elevation(round(float(np.degrees(np.arctan2(y, x))), 6) % 180))
    peak = _highest_peak(design)
    principal, horizon = Pattern(design, Beam()), Pattern(design, Beam(Circle()))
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


def _highest_peak(design: Design) -> Floats:
    """Of equal peaks, the one nearest broadside. A layout too large for a map is searched from its middle outwards."""
    positions = design.array.positions
    middle = positions[np.linalg.norm(positions - positions.mean(axis=0), axis=1).argmin()]
    distances = np.linalg.norm(positions - middle, axis=1)
    parts, reach = [design], distances.max()
    while not sky.is_searchable(parts[-1].array):
        near = distances <= (reach := reach / 2)
        parts.append(Design(AntennaArray(positions[near] - middle, design.array.element), design.weights[near]))
    directions, powers = sky.peaks(parts[-1])
    if not powers.size:
        return BROADSIDE
    tied = directions[powers >= 0.999 * powers[0]]
    peak: Floats = tied[tied[:, 2].argmax()]
    for part in reversed(parts):
        peak = sky.summit(part, peak)
    return peak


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


def analyse(opened: Opened) -> Analysis:
    """Return the public record of an opened file: its weights, its figures and its notes."""
    design, metrics = opened.design, opened.metrics()
    return Analysis(
        **design.as_json(), metrics=metrics, notes=opened.notes, spec=opened.spec, element=design.array.element
    )
