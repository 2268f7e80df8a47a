"""Accelerated particle swarm optimisation (Yang, 2008): x = (1 - beta) x + beta best + alpha N(0, 1)."""

import math
from typing import ClassVar, Literal, Self

import numpy as np
from typing_extensions import override

from synth.optimizers.base import (
    POPULATION,
    Colours,
    Optimizer,
    Settings,
    Space,
    fine_share,
    fine_steps_field,
    known,
    population_size,
    rounded,
)
from synth.schema.params import param
from synth.schema.types import Floats

# Chosen by trials on the problems of benchmarks/defaults.py and benchmarks/quality.py.
#: The first noise, as a share of the reach.
_FIRST_NOISE = 0.1
#: This share of it, over the root of the number of generations, is left at the end: a long run can afford to polish.
_NOISE_LEFT = 0.05
#: A bit changes only when its gene crosses one half, so the noise starts high and must not die away.
_BINARY_FIRST_NOISE, _BINARY_NOISE_LEFT = 0.6, 0.15
#: From 0.5 to 0.8 the medians are alike; this is the middle.
_PULL = 0.65


class APSO(Settings):
    """A swarm without memory: all move towards the best, with noise that dies away."""

    title: ClassVar[str] = "Accelerated PSO"
    colours: ClassVar[Colours] = Colours("#cc79a7", "#cc79a7")
    name: Literal["apso"] = "apso"
    population: int = population_size(POPULATION)
    alpha: float | None = param(
        None,
        "Noise α",
        "The noise at the start, as a share of a gene's range. Empty suits it to the control.",
        (0, 1),
        step=0.005,
    )
    beta: float = param(_PULL, "Pull β", "The share of the way to the best taken in each step.", (0, 1), step=0.05)
    decay: float | None = param(
        None,
        "Decay γ",
        "The noise is multiplied by this each generation. Empty fits it to the budget.",
        (0.001, 1),
        usual=(0.9, 1),
        step=0.001,
    )
    fine_steps: float | None = fine_steps_field("noise")

    @override
    def filled(self, space: Space, budget: int) -> Self:
        generations = max(budget / self.population, 1)
        if space.binary:
            first, left = _BINARY_FIRST_NOISE, _BINARY_NOISE_LEFT
        else:
            first, left = _FIRST_NOISE, _NOISE_LEFT / math.sqrt(generations)
        return self.with_defaults(
            alpha=rounded(first * space.reach),
            decay=round(left ** (1 / generations), 8),
            fine_steps=fine_share(space, self.alpha),
        )

    @override
    def start(self, space: Space, rng: np.random.Generator) -> "AcceleratedSwarm":
        return AcceleratedSwarm(self, space, rng)


class AcceleratedSwarm(Optimizer[APSO]):
    """The rows of ``x`` are the particles, and ``leader`` is the best place that any of them has been."""

    def __init__(self, settings: APSO, space: Space, rng: np.random.Generator) -> None:
        super().__init__(settings, space, rng)
        self.noise = space.steps(known(settings.alpha), known(settings.fine_steps)).astype(float)
        self.leader, self.leader_cost = self.x[0], np.inf

    @override
    def propose(self) -> Floats:
        winner = self.costs.argmin()
        if self.costs[winner] < self.leader_cost:
            self.leader, self.leader_cost = self.x[winner], self.costs[winner]
        self.noise *= known(self.settings.decay)
        pull = self.settings.beta * (self.leader - self.x)
        random_step = self.noise * self.rng.standard_normal(self.x.shape)
        if self.record:
            self.record(leader=self.leader, pull=pull, random_step=random_step)
        moved: Floats = self.x + pull + random_step
        return moved

    @override
    def select(self, candidates: Floats, costs: Floats) -> None:
        self.x, self.costs = candidates, costs
