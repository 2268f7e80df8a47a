"""A run's cost against its effort, as [evaluations, cost] pairs."""

import math
from typing import TypeAlias

import numpy as np

from synth.schema.types import Floats
from synth.solvers.step import Step

Curve: TypeAlias = list[list[int | float]]


class History:
    """Adding a step is in the search's loop, so the medians wait until someone asks, and are then taken together."""

    def __init__(self) -> None:
        self._best: dict[int, float] = {}
        self._medians: dict[int, float] = {}
        self._populations: dict[int, Floats] = {}

    def add(self, step: Step) -> None:
        self._best[step.evaluations] = step.cost
        if step.population is not None:
            self._populations[step.evaluations] = step.population.copy()

    def best(self) -> Curve:
        return _curve(self._best)

    def ending_at(self, evaluations: int, exact_cost: float) -> Curve:
        """The search saw a grid, which flatters a little. No point may claim to beat a later, exact cost."""
        curve, lowest = [], exact_cost
        for spent, cost in reversed((self._best | {evaluations: exact_cost}).items()):
            if math.isfinite(cost):
                lowest = max(cost, lowest)
                curve.append([spent, lowest])
        return curve[::-1]

    def median(self) -> Curve:
        if self._populations:
            ordered = np.sort(list(self._populations.values()))
            middle = ordered[:, [ordered.shape[1] // 2, (ordered.shape[1] - 1) // 2]].mean(axis=1, dtype=float)
            self._medians.update(zip(self._populations, middle.tolist(), strict=True))
            self._populations.clear()
        return _curve(self._medians)


def _curve(points: dict[int, float]) -> Curve:
    return [[spent, cost] for spent, cost in points.items() if math.isfinite(cost)]
