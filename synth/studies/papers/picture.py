"""The picture that stands for a paper: the pattern of its main case, beside one other curve."""

import numpy as np
from typing_extensions import TypedDict

from synth.arrays.design import Design
from synth.metrics.cuts import Elevation
from synth.metrics.pattern import Pattern
from synth.runner import Run
from synth.spec import Spec, load_spec
from synth.studies.papers.cases import CASES, PAPERS
from synth.studies.papers.printed import judge_printed

#: Every stated null lies on one of these, so a curve shows its true depth.
_ANGLES_DEG = np.linspace(-90, 90, 721)


class PaperCurve(TypedDict):
    """A named pattern, as levels in dB at even steps from -90 to 90 degrees."""

    name: str
    levels: list[float]


class PaperPicture(TypedDict):
    """A case's design, with either the array before synthesis or the design's own worst plane."""

    case: str
    design: PaperCurve
    #: The figure that the claim is about: the design's sidelobe level, or else its worst null.
    level_db: float | None
    before: PaperCurve | None
    worst_plane: PaperCurve | None


def picture_of(number: int) -> PaperPicture:
    """The picture of a paper's main case. Where no weights are printed it is run here, in a fraction of a second."""
    case = next(each for each in CASES if (each.paper, each.case) == (number, PAPERS[number].main_case))
    spec = load_spec(case.specs()["ours"])
    judged = judge_printed(case)
    pattern = judged.printed.pattern if judged else _run(spec)
    metrics = pattern.metrics(spec.goal.null_arcs())
    plane = metrics.worst_plane_deg
    return {
        "case": case.case,
        "design": {"name": "Printed weights" if judged else "Our run", "levels": levels_of(pattern)},
        "level_db": max(metrics.null_depths_db, default=metrics.sll_db),
        "before": _before(spec) if plane is None else None,
        "worst_plane": None if plane is None else {"name": "Worst plane", "levels": levels_of(pattern, plane)},
    }


def levels_of(pattern: Pattern, phi_deg: float | None = None) -> list[float]:
    """Levels in dB at even steps from -90 to 90 degrees, in the plane phi or else in the beam's own cut."""
    trace = pattern.trace if phi_deg is None else pattern.trace_in(Elevation(phi_deg))
    return [round(level, 2) for level in pattern.levels_db(trace.power_at(np.sin(np.radians(_ANGLES_DEG)))).tolist()]


def _run(spec: Spec) -> Pattern:
    run = Run(spec, spec.problem())
    run.finish()
    result = run.result()
    return Pattern(Design.at(np.array(result.positions), result.weights), spec.goal.beam())


def _before(spec: Spec) -> PaperCurve:
    design = spec.control.encoding(spec.array, spec.goal).reference()
    is_uniform = np.allclose(np.abs(design.weights), np.abs(design.weights[0]))
    name = "Equal amplitudes" if is_uniform else "Taper alone"
    return {"name": name, "levels": levels_of(Pattern(design, spec.goal.beam()))}
