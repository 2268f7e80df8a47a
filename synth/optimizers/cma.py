"""CMA-ES (Hansen), from the ``cmaes`` library, restarted whenever it has converged."""

from typing import Any, ClassVar, Literal, Self

import numpy as np
from typing_extensions import override

from synth.optimizers.base import POPULATION, Colours, Optimizer, Settings, Space
from synth.schema.params import param
from synth.schema.types import Floats

#: The library spends size³ on each sample, so above this only the covariance's diagonal is learnt.
_LARGEST_FULL = 64
#: Enough for real genes. On the thinnings of benchmarks/defaults.py so few settle on their bits too soon.
_REAL_POPULATION = 24


class CMAES(Settings):
    """Learns the shape of the valley it is in; the modern baseline."""

    title: ClassVar[str] = "CMA-ES"
    short_label: ClassVar[str] = "CMA-ES"
    colours: ClassVar[Colours] = Colours("#5d3a9b", "#ab8df0")
    name: Literal["cmaes"] = "cmaes"
    sigma: float = param(
        0.2, "Step σ", "The first spread, as a share of a gene's range.", (0.001, 1), usual=(0.01, 0.5), step=0.01
    )

    @override
    def filled(self, space: Space, budget: int) -> Self:
        return self.with_defaults(population=POPULATION if space.binary else _REAL_POPULATION)

    @override
    def start(self, space: Space, rng: np.random.Generator) -> "CovarianceAdaptation":
        return CovarianceAdaptation(self, space, rng)


class CovarianceAdaptation(Optimizer[CMAES]):
    """The rows of ``x`` are the latest samples of the library's distribution, mirrored into the cube."""

    strategy: Any = None

    @override
    def propose(self) -> Floats:
        if self.strategy is None or self.strategy.should_stop():
            self._restart()
        self.samples = np.array([self.strategy.ask() for _ in self.x])
        if self.record:
            # The library has no public way to read the distribution, N(mean, σ² C).
            covariance = self.strategy._sigma**2 * self.strategy._C
            self.record(mean=self.strategy.mean, covariance=covariance, samples=self.samples)
        # Mirrors at the walls let the strategy itself roam without bounds.
        mirrored: Floats = 1 - np.abs(self.samples * self.space.spread % 2 - 1)
        return mirrored

    @override
    def select(self, candidates: Floats, costs: Floats) -> None:
        self.x, self.costs = candidates, costs
        self.strategy.tell(list(zip(self.samples, np.minimum(costs, 1e9), strict=True)))

    def _restart(self) -> None:
        from cmaes import CMA, SepCMA

        kind = CMA if self.space.size <= _LARGEST_FULL else SepCMA
        centre = self.space.first_population(4, self.rng).mean(axis=0) / self.space.spread
        seed = int(self.rng.integers(2**32))
        self.strategy = kind(centre, self.settings.sigma, seed=seed, population_size=len(self.x))
