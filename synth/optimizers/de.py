"""Differential evolution (Storn and Price, 1997)."""

from typing import ClassVar, Literal

import numpy as np

from synth.optimizers.base import Optimizer, Settings, Space
from synth.params import param
from synth.types import Floats, Ints


class DE(Settings):
    """Steps along the differences between members, so its steps shrink as the population closes in."""

    title: ClassVar[str] = "Differential evolution"
    name: Literal["de"] = "de"
    strategy: Literal["rand/1", "best/1", "current-to-best/1"] = param(
        "current-to-best/1",
        "Strategy",
        "Where a step starts: a random member, the best one, or between a member and the best.",
        options={name: name for name in ("rand/1", "best/1", "current-to-best/1")},
    )
    f: float = param(0.65, "Scale F", "The length of a step, in differences.", (0, 2), usual=(0.1, 1.2), step=0.05)
    cr: float = param(0.9, "Crossover CR", "The share of genes taken from the donor.", (0, 1), step=0.05)

    def start(self, space: Space, rng: np.random.Generator) -> "DifferentialEvolution":
        return DifferentialEvolution(self, space, rng)


class DifferentialEvolution(Optimizer[DE]):
    def propose(self) -> Floats:
        x, f, strategy = self.x, self.settings.f, self.settings.strategy
        a, b, c = x.take(three_others(len(x), self.rng), axis=0)
        if strategy == "rand/1":
            donors = c + f * (a - b)
        elif strategy == "best/1":
            donors = self.best + f * (a - b)
        else:
            donors = x + f * (self.best - x + a - b)
        return binomial_crossover(x, donors, self.settings.cr, self.rng)


def three_others(count: int, rng: np.random.Generator) -> Ints:
    """For each member three others, all different: its next three round a freshly shuffled circle."""
    circle = rng.permutation(count)
    others: Ints = circle.take(circle.argsort() + np.arange(1, 4)[:, None], mode="wrap")
    return others


def binomial_crossover(targets: Floats, donors: Floats, rate: float, rng: np.random.Generator) -> Floats:
    """Each gene comes from the donor with this probability, and one at random always does."""
    count, size = targets.shape
    draws = rng.random((count, size + 1))
    from_donor = draws[:, 1:] < rate
    from_donor[np.arange(count), (draws[:, 0] * size).astype(int)] = True
    return np.where(from_donor, donors, targets)
