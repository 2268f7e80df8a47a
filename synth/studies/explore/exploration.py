"""A design made by hand, from a classical taper, a textbook method or given weights, with no optimiser."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Annotated, Literal

import numpy as np
from pydantic import Field, TypeAdapter

from synth.analysis import check_extent
from synth.arrays.design import Design, weights_from
from synth.arrays.elements.patterns import Element, radiates_sideways
from synth.arrays.geometry.base import MAX_ELEMENTS, Linear
from synth.arrays.geometry.kinds import Array
from synth.arrays.hardware import Hardware
from synth.arrays.response import AntennaArray, in_space, phasors
from synth.arrays.tapers.classical import Bayliss, Taper, Uniform
from synth.arrays.turned import turned
from synth.metrics.cuts import Arc, Beam, Circle, Cut, Elevation, Horizontal, arc_of, line_cut, sideways_cut
from synth.metrics.given.beam import FoundBeam, find_beam
from synth.problems.checks import check_element
from synth.problems.goal import Goal, Nulls
from synth.problems.rules import OUTWARD, refuse_what_does_not_apply
from synth.schema.errors import InputError
from synth.schema.params import Model, Param, choice, param
from synth.schema.text import FieldName, Text
from synth.schema.types import Complexes
from synth.studies.explore.methods import ByTaper, Method, unadapted
from synth.studies.explore.pointing import EXPLORATION_RULES, Pointing
from synth.studies.explore.zeros import Zeros
from synth.textbook.adaptive import Mvdr
from synth.textbook.phasing import beam_sine, progressive
from synth.textbook.shaping import Shaping

_Number = Annotated[float, Field(ge=-1e9, le=1e9)]
_Numbers = Annotated[list[_Number], Field(min_length=1, max_length=MAX_ELEMENTS)]
#: Hansen and Woodyard's extra phase lag along the whole line, in radians.
_HANSEN_WOODYARD = 2.92


class Weights(Model):
    """Elements and their weights as plain lists, from a file or from edits on the page."""

    label: Annotated[str, Field(max_length=120)] = ""
    positions: Annotated[
        list[Annotated[list[_Number], Field(min_length=2, max_length=3)]],
        Field(max_length=MAX_ELEMENTS),
        Param("Position", "Each element's x and y, and its z if it has one, in wavelengths."),
    ]
    amplitudes: Annotated[_Numbers, Param("Amplitude", "Each element's, on any linear scale.")]
    phases_deg: Annotated[_Numbers, Param("Phase", "Each element's, in degrees.")]

    def design(self, element: Element, holder: str = "weights.") -> Design:
        """The design with this element, scaled so that its largest weight is 1. Lists that make none raise InputError.

        ``holder`` is what the paths of these fields start with, for a refusal to name.
        """
        if not len(self.positions) == len(self.amplitudes) == len(self.phases_deg):
            message = "Every element needs one position, one amplitude and one phase."
            raise InputError(message, code="wrong_length", path=f"{holder}amplitudes")
        weights = weights_from(self.amplitudes, self.phases_deg)
        if np.abs(weights).max() < 1e-100:
            message = "All the amplitudes are 0, so there is no pattern; switch at least one element on."
            raise InputError(message, code="no_beam", path=f"{holder}amplitudes")
        design = Design.at(in_space(self.positions), weights / np.abs(weights).max(), element)
        check_extent(design)
        design.array.check_elements()
        return design


_WEIGHTS_AND_ELEMENT = TypeAdapter(tuple[Weights, Element])


@lru_cache(maxsize=8)
def _beam_of(given: bytes) -> FoundBeam:
    """The beam of weights and an element, given as JSON. It is remembered, since most controls change neither."""
    weights, element = _WEIGHTS_AND_ELEMENT.validate_json(given)
    return find_beam(weights.design(element))


@dataclass(frozen=True)
class ExploredDesigns:
    """The designs that an Explore set-up stands for, and their beam."""

    beam: Beam
    #: The weights before the hardware alters them, and after. They are one object if it alters nothing.
    ideal: Design
    built: Design
    #: What the built design should be compared with. The name is empty if there is nothing to compare it with.
    reference: Design
    reference_name: str


class Exploration(Model):
    """The Explore page's set-up."""

    array: Array = choice(Array, Linear(), "Array")
    #: Given weights take the place of the array's positions, the taper and the steering.
    weights: Weights | None = None
    method: Method = choice(Method, ByTaper(), "Method")
    taper: Taper = choice(Taper, Uniform(), "Taper")
    beam: Pointing = Pointing()
    hardware: Hardware = Hardware()
    #: Directions whose level is reported.
    nulls: Nulls = []
    zeros: Zeros = Zeros()
    #: For the page only. Every angle in a set-up is from broadside, whatever this says.
    angles_from: Literal["broadside", "axis"] = param(
        "broadside",
        "Angles from",
        "From the axis, as Balanis measures them, broadside is 90° and the +x end is 0°.",
        expert=True,
        options={"broadside": "Broadside", "axis": "The array's axis"},
    )

    @property
    def active_method(self) -> Method | None:
        """The method that makes the weights, or None if they are given.

        Only a line has a choice, but a link may hold a method that its array cannot use.
        """
        if self.weights:
            return None
        return self.method if self.array.is_one_row else ByTaper()

    @property
    def phased_to(self) -> float | None:
        """The u at which the phase step puts the beam, or None if no phase step steers it. Beyond ±1 is out of view."""
        is_phased = self.beam.steer_by == "phase" and not self.beam.hansen_woodyard
        if is_phased and isinstance(self.active_method, ByTaper) and isinstance(self.array, Linear):
            return beam_sine(self.beam.phase_step_deg, self.array.spacing)
        return None

    def found(self) -> FoundBeam | None:
        """The beam of the given weights with the chosen element, or None if the set-up itself says where it is."""
        if not (self.weights and self.beam.find):
            return None
        found = _beam_of(_WEIGHTS_AND_ELEMENT.dump_json((self.weights, self.array.element)))
        if not self.zeros.placed:
            return found
        # The zeros are those of the line as it is shown.
        given = self.weights.design(self.array.element)
        return find_beam(replace(given, weights=self.zeros.moved(turned(given, found.axes)).weights))

    def aimed(self) -> Beam:
        """The beam that the set-up forms, and the cut in which it is read. Choices that clash raise InputError."""
        pointing = self.beam
        # Given weights bring their own layout, so the kind of array says nothing of how their elements may face.
        rules = [rule for rule in EXPLORATION_RULES if not (self.weights and rule is OUTWARD)]
        refuse_what_does_not_apply(rules, array=self.array, beam=pointing)
        if found := self.found():
            return replace(found.beam, whole_sky=not (found.beam.cut.closed or self.ideal().array.is_collinear))
        if isinstance(self.active_method, Shaping | Mvdr):
            kind = "sum" if isinstance(self.active_method, Mvdr) else "shaped"
            return pointing.model_copy(update={"pattern": kind}).beam_in(line_cut(self.array.element), "beam")
        if pointing.pattern == "shaped" and not (self.weights and self.ideal().array.lies_along_x):
            message = Text(
                "{beam.pattern} {beam.pattern=shaped} is for reading given weights on a line; to make a shape, set "
                "{method.name}."
            )
            raise InputError(message, code="does_not_apply", path="beam.pattern")
        if pointing.hansen_woodyard and not self.weights:
            return Beam(line_cut(self.array.element), 90 if pointing.end_fire == "positive" else -90)
        if isinstance(self.taper, Bayliss) and not self.weights:
            pointing = pointing.model_copy(update={"pattern": "difference"})
        if (sine := self.phased_to) is not None:
            if abs(sine) >= 1 and pointing.pattern == "difference":
                message = Text(
                    "{beam.phase_step_deg} leaves no room in view for a difference pattern's two lobes; reduce it."
                )
                raise InputError(message, code="out_of_range", path="beam.phase_step_deg")
            pointing = pointing.model_copy(update={"steer_deg": Elevation().angle_deg(sine)})
        beam = pointing.beam_in(self._cut(), "beam")
        by_default = not self.weights and Goal().suited_to(self.array).coverage == "hemisphere"
        whole_sky = pointing.plane == "sky" if pointing.plane else by_default
        return replace(beam, whole_sky=whole_sky and not isinstance(beam.cut, Horizontal))

    def _cut(self) -> Cut:
        """The cut that the beam is steered and read in."""
        plane = self.beam.plane
        if radiates_sideways(self.array.element):
            array = self.weights.design(self.array.element).array if self.weights else self.array.build()
            # A line's form has no choice of plane.
            if (cut := sideways_cut(array)) and (plane is None or array.lies_along_x):
                return cut
        return Circle() if plane == "azimuth" else Elevation(self.beam.phi_deg)

    def rejected_arcs(self, beam: Beam) -> list[Arc]:
        """The directions that the user wants rejected: the set-up's nulls, and then the method's interferers."""
        interferers = self.active_method.interferers if isinstance(self.active_method, Mvdr) else []
        towards_interferers = [arc_of(beam.cut, source.angle_deg, 0) for source in interferers]
        return [null.arc(beam.cut) for null in self.nulls] + towards_interferers

    def ideal(self) -> Design:
        """The design before the hardware alters it. Given weights are turned to the axes of a beam that is found."""
        if self.weights:
            given, found = self.weights.design(self.array.element), self.found()
            return self.zeros.moved(turned(given, found.axes if found else None))
        beam, array = self.aimed(), self.array.build()
        # A phase step may send the beam anywhere, even out of view.
        if self.phased_to is None:
            check_element(array, beam)
        if isinstance(self.active_method, Mvdr):
            return self.active_method.design(array, beam.direction)
        if isinstance(self.active_method, Shaping) and beam.shape:
            return self.active_method.design(array, beam.shape)
        taper = self.taper.over(array, self.array.aperture_outline(), beam.split_deg)
        weights = taper * beam.signs(array) * self._steering(array, beam)
        if self.beam.hansen_woodyard:
            lag = np.copysign(_HANSEN_WOODYARD, beam.angle_deg)
            weights = weights * phasors(-lag / (2 * np.pi) * np.arange(len(weights)) / len(weights))
        if not weights.any():
            message = Text(
                "No element radiates in this set-up; add elements with {}, or change the plane.",
                FieldName(self.array.size_path),
            )
            raise InputError(message, code="no_beam", path=self.array.size_path)
        return Design(array, weights)

    def _steering(self, array: AntennaArray, beam: Beam) -> Complexes:
        if self.phased_to is None:
            return array.steering(beam.direction)
        return progressive(len(array), self.beam.phase_step_deg)

    def designs(self) -> ExploredDesigns:
        """The design as it is meant and as it is built, with the one that it should be compared with."""
        beam, ideal = self.aimed(), self.ideal()
        if self.hardware.alters_weights:
            return ExploredDesigns(beam, ideal, self.hardware.realise(ideal), ideal, "Ideal")
        return ExploredDesigns(beam, ideal, ideal, *self._plain(ideal, beam))

    def _plain(self, ideal: Design, beam: Beam) -> tuple[Design, str]:
        """The simplest design with the same beam, and its name."""
        # A uniform beam says nothing about a shaped one.
        if beam.shape:
            return ideal, ""
        if isinstance(self.active_method, Mvdr):
            return unadapted(ideal.array, beam.direction), "Unadapted"
        # Given weights may stand off centre, and a difference pattern's halves lie round the array's middle.
        halves = beam.signs(AntennaArray.centred(ideal.array.positions, ideal.array.element))
        return Design(ideal.array, halves * self._steering(ideal.array, beam)), "Uniform"
