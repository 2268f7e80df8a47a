"""What a browser needs in order to draw: it computes the curves from the weights, but never a figure."""

import numpy as np

from synth.arrays.cuts import Beam
from synth.arrays.metrics import Metrics, Pattern
from synth.problems.problem import Problem
from synth.solvers.convex import why_no_optimum
from synth.spec import Spec
from synth.types import Json

#: Enough for a null of -180 dB to be drawn below -150.
_DIGITS = 9


def shot(pattern: Pattern, metrics: Metrics) -> Json:
    """One design with its figures. ``peak`` is the amplitude that 0 dB stands for."""
    design = pattern.design
    return {
        **design.as_json(_DIGITS),
        "element": design.element.model_dump(),
        "peak": float(np.sqrt(pattern.peak_power) / (np.abs(design.weights).max() or 1)),
        "metrics": metrics.to_dict(),
    }


def aim(beam: Beam) -> Json:
    return {
        "azimuth": beam.cut.closed,
        "phi_deg": beam.cut.phi_deg,
        "angle_deg": beam.angle_deg,
        "difference": beam.difference,
    }


def scene(spec: Spec, problem: Problem, *, thorough: bool) -> Json:
    """All that stays the same during a run."""
    metrics = problem.reference_metrics if thorough else problem.metrics(problem.reference, thorough=False)
    return {
        "spec": spec.model_dump(mode="json"),
        "beam": aim(problem.beam),
        "reference": shot(problem.reference, metrics),
        "no_optimum": why_no_optimum(problem),
    }
