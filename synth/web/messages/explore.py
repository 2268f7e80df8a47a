"""What the Explore page is sent: a design, its reference, and whatever its method or hardware adds to the plots."""

from typing import NotRequired

import numpy as np
from typing_extensions import TypedDict

from synth.arrays.design import Design, Excitation
from synth.arrays.hardware import Hardware
from synth.metrics.cuts import Beam
from synth.metrics.figures_of_merit import Metrics
from synth.metrics.given.beam import own_peak, turning_note
from synth.metrics.pattern import Pattern
from synth.schema.types import Complexes, Floats
from synth.studies.explore.exploration import Exploration
from synth.studies.explore.impedance_scan import impedance_scan
from synth.studies.explore.methods import Adaptation, VisibleSamples, adaptation, visible_samples
from synth.studies.explore.null_filling import shallowest_null_db
from synth.studies.explore.overlays import LevelSpread, grating_lobe_steps, level_spread
from synth.studies.explore.zeros import FoundZeros
from synth.textbook.adaptive import Mvdr
from synth.textbook.shaping import WoodwardLawson
from synth.web.messages.views import Aim, DesignView, aim, design_view, sketch_of


class CouplingView(TypedDict):
    """What mutual coupling does to a design: its pattern without it, and the impedances that its sources see."""

    #: The same weights on dipoles that do not couple, measured as the design itself is.
    without: DesignView
    #: The highest level in the directions of the nulls, in dB, without coupling and with it. The nulls are the user's
    #: nulls and interferers, or else the uncoupled pattern's own. None if there are none, and in a sketch.
    shallowest_null_db: list[float] | None
    #: The resistance and the reactance of one dipole alone, in ohms.
    alone: list[float]
    #: Where the beam is steered to in its cut. ``present`` is the index of the design's own angle.
    scan_deg: list[float]
    present: int
    #: Active impedances in ohms, with a row for each element and a column for each angle. None if the source is off.
    resistance: list[list[float | None]]
    reactance: list[list[float | None]]


class SamplesView(TypedDict):
    """Woodward and Lawson's samples that are in view. A sample of 0 has no level."""

    angles: list[float]
    levels: list[float | None]


class AdaptationView(TypedDict):
    """What adaptive weights achieve, all in dB."""

    #: The array gain in signal to interference and noise, as built and with the weights for noise alone.
    gain_db: float
    unadapted_gain_db: float
    #: The pattern's level towards the signal, and towards each interferer.
    signal_db: float
    levels_db: list[float]


class ZerosView(TypedDict):
    """Schelkunoff's zeros of a line whose elements are ``spacing`` wavelengths apart."""

    spacing: float
    #: Each as its real and imaginary parts. A repeated zero stands once for each time.
    zeros: list[list[float]]
    #: Those of the design as built, if the hardware alters it.
    built: list[list[float]]
    #: What keeps them from being drawn, or from being trusted.
    note: str


class ErrorBand(TypedDict):
    """The 5th and 95th percentile of the level at each angle, in dB, over many random builds."""

    angles: list[float]
    low: list[float]
    high: list[float]


class TurningView(TypedDict):
    """How given weights were turned, together with their elements, to bring their beam to the front."""

    #: The x, y and z of the plots, one a row, in the user's own coordinates.
    axes: list[list[float]]
    #: The peak's theta and phi in the user's own axes, in degrees. None if there is no peak, and in a sketch.
    peak_deg: list[float] | None
    note: str


class ExplorationView(TypedDict):
    """All that Explore draws of one set-up."""

    beam: Aim
    #: The design as built, and what it should be compared with.
    shot: DesignView
    reference: DesignView
    reference_name: str
    #: The weights before the hardware alters them, at the user's own positions even if the designs are turned.
    ideal: Excitation
    turning: NotRequired[TurningView]
    band: ErrorBand | None
    #: The steps in (u, v) from the beam to its grating lobes, in view or not, if the elements lie on a lattice.
    periods: NotRequired[list[list[float]]]
    #: The u at which a progressive phase puts the beam. Beyond ±1 it is out of view.
    phased_to: NotRequired[float]
    samples: NotRequired[SamplesView]
    adaptation: NotRequired[AdaptationView]
    zeros: NotRequired[ZerosView]
    coupling: NotRequired[CouplingView | None]


