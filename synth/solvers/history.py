"""A run's cost against its effort, as [evaluations, cost] pairs."""

import math
from itertools import groupby
from typing import TypeAlias

import numpy as np

from synth.schema.types import Floats
from synth.solvers.step import Step

Curve: TypeAlias = list[list[int | float]]


class History:
    """Collects a run's costs. The medians are computed together when they are asked for, which keeps ``add`` fast."""

    def __init__(self) -> None:
        self._best: dict[int, float] = {}
        self._medians: dict[int, float] = {}
        self._populations: dict[int, Floats] = {}

    def add(self, step: Step) -> None:
        """Record a step's best cost, and its population's costs if it has any."""
        self._best[step.evaluations] = step.cost
        if step.population is not None:
            self._populations[step.evaluations] = step.population.copy()

    def best(self) -> Curve:
        """Return [evaluations, best cost in dB] pairs, without the infinite costs."""
        return _curve(self._best)

    def ending_at(self, evaluations: int, exact_cost: float) -> Curve:
        """Return the best costs, ending at this exact one. The grid can read a little low, so none may lie below it."""
        curve, lowest = [], exact_cost
        for spent, cost in reversed((self._best | {evaluations: exact_cost}).items()):
            if math.isfinite(cost):
                lowest = max(cost, lowest)
                curve.append([spent, lowest])
        return curve[::-1]

    def median(self) -> Curve:
        """Return [evaluations, the population's median cost in dB] pairs."""
        # A population may shrink, and only those of one size make an array.
        for size, group in groupby(self._populations.items(), key=lambda item: len(item[1])):
            populations = dict(group)
            ordered = np.sort(list(populations.values()))
            middle = ordered[:, [size // 2, (size - 1) // 2]].mean(axis=1, dtype=float)
            self._medians.update(zip(populations, middle.tolist(), strict=True))
        self._populations.clear()
        return _curve(self._medians)


def _curve(points: dict[int, float]) -> Curve:
    return [[spent, cost] for spent, cost in points.items() if math.isfinite(cost)]
