"""Cuckoo search (Yang and Deb, 2009). A flight and a walk are asked for in turn: two evaluations a nest."""

import math
from collections.abc import Iterator
from typing import ClassVar, Literal, Self

import numpy as np
from typing_extensions import override

from synth.optimizers.base import Colours, Optimizer, Settings, Space, known
from synth.optimizers.draws import Draws
from synth.schema.params import param
from synth.schema.types import Floats, Ints

_EXPONENT = 1.5
_MANTEGNA_SIGMA = (
    math.gamma(1 + _EXPONENT)
    * math.sin(math.pi * _EXPONENT / 2)
    / (math.gamma((1 + _EXPONENT) / 2) * _EXPONENT * 2 ** ((_EXPONENT - 1) / 2))
) ** (1 / _EXPONENT)

# Chosen by trials on the problems of benchmarks/defaults.py and benchmarks/quality.py.
#: pa and the flight scale. A walk that moves most genes at once can follow a valley that lies across the axes.
_REAL = 0.1, 0.3
#: Genes that start in a narrow range are phases, whose nulls make the narrowest valleys.
_NARROW = 0.05, 0.1
#: A bit changes only when its gene crosses one half: flights are long, and a walk moves few genes.
_BINARY = 0.9, 1.0
#: Few nests close in sooner and more of them stall less often, so their number grows with the budget, in this range.
_EVALUATIONS_A_NEST = 4500
_FEWEST_NESTS, _MOST_NESTS = 15, 25


class CSA(Settings):
    """Alternates Lévy flights, mostly short and now and then very long, with walks between nests."""

    title: ClassVar[str] = "Cuckoo search"
    colours: ClassVar[Colours] = Colours("#e69f00", "#e69f00")
    name: Literal["csa"] = "csa"
    pa: float | None = param(
        None,
        "Stay chance pa",
        "The chance that the walk leaves a gene as it is: 0 moves them all. Empty suits it to the control.",
        (0, 1),
        step=0.05,
    )
    step: float | None = param(
        None,
        "Flight scale",
        "The size of a flight, in distances to the best nest. Empty suits it to the control.",
        (0.001, 2),
        usual=(0.01, 1),
        step=0.01,
    )

    @override
    def filled(self, space: Space, budget: int) -> Self:
        if space.binary:
            pa, step = _BINARY
        else:
            pa, step = _NARROW if space.reach < 1 else _REAL
        nests = min(max(budget // _EVALUATIONS_A_NEST, _FEWEST_NESTS), _MOST_NESTS)
        return self.with_defaults(population=nests, pa=pa, step=step)

    @override
    def start(self, space: Space, rng: np.random.Generator) -> "CuckooSearch":
        return CuckooSearch(self, space, rng)


class CuckooSearch(Optimizer[CSA]):
    """The rows of ``x`` are the nests. Generations of Lévy flights and of biased walks take turns."""

    ignores_losers = True

    def __init__(self, settings: CSA, space: Space, rng: np.random.Generator) -> None:
        super().__init__(settings, space, rng)
        self.flying = False
        draws = Draws(rng, *self.x.shape)
        self.steps = _levy_steps(draws, known(settings.step))
        self.pairs = _pairs_of_nests(draws)
        self.moves = draws.flips(1 - known(settings.pa))

    @override
    def propose(self) -> Floats:
        self.flying = not self.flying
        if self.flying:
            return self._levy_flights()
        return self._biased_walks()

    def _levy_flights(self) -> Floats:
        flights = next(self.steps) * (self.x - self.best)
        if self.record:
            self.record(flights=flights)
        eggs: Floats = self.x + flights
        return eggs

    def _biased_walks(self) -> Floats:
        x, (j, k) = self.x, next(self.pairs)
        between_nests = x.take(j, axis=0) - x.take(k, axis=0)
        shares, moves = self.rng.random((len(x), 1)), next(self.moves)
        walks = shares * between_nests * moves
        if self.record:
            self.record(j=j, k=k, shares=shares, moves=moves, walks=walks)
        new_nests: Floats = x + walks
        return new_nests


def _levy_steps(draws: Draws, scale: float) -> Iterator[Floats]:
    """Mantegna's heavy-tailed steps."""
    while True:
        u, v = draws.rng.standard_normal((2, *draws.shape))
        yield from scale * _MANTEGNA_SIGMA * u / np.maximum(np.abs(v), 1e-12) ** (1 / _EXPONENT)


def _pairs_of_nests(draws: Draws) -> Iterator[tuple[Ints, Ints]]:
    while True:
        yield from zip(draws.shuffles(), draws.shuffles(), strict=True)
