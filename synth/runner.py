"""One run, from a spec to a result, a step at a time."""

import math
import time
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache

import numpy as np

from synth.arrays.design import Design
from synth.optimizers.base import Settings
from synth.problems.context import Measurement
from synth.problems.problem import Problem
from synth.result import Ending, Result, judge
from synth.solvers.best import best_steps
from synth.solvers.choices import Best, Optimum, Own
from synth.solvers.convex import optimum as convex
from synth.solvers.convex.exchange import DEEPEST_DB
from synth.solvers.history import History
from synth.solvers.population import evolve
from synth.solvers.step import Step
from synth.solvers.user.plugins import PLUGINS, named
from synth.solvers.user.search import Search, drive, steps_of
from synth.spec import Spec
from synth.version import __version__

#: The history has about this many points whatever the budget, closer together at the start.
_HISTORY_POINTS = 250
#: A script's last problem is kept only up to this many elements, since a large one's basis takes hundreds of MB.
_MOST_ELEMENTS_KEPT = 128


def shared_problem(spec: Spec) -> Problem:
    """Return the spec's problem. The last one is cached, so that successive runs share its basis and reference."""
    return _problem(spec.same_problem().model_dump_json())


@lru_cache(maxsize=1)
def _problem(spec_json: str) -> Problem:
    return Spec.model_validate_json(spec_json).problem()


class Run:
    """Call ``finish``, or ``advance`` until it is False, or stop sooner; ``result`` has the best so far either way."""

    step: Step

    def __init__(self, spec: Spec, problem: Problem | None = None, searches: Mapping[str, Search] = PLUGINS) -> None:
        """The spec is filled. If its algorithm is a function of the user's own, that is one of ``searches``."""
        if problem is None:
            problem = shared_problem(spec) if spec.array.count <= _MOST_ELEMENTS_KEPT else spec.problem()
        self.spec, self.problem = spec, problem
        self.generation = 0
        self.seconds = 0.0
        #: None while it can go on.
        self.ended_by: Ending | None = None
        self.history = History()
        self._next_record = 0.0
        self._checked_cost = math.inf
        self._measured: tuple[object, Measurement] | None = None
        self._search = named(spec.algorithm.function, searches) if isinstance(spec.algorithm, Own) else None
        self._steps = self._solver()

    def advance(self) -> bool:
        """Take one step of the search, and return whether there are more to take."""
        if self.ended_by:
            return False
        started = time.perf_counter()
        if step := next(self._steps, None):
            self._take(step)
        else:
            self.ended_by = "returned"
        self.seconds += time.perf_counter() - started
        return self.ended_by is None

    def finish(self, goes_on: Callable[[Step], bool] = lambda _: True) -> None:
        """Run to the end. ``goes_on`` is called with every step but the last, and stops the run by returning False."""
        if self._search is None:
            while self.advance() and goes_on(self.step):
                pass
            return
        started, is_stopped = time.perf_counter(), False

        def on_step(step: Step) -> bool:
            nonlocal is_stopped
            self._take(step)
            is_stopped = not (self.ended_by or goes_on(step))
            return not (self.ended_by or is_stopped)

        drive(self._search, self.problem, self.spec.evaluations, np.random.default_rng(self.spec.seed), on_step)
        self.ended_by = None if is_stopped else self.ended_by or "returned"
        self.seconds += time.perf_counter() - started

    def _take(self, step: Step) -> None:
        self.step = step
        self.generation += 1
        if step.progress >= 1:
            self.ended_by = "solver" if isinstance(self.spec.algorithm, Optimum | Best) else "budget"
        if self.spec.target_cost is not None and self._meets(self.spec.target_cost):
            self.ended_by = "target"
        if step.progress >= self._next_record:
            self._record()

    def measured(self) -> Measurement:
        """Return the exact measurement of the best design so far."""
        if self._measured is None or self._measured[0] is not self.step.best:
            self._measured = self.step.best, self.problem.measure(self.step.best)
        return self._measured[1]

    def result(self) -> Result:
        """Return the best design so far as a result, with its exact figures, its verdict and its history."""
        found, best = judge(self.problem, self.measured()), self.step.best
        if isinstance(best, Design):
            # It did not come from genes.
            found["notes"] = [note for note in found["notes"] if note != self.problem.encoding.note]
        if found["cost"] is not None and found["cost"] < DEEPEST_DB and isinstance(self.spec.algorithm, Optimum):
            found["notes"].append(f"Below {DEEPEST_DB:g} dB rounding decides, so this design is not proved optimal.")
        elif self.step.bound_db is None and not self.step.optimal and isinstance(self.spec.algorithm, Optimum):
            found["notes"].append("This design is not proved optimal, and a search may do better.")
        elif self.step.bound_db is not None and not self.step.optimal:
            found["notes"].append(
                f"This design is not proved optimal: the solver shows only that none which meets the goal can cost "
                f"less than {self.step.bound_db:.2f} dB, and a search may do better than this one."
            )
        if self.ended_by == "returned":
            spent, budget = self.step.evaluations, self.spec.evaluations
            found["notes"].append(f"The search stopped by itself, after {spent:,} of its {budget:,} evaluations.")
        self._record()
        cost = found["cost"]
        return Result(
            release=__version__,
            spec=self.spec,
            evaluations=self.step.evaluations,
            seconds=self.seconds,
            history=[] if cost is None else self.history.ending_at(self.step.evaluations, cost),
            median_history=self.history.median(),
            ended_by=self.ended_by or "stop",
            optimal=self.step.optimal,
            started_outside=self.step.started_outside,
            settings={} if isinstance(best, Design) else self.problem.encoding.settings(best.astype(float)),
            **found,
        )

    def _solver(self) -> Iterator[Step]:
        algorithm, seed = self.spec.algorithm, self.spec.seed
        if self._search:
            return steps_of(self._search, self.problem, self.spec.evaluations, np.random.default_rng(seed))
        if isinstance(algorithm, Settings):
            return evolve(self.problem, algorithm, self.spec.evaluations, np.random.default_rng(seed))
        return convex.solve(self.problem) if isinstance(algorithm, Optimum) else best_steps(self.problem, seed)

    def _meets(self, target: float) -> bool:
        """Whether the exact cost, and not just the grid's, has reached the target."""
        if self.step.cost > target or self.step.cost >= self._checked_cost:
            return False
        self._checked_cost = self.step.cost
        return self.problem.cost.exact(self.measured()) <= target

    def _record(self) -> None:
        self._next_record = (math.sqrt(self.step.progress) + 1 / _HISTORY_POINTS) ** 2
        self.history.add(self.step)
