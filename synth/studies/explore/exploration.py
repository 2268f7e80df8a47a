"""A design made by hand, from a classical taper, a textbook method or given weights, with no optimiser."""

from dataclasses import replace
from typing import Annotated, Literal, NotRequired

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from synth.analysis import check_extent
from synth.arrays.design import Design, Excitation, weights_from
from synth.arrays.elements.patterns import Element
from synth.arrays.geometry.base import MAX_ELEMENTS, Linear
from synth.arrays.geometry.kinds import Array
from synth.arrays.hardware import Hardware
from synth.arrays.response import AntennaArray, in_space, phasors
from synth.arrays.tapers.classical import Bayliss, Taper, Uniform
from synth.metrics.curve import Curve
from synth.metrics.cuts import Beam, Circle, Elevation
from synth.metrics.pattern import Pattern
from synth.problems.checks import check_element
from synth.problems.goal import Goal, Nulls
from synth.problems.region.sky_repeats import reciprocal_lattice
from synth.problems.rules import refuse_what_does_not_apply
from synth.schema.errors import InputError
from synth.schema.params import Model, Param, choice, param
from synth.schema.types import Complexes
from synth.studies.explore import methods as textbook
from synth.studies.explore.pointing import EXPLORATION_RULES, Pointing
from synth.textbook.adaptive import Mvdr
from synth.textbook.phasing import beam_sine, progressive
from synth.textbook.shaping import Shaping, WoodwardLawson
from synth.web.messages.coupling import CouplingView, coupling_view
from synth.web.messages.views import Aim, DesignView, aim, design_view, sketch_of

_Number = Annotated[float, Field(ge=-1e9, le=1e9)]
_Numbers = Annotated[list[_Number], Field(min_length=1, max_length=MAX_ELEMENTS)]
#: Hansen and Woodyard's extra phase lag along the whole line, in radians.
_HANSEN_WOODYARD = 2.92
_FEWEST_BAND_ANGLES, _MOST_BAND_ANGLES = 361, 4001
#: Random errors fill the nulls, so the band needs their places only to a few thousandths of a lobe.
_BAND_SEARCH_ROUNDS = 3
#: The grating-lobe diagram reaches this many times as far from the beam as a goal looks for repeats.
_DIAGRAM_REACH = 1.5


class ErrorBand(TypedDict):
    """The 5th and 95th percentile of the level at each angle, in dB, over many random builds."""

    angles: list[float]
    low: list[float]
    high: list[float]


class ExplorationView(TypedDict):
    beam: Aim
    #: The design as built, and what it should be compared with.
    shot: DesignView
    reference: DesignView
    reference_name: str
    #: The weights before the hardware alters them.
    ideal: Excitation
    band: ErrorBand | None
    #: The steps in (u, v) from the beam to its grating lobes, in view or not, if the elements lie on a lattice.
    periods: NotRequired[list[list[float]]]
    #: The u at which a progressive phase puts the beam. Beyond ±1 it is out of view.
    phased_to: NotRequired[float]
    samples: NotRequired[textbook.SamplesView]
    adaptation: NotRequired[textbook.AdaptationView]
    zeros: NotRequired[textbook.ZerosView]
    coupling: NotRequired[CouplingView | None]


class Weights(Model):
    label: Annotated[str, Field(max_length=120)] = ""
    positions: Annotated[
        list[Annotated[list[_Number], Field(min_length=2, max_length=3)]],
        Field(max_length=MAX_ELEMENTS),
        Param("Position", "Each element's x and y, and its z if it has one, in wavelengths."),
    ]
    amplitudes: Annotated[_Numbers, Param("Amplitude", "Each element's, on any linear scale.")]
    phases_deg: Annotated[_Numbers, Param("Phase", "Each element's, in degrees.")]

    def design(self, element: Element, holder: str = "weights.") -> Design:
        """``holder`` is what the paths of these fields start with, for a refusal to name."""
        if not len(self.positions) == len(self.amplitudes) == len(self.phases_deg):
            message = "Every element needs one position, one amplitude and one phase."
            raise InputError(message, code="wrong_length", path=f"{holder}amplitudes")
        weights = weights_from(self.amplitudes, self.phases_deg)
        if np.abs(weights).max() < 1e-100:
            message = "All the amplitudes are 0, so there is no pattern; switch at least one element on."
            raise InputError(message, code="no_beam", path=f"{holder}amplitudes")
        design = Design.at(in_space(self.positions), weights / np.abs(weights).max(), element)
        check_extent(design)
        return design


