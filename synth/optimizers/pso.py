"""Particle swarm optimisation (Kennedy and Eberhart, 1995), with Shi and Eberhart's inertia weight.

On bits it is Kennedy and Eberhart's "A discrete binary version of the particle swarm algorithm" (1997).
"""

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
from synth.optimizers.draws import Draws
from synth.schema.errors import InputError
from synth.schema.params import param
from synth.schema.text import Text
from synth.schema.types import Floats

# Chosen by trials on the problems of benchmarks/defaults.py and benchmarks/quality.py.
#: At 0.8 a swarm no longer settles into a null.
_INERTIA = 0.7
#: Kennedy and Eberhart's binary swarm keeps its velocities whole. Any less draws every bit towards even odds.
_BINARY_INERTIA = 1.0
#: The velocity limit as a share of the reach. Longer steps overshoot a null, and much shorter ones never arrive.
_VELOCITY = 0.06


class PSO(Settings):
    """Particles fly on, pulled towards their own best place and the swarm's."""

    title: ClassVar[str] = "Particle swarm"
    colours: ClassVar[Colours] = Colours("#009e73", "#19c08f")
    name: Literal["pso"] = "pso"
    population: int = population_size(POPULATION)
    encoding: Literal["real", "binary"] | None = param(
        None,
        "Genes",
        "Automatic is bits for thinning, unless the inertia or the velocity limit is set, and otherwise real numbers.",
        expert=True,
        options={"real": "Real numbers", "binary": "Bits"},
    )
    inertia: float | None = param(
        None,
        "Inertia",
        "The share of its velocity that a particle keeps. For thinning, setting it turns automatic Genes to real.",
        (0, 1.2),
        step=0.01,
    )
    c1: float = param(2.0, "Own pull c1", "The pull towards a particle's own best.", (0, 4), step=0.05)
    c2: float = param(1.5, "Swarm pull c2", "The pull towards the swarm's best.", (0, 4), step=0.05)
    max_velocity: float | None = param(
        None,
        "Velocity limit",
        "The longest step, as a share of a gene's range. Empty suits it to the control.",
        (0.001, 1),
        step=0.001,
        expert=True,
    )
    fine_steps: float | None = fine_steps_field("velocity limit")
    max_log_odds: float | None = param(
        None,
        "Velocity limit for bits",
        "A bit's velocity is the log of its odds of being on. Empty leaves a settled particle about one flip a step.",
        (0.1, 20),
        usual=(1, 10),
        step=0.1,
        expert=True,
    )

    @override
    def filled(self, space: Space, budget: int) -> Self:
        if self.encoding == "binary" and not space.binary:
            message = Text(
                "{algorithm.encoding} {algorithm.encoding=binary} needs thinning: a particle's bits are elements, "
                "on or off."
            )
            raise InputError(message, code="does_not_apply", path="algorithm.encoding")
        # An inertia or a velocity limit describes a swarm on real genes, so stating either asks for one.
        asks_for_real = self.inertia is not None or self.max_velocity is not None
        if self.encoding == "binary" or (self.encoding is None and space.binary and not asks_for_real):
            # At the limit, a bit goes against its velocity with a chance of 1 / (1 + size).
            limit = rounded(math.log(max(space.size, 2)))
            return self.with_defaults(encoding="binary", inertia=_BINARY_INERTIA, max_log_odds=limit)
        return self.with_defaults(
            encoding="real",
            inertia=_INERTIA,
            max_velocity=rounded(_VELOCITY * space.reach),
            fine_steps=fine_share(space, self.max_velocity),
        )

    @override
    def start(self, space: Space, rng: np.random.Generator) -> "ParticleSwarm":
        if self.encoding == "binary":
            return BinarySwarm(self, space, rng)
        return RealSwarm(self, space, rng)


class ParticleSwarm(Optimizer[PSO]):
    """``x`` holds each particle's best place so far, and ``position`` where it is now."""

    ignores_losers = True

    def __init__(self, settings: PSO, space: Space, rng: np.random.Generator) -> None:
        super().__init__(settings, space, rng)
        # Not a copy, so that a particle starts where the caller puts it. The first tell gives x an array of its own.
        self.position = self.x
        self.velocity = np.zeros_like(self.x)
        self.inertia = space.number(known(settings.inertia))
        self.draws = Draws(rng, *self.x.shape)
        self.c1_r1, self.c2_r2 = (self.draws.uniform(0, pull, space.dtype) for pull in (settings.c1, settings.c2))

    def _next_velocity(self) -> Floats:
        """w v + c1 r1 (own best - position) + c2 r2 (swarm's best - position), with r1 and r2 from U(0, 1)."""
        momentum = self.inertia * self.velocity
        own_pull = next(self.c1_r1) * (self.x - self.position)
        swarm_pull = next(self.c2_r2) * (self.best - self.position)
        if self.record:
            self.record(momentum=momentum, own_pull=own_pull, swarm_pull=swarm_pull)
        velocity: Floats = momentum + own_pull + swarm_pull
        return velocity


class RealSwarm(ParticleSwarm):
    """Each particle moves by its velocity, which is limited gene by gene."""

    def __init__(self, settings: PSO, space: Space, rng: np.random.Generator) -> None:
        super().__init__(settings, space, rng)
        limit = space.steps(known(settings.max_velocity), known(settings.fine_steps))
        self.velocity_limits = -limit, limit

    @override
    def propose(self) -> Floats:
        moved: Floats = self.position + self._next_velocity().clip(*self.velocity_limits)
        return moved

    @override
    def select(self, candidates: Floats, costs: Floats) -> None:
        # The step really taken, so that a wall stops a particle.
        self.velocity, self.position = candidates - self.position, candidates
        super().select(candidates, costs)


class BinarySwarm(ParticleSwarm):
    """Each bit is drawn afresh in every step, and is 1 with the chance 1 / (1 + exp(-v))."""

    def __init__(self, settings: PSO, space: Space, rng: np.random.Generator) -> None:
        super().__init__(settings, space, rng)
        self.x.round(out=self.x)
        self.limit = known(settings.max_log_odds)
        self.chances = self.draws.uniform(0, 1, space.dtype)

    @override
    def propose(self) -> Floats:
        self.velocity = self._next_velocity().clip(-self.limit, self.limit)
        sigmoid = 1 / (1 + np.exp(-self.velocity))
        bits: Floats = (next(self.chances) < sigmoid).astype(self.space.dtype)
        return bits

    @override
    def select(self, candidates: Floats, costs: Floats) -> None:
        self.position = candidates
        super().select(candidates, costs)