def exploration_view(setup: Exploration, *, thorough: bool, sketch: bool = False) -> ExplorationView:
    """What the page draws of a set-up. Only a ``thorough`` view searches the sky, and a ``sketch`` has no figures."""
    designs, method, hardware = setup.designs(), setup.active_method, setup.hardware
    beam, ideal, built = designs.beam, designs.ideal, designs.built
    arcs = [null.arc(beam.cut) for null in setup.nulls]

    def view_of(pattern: Pattern, all_planes: bool) -> DesignView:
        return sketch_of(pattern) if sketch else design_view(pattern, pattern.metrics(arcs, all_planes=all_planes))

    pattern = Pattern(built, beam)
    built_view = reference_view = view_of(pattern, thorough)
    if not np.array_equal(built.weights, designs.reference.weights):
        reference_view = view_of(Pattern(designs.reference, beam), thorough and beam.whole_sky)
    has_band = hardware.is_random and pattern.peak_power and not sketch
    coupling = None
    if ideal.array.is_coupled:
        uncoupled = Pattern(Design(ideal.array.uncoupled, built.weights), beam)
        shallowest = None if sketch else shallowest_null_db(uncoupled, pattern, setup.rejected_arcs(beam))
        coupling = _coupling_view(ideal, beam, hardware, view_of(uncoupled, thorough and beam.whole_sky), shallowest)
    view: ExplorationView = {
        "beam": aim(beam, setup.array, ideal.array),
        "shot": built_view,
        "reference": reference_view,
        "reference_name": designs.reference_name,
        "ideal": ideal.as_json(),
        "band": _band_view(level_spread(pattern, hardware)) if has_band else None,
        "periods": grating_lobe_steps(ideal.array).round(6).tolist(),
        "coupling": coupling,
    }
    if setup.weights and (found := setup.found()) and found.axes is not None:
        peak = own_peak(Metrics.model_validate(built_view["metrics"]), beam, found.axes)
        note = turning_note(found.axes, peak)
        view["turning"] = {"axes": found.axes.tolist(), "peak_deg": list(peak) if peak else None, "note": note}
        view["ideal"]["positions"] = setup.weights.positions
    if (sine := setup.phased_to) is not None:
        view["phased_to"] = sine
    if isinstance(method, WoodwardLawson):
        view["samples"] = _samples_view(visible_samples(method, pattern if built is ideal else Pattern(ideal, beam)))
    if isinstance(method, Mvdr):
        view["adaptation"] = _adaptation_view(adaptation(method, pattern))
    if setup.zeros.shown:
        view["zeros"] = _zeros_view(setup.zeros.found_in(ideal, built, is_given=bool(setup.weights)))
    return view


def _band_view(spread: LevelSpread) -> ErrorBand:
    return {
        "angles": spread.angles_deg.round(5).tolist(),
        "low": spread.low_db.round(2).tolist(),
        "high": spread.high_db.round(2).tolist(),
    }


def _coupling_view(
    ideal: Design, beam: Beam, hardware: Hardware, without: DesignView, shallowest: list[float] | None
) -> CouplingView:
    scan, alone = impedance_scan(ideal, beam, hardware), ideal.array.impedances[0, 0]
    return {
        "without": without,
        "shallowest_null_db": shallowest,
        "alone": [round(float(alone.real), 2), round(float(alone.imag), 2)],
        "scan_deg": scan.angles_deg.tolist(),
        "present": scan.present,
        "resistance": _listed_ohms(scan.ohms.real),
        "reactance": _listed_ohms(scan.ohms.imag),
    }


def _listed_ohms(ohms: Floats) -> list[list[float | None]]:
    rows: list[list[float | None]] = np.where(np.isnan(ohms), np.array(None), ohms.round(2)).tolist()
    return rows


def _samples_view(samples: VisibleSamples) -> SamplesView:
    return {"angles": [round(angle, 6) for angle in samples.angles_deg], "levels": samples.levels_db}


def _adaptation_view(found: Adaptation) -> AdaptationView:
    return {
        "gain_db": found.gain_db,
        "unadapted_gain_db": found.unadapted_gain_db,
        "signal_db": found.signal_db,
        "levels_db": found.interferers_db,
    }


def _zeros_view(found: FoundZeros) -> ZerosView:
    return {"spacing": found.spacing, "zeros": _points(found.ideal), "built": _points(found.built), "note": found.note}


def _points(zeros: Complexes) -> list[list[float]]:
    points: list[list[float]] = np.column_stack([zeros.real, zeros.imag]).tolist()
    return points