class Exploration(Model):
    array: Array = choice(Array, Linear(n=16), "Array")
    #: Given weights take the place of the array's positions, the taper and the steering.
    weights: Weights | None = None
    method: textbook.Method = choice(textbook.Method, textbook.ByTaper(), "Method")
    taper: Taper = choice(Taper, Uniform(), "Taper")
    beam: Pointing = Pointing()
    hardware: Hardware = Hardware()
    #: Directions whose level is reported.
    nulls: Nulls = []
    zeros: textbook.Zeros = textbook.Zeros()
    #: For the page only. Every angle in a set-up is from broadside, whatever this says.
    angles_from: Literal["broadside", "axis"] = param(
        "broadside",
        "Angles from",
        "From the axis, as Balanis measures them, broadside is 90° and the +x end is 0°.",
        expert=True,
        options={"broadside": "Broadside", "axis": "The array's axis"},
    )

    @property
    def _method(self) -> textbook.Method | None:
        """None for given weights. A link may hold a method that its array cannot use."""
        if self.weights:
            return None
        return self.method if self.array.is_one_row else textbook.ByTaper()

    @property
    def _phased_to(self) -> float | None:
        is_phased = self.beam.steer_by == "phase" and not self.beam.hansen_woodyard
        if is_phased and isinstance(self._method, textbook.ByTaper) and isinstance(self.array, Linear):
            return beam_sine(self.beam.phase_step_deg, self.array.spacing)
        return None

    def aimed(self) -> Beam:
        pointing = self.beam
        refuse_what_does_not_apply(EXPLORATION_RULES, array=self.array, beam=pointing)
        if isinstance(self._method, Shaping | Mvdr):
            kind = "sum" if isinstance(self._method, Mvdr) else "shaped"
            return pointing.model_copy(update={"pattern": kind}).beam_in(Elevation(), "beam")
        if pointing.pattern == "shaped" and not (self.weights and self.ideal().array.lies_along_x):
            message = "beam.pattern 'shaped' is for reading given weights on a line; to make a shape, set method.name."
            raise InputError(message, code="does_not_apply", path="beam.pattern")
        if pointing.hansen_woodyard and not self.weights:
            return Beam(angle_deg=90 if pointing.end_fire == "positive" else -90)
        if isinstance(self.taper, Bayliss) and not self.weights:
            pointing = pointing.model_copy(update={"pattern": "difference"})
        if (sine := self._phased_to) is not None:
            if abs(sine) >= 1 and pointing.pattern == "difference":
                message = "beam.phase_step_deg leaves no room in view for a difference pattern's two lobes; reduce it."
                raise InputError(message, code="out_of_range", path="beam.phase_step_deg")
            pointing = pointing.model_copy(update={"steer_deg": Elevation().angle_deg(sine)})
        beam = pointing.beam_in(Circle() if pointing.plane == "azimuth" else Elevation(pointing.phi_deg), "beam")
        by_default = not self.weights and Goal().suited_to(self.array).coverage == "hemisphere"
        return replace(beam, whole_sky=pointing.plane == "sky" if pointing.plane else by_default)

    def ideal(self) -> Design:
        if self.weights:
            return self.zeros.moved(self.weights.design(self.array.element))
        beam, array = self.aimed(), self.array.build()
        # A phase step may send the beam anywhere, even out of view.
        if self._phased_to is None:
            check_element(array, beam)
        if isinstance(self._method, Mvdr):
            return self._method.design(array, beam.direction)
        if isinstance(self._method, Shaping) and beam.shape:
            return self._method.design(array, beam.shape)
        taper = self.taper.over(array, self.array.aperture_outline(), beam.split_deg)
        weights = taper * beam.signs(array) * self._steering(array, beam)
        if self.beam.hansen_woodyard:
            lag = np.copysign(_HANSEN_WOODYARD, beam.angle_deg)
            weights = weights * phasors(-lag / (2 * np.pi) * np.arange(len(weights)) / len(weights))
        if not weights.any():
            message = (
                f"No element radiates in this set-up; add elements with {self.array.size_path}, or change the plane."
            )
            raise InputError(message, code="no_beam", path=self.array.size_path)
        return Design(array, weights)

    def _steering(self, array: AntennaArray, beam: Beam) -> Complexes:
        if self._phased_to is None:
            return array.steering(beam.direction)
        return progressive(len(array), self.beam.phase_step_deg)

    def _plain(self, ideal: Design, beam: Beam) -> tuple[Design, str]:
        """What the design is compared with, and its name. A uniform beam says nothing about a shaped one."""
        if beam.shape:
            return ideal, ""
        if isinstance(self._method, Mvdr):
            return Mvdr(interferers=[]).design(ideal.array, beam.direction), "Unadapted"
        # Given weights may stand off centre, and a difference pattern's halves lie round the array's middle.
        halves = beam.signs(AntennaArray.centred(ideal.array.positions, ideal.array.element))
        return Design(ideal.array, halves * self._steering(ideal.array, beam)), "Uniform"

    def view(self, *, thorough: bool, sketch: bool = False) -> ExplorationView:
        """Only a ``thorough`` view searches the sky, and a ``sketch`` has no figures at all."""
        beam, ideal = self.aimed(), self.ideal()
        arcs = [null.arc(beam.cut) for null in self.nulls]

        def pictured(pattern: Pattern, all_planes: bool) -> DesignView:
            return sketch_of(pattern) if sketch else design_view(pattern, pattern.metrics(arcs, all_planes=all_planes))

        if self.hardware.alters_weights:
            built, reference, name = self.hardware.realise(ideal), ideal, "Ideal"
        else:
            built, (reference, name) = ideal, self._plain(ideal, beam)
        pattern = Pattern(built, beam)
        found = pictured(pattern, thorough)
        is_reference = np.array_equal(built.weights, reference.weights)
        has_band = self.hardware.is_random and pattern.peak_power and not sketch
        view: ExplorationView = {
            "beam": aim(beam, self.array, ideal.array),
            "shot": found,
            "reference": found if is_reference else pictured(Pattern(reference, beam), thorough and beam.whole_sky),
            "reference_name": name,
            "ideal": ideal.as_json(),
            "band": self._band(pattern) if has_band else None,
            "periods": _periods(ideal.array),
            "coupling": coupling_view(ideal, beam, self.hardware.realise) if ideal.array.is_coupled else None,
        }
        if (sine := self._phased_to) is not None:
            view["phased_to"] = sine
        if isinstance(self._method, WoodwardLawson):
            view["samples"] = textbook.samples_view(self._method, pattern if built is ideal else Pattern(ideal, beam))
        if isinstance(self._method, Mvdr):
            view["adaptation"] = textbook.adaptation_view(self._method, pattern, self._plain(ideal, beam)[0])
        if self.zeros.shown:
            view["zeros"] = self.zeros.view(ideal, built, is_given=bool(self.weights))
        return view

    def _band(self, pattern: Pattern) -> ErrorBand:
        cut = pattern.beam.cut
        turns = Curve(pattern.design, cut).turning_points(_BAND_SEARCH_ROUNDS)
        # An odd stride still takes peaks and minima by turns.
        turns = turns[:: (len(turns) // _MOST_BAND_ANGLES + 1) | 1]
        count = max(min(2 * len(turns), _MOST_BAND_ANGLES - len(turns)), _FEWEST_BAND_ANGLES)
        first, last = (0, 2 * np.pi) if cut.closed else (-1, 1)
        t = np.union1d(np.linspace(first, last, count), turns)
        low, high = self.hardware.error_band(pattern.design, cut.directions(t), pattern.peak_power).round(2).tolist()
        return {"angles": np.degrees(t if cut.closed else np.arcsin(t)).round(5).tolist(), "low": low, "high": high}


def _periods(array: AntennaArray) -> list[list[float]]:
    """A larger copy of a lattice has the same repeats nearer in, which brings more of them into reach."""
    steps = reciprocal_lattice(AntennaArray(array.positions * _DIAGRAM_REACH)) * _DIAGRAM_REACH
    periods: list[list[float]] = steps.round(6).tolist()
    return periods
