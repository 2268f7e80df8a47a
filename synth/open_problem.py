"""A spec's problem as a plain function of the unit cube, for any optimization library."""

import threading
import time
from typing import Any

import numpy as np

from synth.problems.genes import checked_rows, first_rows
from synth.result import Result, judge
from synth.schema.errors import InputError
from synth.schema.types import Floats
from synth.solvers.choices import Own
from synth.spec import Spec
from synth.version import __version__


class OpenProblem:
    """What ``synth.problem`` returns. Genes lie from 0 to 1, costs are in dB, and lower is better."""

    def __init__(self, spec: Spec) -> None:
        #: The spec with every default filled in. Its own algorithm plays no part.
        self.spec = spec.model_copy(update={"algorithm": Own()}).filled()
        self._problem = self.spec.problem()
        #: How many genes a candidate has.
        self.size = self._problem.space.size
        #: How many candidates ``costs`` has been given.
        self.evaluations = 0
        self._started, self._lock = time.perf_counter(), threading.Lock()

    def costs(self, population: Any) -> Floats | float:
        """One cost for each row of an array of shape (candidates, size), or one number for a single row.

        A design with no beam costs infinity. Rows of another shape, outside the cube or not finite raise InputError.
        """
        rows = checked_rows(population, self.size)
        with self._lock:
            self.evaluations += len(rows)
            costs = self._problem.precise_costs(rows)
        return costs if np.ndim(population) == 2 else costs.item()

    def first_population(self, count: int, rng: np.random.Generator) -> Floats:
        """Random genes from the region that our own algorithms start in, as an array of shape (count, size)."""
        return first_rows(self._problem.space, count, rng)

    def result(self, genes: Any) -> Result:
        """The design that one row of genes stands for, with its exact figures."""
        rows = checked_rows(genes, self.size, "result")
        if len(rows) > 1:
            message = f"result was given {len(rows)} rows; it takes one, such as the row with the lowest cost."
            raise InputError(message, code="wrong_length", path="result")
        found = judge(self._problem, self._problem.measure(rows[0]))
        return Result(
            release=__version__,
            spec=self.spec,
            evaluations=self.evaluations,
            seconds=time.perf_counter() - self._started,
            history=[] if found["cost"] is None else [[self.evaluations, found["cost"]]],
            ended_by="returned",
            settings=self._problem.encoding.settings(rows[0]),
            **found,
        )

    def __reduce__(self) -> tuple[Any, ...]:
        """A library may copy its problem, or send it to other processes. Each copy counts for itself."""
        return OpenProblem, (self.spec,)

    def __repr__(self) -> str:
        return f"<problem of {self.size} genes: {self.spec.array.count} elements, {self.spec.control.kind} control>"
