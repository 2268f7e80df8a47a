"""What a run gives back."""

import math
from typing import Literal

from synth.arrays.metrics import Metrics, Pattern
from synth.params import Record
from synth.problems.problem import Problem
from synth.problems.verdict import missed_goals, summary
from synth.spec import Spec
from synth.types import Json


class Result(Record):
    """Positions, amplitudes and phases alone reproduce the pattern."""

    version: Literal[1] = 1
    spec: Spec
    positions: list[list[float]]
    amplitudes: list[float]
    phases_deg: list[float]
    evaluations: int
    seconds: float
    cost: float | None
    #: [evaluations, best cost] pairs.
    history: list[list[int | float]]
    #: [evaluations, the population's median cost] pairs.
    median_history: list[list[int | float]] = []
    metrics: Metrics
    #: The same figures for the array before synthesis.
    reference_metrics: Metrics = Metrics()
    ended_by: Literal["budget", "target", "solver", "stop"] = "budget"
    optimal: bool = False
    missed: list[str] = []
    summary: str = ""
    notes: list[str] = []
    #: What the control's own parameters came to, such as the method of moments' h.
    settings: dict[str, float] = {}


def judge(problem: Problem, pattern: Pattern) -> Json:
    """The fields of a result that follow from its design alone."""
    metrics, cost = problem.metrics(pattern), problem.exact_cost(pattern)
    missed = missed_goals(problem.goal, metrics, problem.array.element.kind == "isotropic")
    return {
        **pattern.design.as_json(),
        "cost": cost if math.isfinite(cost) else None,
        "metrics": metrics,
        "reference_metrics": problem.reference_metrics,
        "missed": missed,
        "summary": summary(metrics, problem.reference_metrics, missed),
        "notes": problem.notes(),
    }
