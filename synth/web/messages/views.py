"""What a browser needs in order to draw: it computes the curves from the weights, and is sent the figures."""

from typing import Annotated, NotRequired, TypeAlias

import numpy as np
from typing_extensions import TypedDict

from synth.arrays.design import Design
from synth.arrays.elements.patterns import Element, Table
from synth.arrays.geometry.base import Geometry
from synth.arrays.response import AntennaArray
from synth.arrays.turned import Turned
from synth.dumps import DumpOf, MetricsDump, NoticeDump, SpecDump
from synth.metrics.cuts import Beam, Horizontal
from synth.metrics.figures_of_merit import Metrics
from synth.metrics.pattern import Pattern
from synth.metrics.shapes import Shape
from synth.problems.problem import Problem
from synth.schema.text import worded_for
from synth.schema.types import Json
from synth.solvers.lower_bound import LowerBound, why_no_lower_bound
from synth.spec import Spec
from synth.web.messages.labels import on_a_page

#: Enough for a null of -180 dB to be drawn below -150.
_DIGITS = 9


class Currents(TypedDict):
    """The currents in coupled dipoles, one for each element."""

    amplitudes: list[float]
    phases_deg: list[float]


class _Weighted(TypedDict):
    amplitudes: list[float]
    phases_deg: list[float]
    #: With coupling the weights are source voltages, and these, on the same scale, are what radiates.
    currents: NotRequired[Currents]
    #: The amplitude that 0 dB stands for.
    peak: float
    metrics: MetricsDump


class DesignView(_Weighted):
    """One design with its figures."""

    positions: list[list[float]]
    element: Annotated[Json, DumpOf(Element | Turned)]


class FrameDesignView(_Weighted):
    """A design's view within a run. What it leaves out is the same as in the problem's reference design."""

    positions: NotRequired[list[list[float]]]
    element: NotRequired[Annotated[Json, DumpOf(Element | Turned)]]


class Aim(TypedDict):
    """Where the beam points: at ``angle_deg`` in the plane ``phi_deg``, or in the array's own plane if ``azimuth``."""

    azimuth: bool
    phi_deg: float
    angle_deg: float
    difference: bool
    #: 90 if the plane lies flat, beside a row of upright dipoles that runs along ``phi_deg``.
    tilt_deg: NotRequired[float]
    #: Whether the figures hold over the hemisphere, and not in the beam's cut alone.
    whole_sky: NotRequired[bool]
    #: Whether the u-v map is the main plot.
    mapped: NotRequired[bool]
    #: The shape of its top, if it has one. ``angle_deg`` is then the middle of that.
    shape: NotRequired[Annotated[Json, DumpOf(Shape)]]


class Discs(TypedDict):
    """Circles of one radius in (u, v)."""

    centres: list[list[float]]
    radius: float


class ProblemView(TypedDict):
    """All that stays the same during a run."""

    spec: SpecDump
    beam: Aim
    reference: DesignView
    #: The ranges of angle round grating lobes that the sidelobe region leaves out.
    left_out_deg: NotRequired[list[list[float]]]
    #: The same anywhere in the sky.
    left_out_discs: NotRequired[Discs]
    #: Why the optimum is unknown, as text and as a notice.
    no_optimum: str | None
    no_optimum_notice: NotRequired[NoticeDump | None]


class KnownBound(TypedDict):
    """The lowest cost that any design can have, in dB, with the view of the design that the solver found."""

    cost: float
    #: Whether the design has that cost. If not, the cost is only a bound.
    attained: bool
    shot: DesignView


class UnknownBound(TypedDict):
    """Why a problem has no lower bound. It is ``infeasible`` if no design can meet the goal."""

    cost: None
    reason: str
    notice: NotRequired[NoticeDump]
    infeasible: bool


LowerBoundView: TypeAlias = KnownBound | UnknownBound


def design_view(pattern: Pattern, metrics: Metrics) -> DesignView:
    """The view of a pattern's design, with the figures that were measured on it."""
    return unmeasured_view(pattern.design, pattern.peak_power, metrics.to_dict())


