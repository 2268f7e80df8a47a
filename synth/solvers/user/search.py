"""Drive a user's own search function: check what it asks, count it, keep its best and end it at the budget."""

import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, Protocol, TypeAlias

import numpy as np

from synth.problems.genes import checked_rows, first_rows, lie_in_first_region
from synth.problems.problem import Problem
from synth.schema.errors import InputError
from synth.schema.types import Floats
from synth.solvers.step import Step


class Costs(Protocol):
    """The first argument of a search function."""

    def __call__(self, population: Any, /) -> Any:
        """Return a cost in dB for each row of genes, or one number for a single row."""

    def first_population(self, count: int) -> Floats:
        """Return random genes from the region that our own algorithms start in, in the shape (count, size)."""


#: ``search(costs, size, budget, rng)``. What it returns is not read.
Search: TypeAlias = Callable[[Costs, int, int, np.random.Generator], object]
#: Takes each step, and says whether the search may go on.
OnStep: TypeAlias = Callable[[Step], bool]


class SearchEnded(BaseException):
    """Unwinds a search that may ask no more. It is no Exception, so that ``except Exception`` lets it pass."""


class _CountedCosts:
    """The ``costs`` that a search is given."""

    def __init__(self, problem: Problem, budget: int, rng: np.random.Generator, on_step: OnStep) -> None:
        self._problem, self._budget, self._rng, self._on_step = problem, budget, rng, on_step
        self._uses_region = False
        self.spent, self._best_cost = 0, np.inf
        self._best: Floats | None = None
        self._goes_on = True
        # A library may evaluate in several threads.
        self._lock = threading.Lock()

    def __call__(self, population: Any) -> Floats | float:
        rows = checked_rows(population, self._problem.space.size)
        with self._lock:
            if not self._goes_on:
                raise SearchEnded
            afforded = rows[: self._budget - self.spent]
            # A search may know the region from elsewhere, such as from synth.problem.
            if not self.spent and lie_in_first_region(self._problem.space, afforded):
                self._uses_region = True
            costs = self._problem.precise_costs(afforded)
            self.spent += len(costs)
            winner = costs.argmin()
            if self._best is None or costs[winner] < self._best_cost:
                self._best, self._best_cost = afforded[winner].copy(), costs.item(winner)
            progress = self.spent / self._budget
            step = Step(self.spent, progress, self._best_cost, self._best, started_outside=not self._uses_region)
            self._goes_on = self._on_step(step) and self.spent < self._budget
        if len(costs) < len(rows):
            raise SearchEnded
        return costs if np.ndim(population) == 2 else costs.item()

    def first_population(self, count: int) -> Floats:
        rows = first_rows(self._problem.space, count, self._rng)
        self._uses_region = True
        return rows

    def __deepcopy__(self, memo: object) -> "_CountedCosts":
        """pymoo copies its problem, and a copy must count into the same total."""
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        message = "costs cannot be sent to another process, where it would not be counted. Give it all rows at once."
        raise InputError(message, code="does_not_apply", path="costs")


def drive(search: Search, problem: Problem, budget: int, rng: np.random.Generator, on_step: OnStep) -> None:
    """Run the search to its end in this thread, so that a debugger and Ctrl-C reach it. Its exceptions pass through."""
    costs = _CountedCosts(problem, budget, rng, on_step)
    with suppress(SearchEnded):
        search(costs, problem.space.size, budget, rng)
    if not costs.spent:
        message = "The search function returned without calling costs, so there is no design."
        raise InputError(message, code="no_evaluations", path="algorithm")


def steps_of(search: Search, problem: Problem, budget: int, rng: np.random.Generator) -> Iterator[Step]:
    """Yield a step for each call of ``costs``. The search has a thread, which runs only while the caller waits."""
    news: SimpleQueue[Step | BaseException | None] = SimpleQueue()
    orders: SimpleQueue[bool] = SimpleQueue()

    def hand_over(step: Step) -> bool:
        news.put(step)
        return orders.get()

    def work() -> None:
        try:
            drive(search, problem, budget, rng, hand_over)
        except BaseException as error:
            news.put(error)
        else:
            news.put(None)

    threading.Thread(target=work, daemon=True).start()
    try:
        while (item := news.get()) is not None:
            if isinstance(item, BaseException):
                raise item
            yield item
            orders.put(True)
    finally:
        orders.put(False)
