"""Differential evolution (Storn and Price, 1997)."""

from collections.abc import Iterator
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
)
from synth.optimizers.draws import Draws
from synth.schema.params import param
from synth.schema.types import Floats, Ints

# Chosen by trials on the problems of benchmarks/defaults.py and benchmarks/quality.py.
#: F and CR for real genes. A high CR follows valleys that lie across the axes; a lower F stalls from about 20 genes.
_REAL = 0.65, 0.9
#: Genes that start in a narrow range are near their goal already, so a population that closes in sooner gains.
_NARROW = 0.6, 0.95
#: A shaped beam's genes start in a wider range, and have further to go.
_NARROW_REACH, _MIDDLING = 0.2, (0.68, 0.95)
#: A bit changes only when its gene crosses one half, and a good trial changes few bits.
_BINARY = 0.65, 0.2


class DE(Settings):
    """Steps along the differences between members, so its steps shrink as the population closes in."""

    title: ClassVar[str] = "Differential evolution"
    colours: ClassVar[Colours] = Colours("#0072b2", "#3d9be9")
    name: Literal["de"] = "de"
    population: int = population_size(POPULATION)
    strategy: Literal["rand/1", "best/1", "current-to-best/1"] = param(
        "current-to-best/1",
        "Strategy",
        "Where a step starts: a random member, the best one, or between a member and the best.",
        options={name: name for name in ("rand/1", "best/1", "current-to-best/1")},
    )
    f: float | None = param(
        None,
        "Scale F",
        "The length of a step, in differences. Empty suits it to the control.",
        (0, 2),
        usual=(0.1, 1.2),
        step=0.05,
    )
    cr: float | None = crossover_rate()

    @override
    def filled(self, space: Space, budget: int) -> Self:
        if space.binary:
            f, cr = _BINARY
        elif space.reach < 1:
            f, cr = _NARROW if space.reach < _NARROW_REACH else _MIDDLING
        else:
            f, cr = _REAL
        return self.with_defaults(f=f, cr=cr)

    @override
    def start(self, space: Space, rng: np.random.Generator) -> "DifferentialEvolution":
        return DifferentialEvolution(self, space, rng)


class DifferentialEvolution(Optimizer[DE]):
    """The rows of ``x`` are the targets. Selection is the default: a trial replaces its target unless it is worse."""

    ignores_losers = True

    def __init__(self, settings: DE, space: Space, rng: np.random.Generator) -> None:
        super().__init__(settings, space, rng)
        self.f = space.number(known(settings.f))
        draws = Draws(rng, *self.x.shape)
        self.partners = three_others(draws)
        self.from_donor = draws.flips(known(settings.cr), at_least_one=True)

    @override
    def propose(self) -> Floats:
        x, f, strategy = self.x, self.f, self.settings.strategy

        # Mutation: a donor is a base vector plus F times the difference between two other members.
        r1, r2, r3 = next(self.partners)
        difference = x.take(r1, axis=0) - x.take(r2, axis=0)
        if strategy == "rand/1":
            donors = x.take(r3, axis=0) + f * difference
        elif strategy == "best/1":
            donors = self.best + f * difference
        else:
            donors = x + f * (self.best - x + difference)

        # Binomial crossover: a gene comes from the donor with probability CR, and one at random always does.
        from_donor = next(self.from_donor)
        trials = np.where(from_donor, donors, x)

        if self.record:
            self.record(r1=r1, r2=r2, difference=difference, donors=donors, from_donor=from_donor)
        return trials


def three_others(draws: Draws) -> Iterator[tuple[Ints, Ints, Ints]]:
    """For each member three others, all different: its next three round a freshly shuffled circle."""
    generation = np.arange(draws.generations)[:, None]
    while True:
        circles = draws.shuffles()
        first = np.empty_like(circles)
        first[generation, circles] = np.roll(circles, -1, axis=1)
        second = first.take(generation * draws.count + first)
        third = first.take(generation * draws.count + second)
        yield from zip(first, second, third, strict=True)
