"""What a run gives back."""

import math
from typing import TYPE_CHECKING, Literal

import numpy as np
from typing_extensions import override

from synth.arrays.design import Design
from synth.display.designed import Designed
from synth.display.text import Brief, figures_table, problem_name
from synth.metrics.figures_of_merit import Metrics
from synth.metrics.pattern import Pattern
from synth.problems.context import Measurement
from synth.problems.problem import Problem
from synth.problems.verdict import summary
from synth.schema.errors import Notice
from synth.schema.text import Prose
from synth.schema.types import Json
from synth.spec import Spec, label_of

if TYPE_CHECKING:
    from synth.display.panels import Panels

#: Why a run ended. ``stop`` is by request, before any of the others, and ``returned`` is a user's own search's choice.
Ending = Literal["budget", "target", "solver", "stop", "returned"]


class Result(Designed):
    """One run's design, with its figures and its history. Positions, amplitudes and phases reproduce the pattern.

    Its plots are "pattern", "polar", "convergence", and "weights" for a line or "map" and "layout" for other arrays.

    >>> import synth
    >>> result = synth.run({"array": {"n": 8}, "evaluations": 500})
    >>> result.weights.shape, result["evaluations"]
    ((8,), 500)
    >>> figure = result.plot("pattern")
    """

    version: Literal[1] = 1
    #: The release that made it. Release 0.1.0 did not say.
    release: str | None = None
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
    ended_by: Ending = "budget"
    optimal: bool = False
    #: Whether a user's own search began without the narrower region that our algorithms start in.
    started_outside: bool = False
    missed: list[Prose] = []
    #: The same, each with a code and the path of the field that asked for it.
    misses: list[Notice] = []
    summary: Prose = ""
    notes: list[Prose] = []
    #: What the control's own parameters came to, such as the method of moments' h.
    settings: dict[str, float] = {}

    @override
    def _excitation(self) -> tuple[list[float], list[float]]:
        return self.amplitudes, self.phases_deg

    @override
    def _pattern(self) -> Pattern:
        design = Design.at(np.array(self.positions), self.weights, self.spec.array.element)
        return Pattern(design, self.spec.goal.beam())

    @override
    def _panels(self) -> "Panels":
        from synth.display.design_plots import DesignPlots
        from synth.display.search_plots import convergence

        algorithm, problem = self.spec.algorithm, self.spec.same_problem().filled(has_run=True).problem()
        plots = DesignPlots(self._pattern(), self.metrics, label_of(algorithm), f"algorithm-{algorithm.name}", problem)
        return plots.panels() | {
            "convergence": lambda: convergence(self.history, self.median_history, algorithm.name, self._unit)
        }

    @property
    def _unit(self) -> str:
        """What ``evaluations`` counts. A thinning's optimum comes from evaluating every design."""
        is_convex = self.spec.control.kind != "thinning" and (self.spec.algorithm.name == "optimum" or self.optimal)
        return "Solver rounds" if is_convex else "Evaluations"

    @override
    def _brief(self) -> Brief:
        effort = f"{self.evaluations:,} {self._unit.lower()}"
        seed = "" if self.spec.algorithm.name == "optimum" else f", seed {self.spec.seed}"
        title = f"{problem_name(self.spec)}. {label_of(self.spec.algorithm)}{seed}, {effort}"
        table = figures_table({"result": self.metrics, "before": self.reference_metrics})
        return Brief(title, table, [self.summary, *["This is the best possible."] * self.optimal, *self.notes])


def judge(problem: Problem, measured: Measurement) -> Json:
    """Return by name the fields of a result that follow from its design alone: weights, cost, figures and verdict."""
    cost, misses, before = problem.cost.exact(measured), problem.misses(measured), problem.reference.metrics
    missed = [miss.text for miss in misses]
    return {
        **measured.design.as_json(),
        "cost": cost if math.isfinite(cost) else None,
        "metrics": measured.metrics,
        "reference_metrics": before,
        "missed": missed,
        "misses": misses,
        "summary": summary(measured.metrics, before, misses, problem.context.region.leaves_lobes_out),
        "notes": list(problem.notes),
    }
