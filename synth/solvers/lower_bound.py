"""The lower bound on a problem's cost, which a search is compared with, or the reason that none is known."""

from collections.abc import Callable
from dataclasses import dataclass

from synth.arrays.design import Design
from synth.problems.controls.thinning import ThinningEncoding
from synth.problems.problem import Problem
from synth.schema.errors import InputError, Notice
from synth.solvers.convex import optimum as convex
from synth.solvers.thinning import enumeration

#: Above half power a sidelobe is a second beam.
_HOPELESS_DB = -3.0


@dataclass(frozen=True)
class LowerBound:
    """What is proved about a problem's least cost, in dB."""

    #: No design that meets the goal costs less.
    cost: float | None = None
    #: The solver's best design, which is the optimum if it has ``attained`` that cost.
    design: Design | None = None
    attained: bool = False
    #: Why there is no cost.
    reason: Notice | None = None

    @property
    def optimum_db(self) -> float | None:
        """The least cost if a design attains it, and otherwise None."""
        return self.cost if self.attained else None


def why_no_lower_bound(problem: Problem) -> Notice | None:
    """Return the reason that neither the enumeration nor the convex solver can take the problem, or None."""
    if enumeration.suits(problem):
        return None
    if isinstance(problem.encoding, ThinningEncoding):
        text = (
            f"The optimum is unknown: thinning is not convex, and 2^{problem.space.size} designs are too many to try."
        )
        return Notice(code="not_convex", path="control.kind", text=text)
    return convex.why_no_optimum(problem)


def find_lower_bound(problem: Problem, should_stop: Callable[[], bool] = lambda: False) -> LowerBound | None:
    """Return the lower bound or the reason that there is none, or None if ``should_stop`` ended the work."""
    if reason := why_no_lower_bound(problem):
        return LowerBound(reason=reason)
    # Nobody asked for the lower bound, so it may take a few seconds and no more.
    is_enumerated = enumeration.suits(problem)
    if not is_enumerated and convex.size(problem) > convex.QUICK_ENTRIES:
        text = "The optimum of so large a problem takes a while; run Convex optimum to see it."
        return LowerBound(reason=Notice(code="slow", path="algorithm.name", text=text))
    try:
        for step in (enumeration if is_enumerated else convex).solve(problem):  # noqa: B007
            if should_stop():
                return None
    except InputError as error:
        return LowerBound(reason=error.notices[0])
    design = problem.design(step.best)
    if _is_hopeless(problem, design, step.bound_db):
        text = "Even the best design has a lobe about as high as its beam, so coming close to it would mean nothing."
        return LowerBound(reason=Notice(code="hopeless", path="", text=text))
    if step.bound_db is None:
        text = "The solver could not prove an optimum for this goal."
        return LowerBound(reason=Notice(code="unproved", path="", text=text))
    return LowerBound(step.cost if step.optimal else step.bound_db, design, step.optimal)


def _is_hopeless(problem: Problem, design: Design, bound_db: float | None) -> bool:
    if bound_db is None or bound_db < _HOPELESS_DB or not problem.cost.minimises_peak:
        return False
    # A thinning's lower bound may be high only because of its penalties.
    return problem.cost.objective.exact_db(problem.measure(design)) >= _HOPELESS_DB
