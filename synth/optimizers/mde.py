"""Modified differential evolution (Rama Rao, Prasad and Santhi Rani): donor = best + F best N(0, 1)."""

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
    crossover_rate,
    known,
    population_size,
    rounded,
)
from synth.optimizers.draws import Draws
from synth.schema.params import param
from synth.schema.types import Floats

# Chosen by trials on the problems of benchmarks/defaults.py and benchmarks/quality.py.
#: A step's whole length, and CR. F is that length over the root of the number of genes.
_REAL = 0.5, 0.2
#: Genes that start in a narrow range are phases. A short step in nearly all of them can follow a null's valley.
_NARROW = 0.25, 0.9
#: F itself, and CR. A bit changes only when its gene crosses one half, which takes a scatter as large as that.
_BINARY = 0.5, 0.2


class MDE(Settings):
    """Scatters each gene of the best member by a share of its own value."""

    title: ClassVar[str] = "Modified DE"
    colours: ClassVar[Colours] = Colours("#56b4e9", "#a5dcfb")
    name: Literal["mde"] = "mde"
    population: int = population_size(POPULATION)
    f: float | None = param(
        None,
        "Scale F",
        "The scatter, as a share of each gene. Empty suits it to the control and the number of genes.",
        (0, 2),
        usual=(0.01, 1.2),
        step=0.01,
    )
    cr: float | None = crossover_rate()

    @override
    def filled(self, space: Space, budget: int) -> Self:
        if space.binary:
            f, cr = _BINARY
        else:
            length, cr = _NARROW if space.reach < 1 else _REAL
            f = rounded(length / math.sqrt(space.size))
        return self.with_defaults(f=f, cr=cr)

    @override
    def start(self, space: Space, rng: np.random.Generator) -> "ModifiedEvolution":
        return ModifiedEvolution(self, space, rng)


class ModifiedEvolution(Optimizer[MDE]):
    """Differential evolution whose donors are the best member, with each gene scattered at random."""

    ignores_losers = True

    def __init__(self, settings: MDE, space: Space, rng: np.random.Generator) -> None:
        super().__init__(settings, space, rng)
        self.from_donor = Draws(rng, *self.x.shape).flips(known(settings.cr), at_least_one=True)

    @override
    def propose(self) -> Floats:
        # The rule is about the gene's real value, such as a phase, so it is measured from the origin.
        scatter = known(self.settings.f) * (self.best - self.space.origin)
        donors = self.best + scatter * self.rng.standard_normal(self.x.shape)
        from_donor = next(self.from_donor)
        trials = np.where(from_donor, donors, self.x)
        if self.record:
            self.record(scatter=scatter, donors=donors, from_donor=from_donor)
        return trials
