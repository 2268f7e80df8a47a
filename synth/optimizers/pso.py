"""Particle swarm optimisation (Kennedy and Eberhart, 1995), with Shi and Eberhart's inertia weight."""

from typing import ClassVar, Literal

import numpy as np

from synth.optimizers.base import Optimizer, Settings, Space
from synth.params import param
from synth.types import Floats


class PSO(Settings):
    """Particles fly on, pulled towards their own best place and the swarm's."""

    title: ClassVar[str] = "Particle swarm"
    name: Literal["pso"] = "pso"
    inertia: float = param(0.7, "Inertia", "The share of its velocity that a particle keeps.", (0, 1.2), step=0.01)
    c1: float = param(2.0, "Own pull c1", "The pull towards a particle's own best.", (0, 4), step=0.05)
    c2: float = param(1.5, "Swarm pull c2", "The pull towards the swarm's best.", (0, 4), step=0.05)
    max_velocity: float = param(
        0.06, "Velocity limit", "The longest step, as a share of a gene's range.", (0.01, 1), step=0.01, expert=True
    )

    def start(self, space: Space, rng: np.random.Generator) -> "ParticleSwarm":
        return ParticleSwarm(self, space, rng)


class ParticleSwarm(Optimizer[PSO]):
    """``x`` holds each particle's best place so far, and ``position`` where it is now."""

    def __init__(self, settings: PSO, space: Space, rng: np.random.Generator) -> None:
        super().__init__(settings, space, rng)
        self.position = self.x.copy()
        self.velocity = np.zeros_like(self.x)

    def propose(self) -> Floats:
        settings = self.settings
        r1, r2 = self.rng.random((2, *self.x.shape))
        velocity = (
            settings.inertia * self.velocity
            + settings.c1 * r1 * (self.x - self.position)
            + settings.c2 * r2 * (self.best - self.position)
        )
        moved: Floats = self.position + np.minimum(np.maximum(velocity, -settings.max_velocity), settings.max_velocity)
        return moved

    def select(self, candidates: Floats, costs: Floats) -> None:
        # The step really taken, so that a wall stops a particle.
        self.velocity, self.position = candidates - self.position, candidates
        super().select(candidates, costs)
