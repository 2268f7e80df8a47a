"""Random search: the yardstick that shows how much another method gains by learning from its costs."""

from typing import ClassVar, Literal

import numpy as np
from typing_extensions import override

from synth.optimizers.base import POPULATION, Colours, Optimizer, Settings, Space, population_size
from synth.schema.types import Floats


class RandomSearch(Settings):
    """Draws every candidate afresh from the region that the others start in. It shows what luck alone achieves."""

    title: ClassVar[str] = "Random search"
    short_label: ClassVar[str] = "Random"
    colours: ClassVar[Colours] = Colours("#442200", "#887744")
    name: Literal["random"] = "random"
    population: int = population_size(POPULATION)

    @override
    def start(self, space: Space, rng: np.random.Generator) -> "RandomSampling":
        return RandomSampling(self, space, rng)


class RandomSampling(Optimizer[RandomSearch]):
    """The rows of ``x`` are the latest draws. The caller keeps the best."""

    @override
    def propose(self) -> Floats:
        return self.space.first_population(len(self.x), self.rng)

    @override
    def select(self, candidates: Floats, costs: Floats) -> None:
        self.x, self.costs = candidates.copy(), costs.copy()
