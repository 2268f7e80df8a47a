"""Cuckoo search (Yang and Deb, 2009). A flight and a walk are asked for in turn: two evaluations a nest."""

import math
from typing import ClassVar, Literal

import numpy as np

from synth.optimizers.base import Optimizer, Settings, Space, population_size
from synth.params import param
from synth.types import Floats

_EXPONENT = 1.5
_MANTEGNA_SIGMA = (
    math.gamma(1 + _EXPONENT)
    * math.sin(math.pi * _EXPONENT / 2)
    / (math.gamma((1 + _EXPONENT) / 2) * _EXPONENT * 2 ** ((_EXPONENT - 1) / 2))
) ** (1 / _EXPONENT)


class CSA(Settings):
    """Alternates Lévy flights, mostly short and now and then very long, with walks between nests."""

    title: ClassVar[str] = "Cuckoo search"
    name: Literal["csa"] = "csa"
    population: int = population_size(25)
    pa: float = param(0.25, "Discovery pa", "The share of genes that the walk leaves as they are.", (0, 1), step=0.05)
    step: float = param(
        0.3,
        "Flight scale",
        "The size of a flight, in distances to the best nest.",
        (0.001, 2),
        usual=(0.01, 1),
        step=0.01,
    )

    def start(self, space: Space, rng: np.random.Generator) -> "CuckooSearch":
        return CuckooSearch(self, space, rng)


class CuckooSearch(Optimizer[CSA]):
    flying = False

    def propose(self) -> Floats:
        self.flying = not self.flying
        return self._levy_flights() if self.flying else self._biased_walks()

    def _levy_flights(self) -> Floats:
        """Mantegna's heavy-tailed steps."""
        u, v = self.rng.standard_normal((2, *self.x.shape))
        steps = _MANTEGNA_SIGMA * u / np.maximum(np.abs(v), 1e-12) ** (1 / _EXPONENT)
        flights: Floats = self.x + self.settings.step * steps * (self.x - self.best)
        return flights

    def _biased_walks(self) -> Floats:
        x, rng = self.x, self.rng
        moves = rng.random(x.shape) > self.settings.pa
        between_nests = x[rng.permutation(len(x))] - x[rng.permutation(len(x))]
        walks: Floats = x + rng.random((len(x), 1)) * between_nests * moves
        return walks