def unmeasured_view(design: Design, peak_power: float, metrics: MetricsDump) -> DesignView:
    """A design's view from a peak power and figures that the caller gives, which may be an earlier design's."""
    largest = np.abs(design.weights).max() or 1
    weights = design.as_json(_DIGITS)
    found: DesignView = {
        "positions": weights["positions"],
        "amplitudes": weights["amplitudes"],
        "phases_deg": weights["phases_deg"],
        "element": design.array.element.model_dump(),
        "peak": float(np.sqrt(peak_power) / largest),
        "metrics": metrics,
    }
    if design.array.is_coupled:
        currents = design.radiating.weights / largest
        found["currents"] = {
            "amplitudes": np.abs(currents).round(_DIGITS).tolist(),
            "phases_deg": np.angle(currents, deg=True).round(_DIGITS - 2).tolist(),
        }
    return found


def for_frame(full: DesignView, *, placed: bool) -> FrameDesignView:
    """The view without a table of gains, and without positions unless ``placed``.

    Positions are half of a frame's size, and a table of gains can be a thousand times a frame's.
    """
    brief: FrameDesignView = {
        "amplitudes": full["amplitudes"],
        "phases_deg": full["phases_deg"],
        "peak": full["peak"],
        "metrics": full["metrics"],
    }
    if "currents" in full:
        brief["currents"] = full["currents"]
    if placed:
        brief["positions"] = full["positions"]
    if full["element"]["kind"] != Table.tag():
        brief["element"] = full["element"]
    return brief


def sketch_of(pattern: Pattern) -> DesignView:
    """A view that is enough to draw the pattern, without any of the figures that take time."""
    return design_view(pattern, Metrics(elements_on=int(np.count_nonzero(pattern.design.weights))))


def aim(beam: Beam, geometry: Geometry, array: AntennaArray) -> Aim:
    """Where the beam points, and whether the page should show it on a u-v map."""
    # One cut shows all of a row's pattern, and a beam in the array's own plane would lie on the map's rim.
    suits_map = not (array.is_collinear or beam.cut.closed)
    found: Aim = {
        "azimuth": beam.cut.closed,
        "phi_deg": beam.cut.phi_deg,
        "angle_deg": beam.angle_deg,
        "difference": beam.difference,
        "whole_sky": beam.whole_sky,
        "mapped": suits_map and (beam.whole_sky or geometry.fills_area),
    }
    if isinstance(beam.cut, Horizontal):
        found["tilt_deg"] = 90
    if beam.shape:
        found["shape"] = beam.shape.model_dump()
    return found


def problem_view(spec: Spec, problem: Problem, *, thorough: bool, sketch: bool = False) -> ProblemView:
    """The view of a filled spec's problem, with its reference design.

    Only a ``thorough`` view has the reference's figures over all planes, and a ``sketch`` has no figures.
    """
    reference, no_optimum = problem.reference, worded_for(on_a_page, why_no_lower_bound(problem))
    grating, repeats = problem.context.region.grating, problem.context.region.repeats
    if sketch:
        before = sketch_of(reference.pattern)
    else:
        before = design_view(reference.pattern, reference.metrics if thorough else reference.quick_metrics)
    found: ProblemView = {
        "spec": spec.model_dump(mode="json"),
        "beam": aim(problem.beam, spec.array, problem.context.array),
        "reference": before,
        "left_out_deg": [[problem.beam.cut.angle_deg(end) for end in span] for span in grating.spans]
        if grating
        else [],
        "no_optimum": no_optimum.text if no_optimum else None,
        "no_optimum_notice": no_optimum.to_dict() if no_optimum else None,
    }
    if repeats:
        found["left_out_discs"] = {"centres": repeats.centres.tolist(), "radius": repeats.radius}
    return found


def lower_bound_view(problem: Problem, bound: LowerBound) -> LowerBoundView:
    """The bound with its design measured, or else the reason why there is none."""
    if reason := worded_for(on_a_page, bound.reason):
        return {
            "cost": None,
            "reason": reason.text,
            "notice": reason.to_dict(),
            "infeasible": reason.code == "infeasible",
        }
    assert bound.design
    assert bound.cost is not None
    measured = problem.measure(bound.design)
    return {
        "cost": bound.cost,
        "attained": bound.attained,
        "shot": design_view(measured.pattern, measured.quick_metrics),
    }


def optimum_of(bound: LowerBoundView | None) -> float | None:
    """The lower bound's cost in dB if a design attains it, and otherwise None."""
    return bound["cost"] if bound and bound.get("attained") else None
