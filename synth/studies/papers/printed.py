"""Whether a case's printed weights give what its paper claims. The same rules judge every case."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from synth.arrays.design import Design
from synth.metrics.figures_of_merit import Metrics
from synth.metrics.pattern import Pattern
from synth.schema.validation import parse
from synth.spec import Spec
from synth.studies.papers.cases import CASES, Case, Claim, Rereading, overlaid

#: How far the printed weights may fall short of the claim. A null's depth is far more sensitive to rounding.
SLL_TOLERANCE_DB, NULL_TOLERANCE_DB = 1.0, 5.0
#: For a null with no claimed depth. It is the step of the patterns in the paper on nulls.
DIRECTION_TOLERANCE_DEG = 0.25

Verdict = Literal["yes", "likely_misprint", "no"]

_AS_PRINTED = Rereading(about="as printed")


@dataclass(frozen=True)
class Reading:
    """The figures of one way to read the weights, and how they stand to the claim."""

    pattern: Pattern
    metrics: Metrics
    nulls_deg: list[float]
    meets_claim: bool
    #: What the figures alone do not show.
    remark: str = ""


@dataclass(frozen=True)
class Judgement:
    """The verdict on a case's printed weights, with the reading as printed and any second one."""

    verdict: Verdict
    printed: Reading
    reread: Reading | None


def judge_printed(case: Case) -> Judgement | None:
    """Whether a case's printed weights give what its paper claims, or None if it prints none."""
    if not case.is_printed:
        return None
    printed = _read(case, _AS_PRINTED)
    if case.rereading is None:
        return Judgement("yes" if printed.meets_claim else "no", printed, None)
    reread = _read(case, case.rereading)
    if printed.meets_claim or (reread.meets_claim and not case.rereading.changes_a_number):
        return Judgement("yes", printed, reread)
    return Judgement("likely_misprint" if reread.meets_claim else "no", printed, reread)


def _read(case: Case, how: Rereading) -> Reading:
    spec = parse(Spec, overlaid(case.specs()["ours"], how.spec))
    pattern = Pattern(_design(case, how, spec), spec.goal.beam())
    metrics, nulls = pattern.metrics(spec.goal.null_arcs()), [null.angle_deg for null in spec.goal.nulls]
    if "sll_db" in case.claim:
        return Reading(pattern, metrics, nulls, *_sidelobes(pattern, metrics, case.claim))
    if "null_depth_db" in case.claim:
        is_deep = max(metrics.null_depths_db) <= case.claim["null_depth_db"] + NULL_TOLERANCE_DB
        return Reading(pattern, metrics, nulls, is_deep)
    return Reading(pattern, metrics, nulls, *_directions(pattern, nulls))


def _design(case: Case, how: Rereading, spec: Spec) -> Design:
    """Where only phases are printed, the amplitudes are those of the array before synthesis."""
    row = next(each for each in CASES if (each.paper, each.case) == (case.paper, how.weights_of or case.case))
    before = spec.control.filled(spec.array).encoding(spec.array, spec.goal).reference()
    amplitudes = np.array(row.amplitudes or np.abs(before.weights))
    phases = np.array(row.phases_rad or np.zeros_like(amplitudes))
    phases[[number - 1 for number in how.signs_changed]] *= -1
    weights = amplitudes * np.exp(1j * phases)
    return Design(before.array, np.concatenate([weights[::-1], weights]) if how.mirrored else weights)


def _sidelobes(pattern: Pattern, metrics: Metrics, claim: Claim) -> tuple[bool, str]:
    """Whether the sidelobes meet the claim, and a remark.

    A claim is about peaks, and a pattern that still rises at the edge of view has no peak there.
    """
    if pattern.lobe is None or metrics.sll_db is None:
        return False, ""
    margin = claim["sll_db"] - metrics.sll_db
    if margin >= -SLL_TOLERANCE_DB:
        return True, f"{margin:.1f} dB better than claimed" if margin > SLL_TOLERANCE_DB else ""
    trace = pattern.trace
    peaks = [t for t in trace.refine(trace.maxima) if abs(t) < trace.t[-2] and not pattern.lobe.holds(t)]
    highest = pattern.level_db(float(trace.power_at(np.array(peaks)).max(initial=0)))
    if highest > claim["sll_db"] + SLL_TOLERANCE_DB:
        return False, ""
    return True, f"that is a lobe's skirt at 90°; every sidelobe peak is at or below −{-highest:.2f} dB"


def _directions(pattern: Pattern, nulls_deg: list[float]) -> tuple[bool, str]:
    trace = pattern.trace
    power = trace.power
    minima = np.flatnonzero((power[1:-1] < power[:-2]) & (power[1:-1] <= power[2:])) + 1
    angles = np.array([trace.cut.angle_deg(t) for t in trace.refine(minima, -1.0)])
    furthest = max(float(np.abs(angles - null).min()) for null in nulls_deg)
    return furthest <= DIRECTION_TOLERANCE_DEG, f"its nulls lie up to {furthest:.2f}° from the stated directions"
