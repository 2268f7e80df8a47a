"""The figures of weights that come from elsewhere, read as their spec says or else as their pattern suggests."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from typing_extensions import override

from synth.arrays.design import Design
from synth.arrays.elements.patterns import Element, Isotropic
from synth.arrays.turned import turned
from synth.display.designed import Designed
from synth.display.text import Brief, figures_table
from synth.files import ReadOptions, read_weights
from synth.files.layouts import checked_layout, lies_along_z
from synth.metrics.cuts import Beam
from synth.metrics.figures_of_merit import Metrics
from synth.metrics.given.beam import find_beam, own_peak, turning_note
from synth.metrics.pattern import Pattern
from synth.schema.errors import InputError
from synth.schema.text import OptionName, Text
from synth.schema.types import Floats
from synth.schema.validation import parse
from synth.spec import Spec

if TYPE_CHECKING:
    from synth.display.panels import Panels

MAX_EXTENT = 10_000
_ONTO_X = (
    "The elements lie along z, so the line was turned onto x to show its whole pattern. "
    "Angles are from broadside, positive towards +z: θ from the z axis is 90° minus the angle."
)


class Analysis(Designed):
    """A file's design with its figures. It has a Result's ``weights``, ``pattern()`` and ``plot()``."""

    version: Literal[1] = 1
    positions: list[list[float]]
    amplitudes: list[float]
    phases_deg: list[float]
    #: The beam's direction is in the axes of ``positions``, as the angles of ``pattern()`` are. If the notes say that
    #: the array is shown turned, the other angles are those of the plots.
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
        return self._pattern_and_axes()[0]

    @override
    def _pattern_and_axes(self) -> tuple[Pattern, Floats | None]:
        design = Design.at(np.array(self.positions), self.weights, self.element)
        if self.spec:
            return Pattern(design, self.spec.goal.beam()), None
        found = find_beam(design)
        return Pattern(turned(design, found.axes), found.beam), found.axes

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
    #: The axes that the beam is given in, as `FoundBeam` has them. The design is in the user's own.
    axes: Floats | None = None

    def metrics(self) -> Metrics:
        """Return the design's figures, measured by its spec's goal if it has one, and otherwise in its beam."""
        if self.spec is None:
            return Pattern(turned(self.design, self.axes), self.beam).metrics()
        problem = self.spec.same_problem().filled(has_run=True).problem()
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
    found = find_beam(design)
    return Opened(design, found.beam, [*notes, *found.notes], axes=found.axes)


def _spec_of(design: Design, data: object, element: Element | None) -> Spec:
    """The result's spec. It raises InputError if the file was edited so that the spec no longer fits the design."""
    spec = parse(Spec, data)
    if element:
        spec = spec.model_copy(update={"array": spec.array.model_copy(update={"element": element})})
    spec = spec.model_copy(update={"goal": spec.goal.suited_to(spec.array)})
    spec.same_problem().filled(has_run=True)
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


def analyse(opened: Opened) -> Analysis:
    """Return the public record of an opened file: its weights, its figures and its notes."""
    design, metrics, notes = opened.design, opened.metrics(), opened.notes
    if opened.axes is not None and design.array.is_isotropic and lies_along_z(design.array.positions):
        # Such a line has the same pattern all round it, so the record itself can be of the line along x.
        design, notes = turned(design, opened.axes), [*notes, _ONTO_X]
    elif opened.axes is not None:
        peak = own_peak(metrics, opened.beam, opened.axes)
        notes = [*notes, turning_note(opened.axes, peak)]
        if peak:
            metrics = metrics.model_copy(update={"peak_deg": peak[0], "peak_phi_deg": peak[1]})
    return Analysis(**design.as_json(), metrics=metrics, notes=notes, spec=opened.spec, element=design.array.element)
