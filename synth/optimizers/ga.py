"""A generational genetic algorithm, on real genes or on bits (after Haupt and Haupt, 2004)."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from typing import ClassVar, Literal, Self

import numpy as np
from typing_extensions import override

from synth.optimizers.base import POPULATION, Colours, Optimizer, Settings, Space, known, rounded
from synth.optimizers.draws import Draws
from synth.schema.errors import InputError
from synth.schema.params import param
from synth.schema.text import Text
from synth.schema.types import Bools, Floats, Ints, Numbers

#: A binary GA spends this many bits on a continuous value.
_BITS = 10

# Chosen by trials on the problems of benchmarks/defaults.py and benchmarks/quality.py.
#: A population has closed in after about this many generations times the root of the number of genes.
_GENERATIONS = 20
#: The automatic population is the largest that the budget lets close in, from the usual size up to this.
_LARGEST_POPULATION = 300
#: The mutation size as a share of the reach.
_MUTATION_SIZE = 0.03
#: A large population of real genes closes in only under more pressure: an entrant for this many members, up to a limit.
_MEMBERS_AN_ENTRANT, _MOST_ENTRANTS = 40, 4


class GA(Settings):
    """Breeds the better members by crossover and mutation."""

    title: ClassVar[str] = "Genetic algorithm"
    colours: ClassVar[Colours] = Colours("#d55e00", "#f07f2e")
    name: Literal["ga"] = "ga"
    selection: Literal["tournament", "rank", "cost"] = param(
        "tournament",
        "Selection",
        "How parents are drawn.",
        options={"tournament": "Tournament", "rank": "Roulette by rank", "cost": "Roulette by cost"},
    )
    encoding: Literal["real", "binary"] | None = param(
        None,
        "Genes",
        "Automatic is bits for thinning and real numbers otherwise.",
        expert=True,
        options={"real": "Real numbers", "binary": "Bits"},
    )
    crossover: Literal["blend", "uniform", "one_point", "two_point"] | None = param(
        None,
        "Crossover",
        "How two parents make a child. Automatic is blend for real genes and uniform for bits.",
        options={"blend": "Blend", "uniform": "Uniform", "one_point": "One point", "two_point": "Two points"},
    )
    mutation: float | None = param(
        None,
        "Mutation rate",
        "The chance that a gene mutates. Empty suits it to the number of genes.",
        (0, 1),
        usual=(0, 0.5),
        step=0.005,
    )
    mutation_size: float | None = param(
        None,
        "Mutation size",
        "The spread of a real gene's mutation, as a share of its range. Empty suits it to the control.",
        (0.001, 1),
        usual=(0.001, 1),
        step=0.001,
        expert=True,
    )
    elites: int = param(
        2, "Elites", "How many of the best replace the worst children.", (0, 999), usual=(0, 10), expert=True
    )
    tournament_size: int | None = param(
        None,
        "Tournament size",
        "More entrants favour the best more. Empty suits it to the population.",
        (2, 20),
        usual=(2, 8),
        expert=True,
    )
    pool_db: float | None = param(
        None,
        "Mating threshold",
        "Only members at or below this cost may mate; if too few are, the best two do. Empty admits all.",
        (-200, 100),
        usual=(-40, 0),
        unit="dB",
        expert=True,
        unset="off",
    )

    @override
    def filled(self, space: Space, budget: int) -> Self:
        binary = space.binary if self.encoding is None else self.encoding == "binary"
        genes = space.size * (_BITS if binary and not space.binary else 1)
        affordable = int(round(budget / (_GENERATIONS * math.sqrt(genes)), -1))
        population = self.population or min(max(affordable, POPULATION), _LARGEST_POPULATION)
        if self.elites >= population:
            raise InputError(
                Text("{algorithm.elites} is {}; it must be below the population of {}.", self.elites, population),
                code="out_of_range",
                path="algorithm.elites",
            )
        return self.with_defaults(
            population=population,
            encoding="binary" if binary else "real",
            crossover="uniform" if binary else "blend",
            mutation=float(f"{min((1 if binary else 0.5) / genes, 0.25):.3g}"),
            mutation_size=rounded(_MUTATION_SIZE * space.reach),
            tournament_size=2 if binary else min(max(population // _MEMBERS_AN_ENTRANT, 2), _MOST_ENTRANTS),
        )

    @override
    def start(self, space: Space, rng: np.random.Generator) -> "GeneticAlgorithm":
        if self.encoding == "binary":
            return BinaryGA(self, space, rng)
        return RealGA(self, space, rng)


class GeneticAlgorithm(Optimizer[GA]):
    """Chromosomes are read from ``x`` in each generation, so there is no second population to keep in step."""

    def __init__(self, settings: GA, space: Space, rng: np.random.Generator, genes: int) -> None:
        super().__init__(settings, space, rng)
        self.draws = Draws(rng, len(self.x), genes)
        self.spins = _spins(self.draws, known(settings.tournament_size) if settings.selection == "tournament" else 1)
        # Each gene lands between its parents', or up to half their distance beyond either.
        self.blends = self.draws.uniform(-0.5, 1.5, space.dtype)
        if settings.crossover == "uniform":
            self.from_father = self.draws.flips(0.5)
        else:
            self.from_father = _segments(self.draws, 1 if settings.crossover == "one_point" else 2)

    @override
    def propose(self) -> Floats:
        chromosomes = self._encode(self.x)
        parents = self._select_parents()
        mothers, fathers = chromosomes.take(parents[0], axis=0), chromosomes.take(parents[1], axis=0)
        children = self._cross(mothers, fathers)
        if self.record:
            self.record(mothers=parents[0], fathers=parents[1], crossed=self._decode(children))
        self._mutate(children)
        if self.record:
            self.record(mutated=self._decode(children))
        return self._decode(children)

    @override
    def select(self, candidates: Floats, costs: Floats) -> None:
        """The children are the next generation, but the elites replace the worst of them."""
        elites = self.costs.argsort()[: self.settings.elites]
        worst = costs.argsort()[len(costs) - len(elites) :]
        if self.record:
            self.record(elites=elites, dropped=worst)
        x, costs = candidates.copy(), costs.copy()
        x[worst], costs[worst] = self.x.take(elites, axis=0), self.costs[elites]
        self.x, self.costs = x, costs

    def _select_parents(self) -> Ints:
        """Two rows of indices, drawn from the mating pool."""
        settings, spins = self.settings, next(self.spins)
        pool: Ints = self.costs.argsort()
        if settings.pool_db is not None:
            pool = pool[: max(2, np.count_nonzero(self.costs <= settings.pool_db))]
        if self.record:
            self.record(pool=pool)
        if settings.selection == "tournament":
            return pool.take((spins * len(pool)).astype(int))
        if settings.selection == "rank":
            slices = np.arange(len(pool), 0.0, -1)
        else:
            costs = np.minimum(self.costs[pool], self.costs[np.isfinite(self.costs)].max(initial=-1e3) + 1)
            slices = costs[-1] - costs + (costs[-1] - costs[0]) / len(pool) + 1e-12
        wheel = slices.cumsum()
        if self.record:
            self.record(chances=slices / wheel[-1])
        return pool.take(np.asarray(wheel.searchsorted(spins * wheel[-1]), int))

    def _cross(self, mothers: Numbers, fathers: Numbers) -> Numbers:
        blending = self.settings.crossover == "blend"
        fathers_share = next(self.blends) if blending else next(self.from_father)
        if self.record:
            self.record(fathers_share=fathers_share)
        if blending:
            blended: Floats = mothers + fathers_share * (fathers - mothers)
            return blended
        return np.where(fathers_share, fathers, mothers)

    @abstractmethod
    def _mutate(self, children: Numbers) -> None: ...

    def _encode(self, x: Floats) -> Numbers:
        return x

    def _decode(self, chromosomes: Numbers) -> Floats:
        return chromosomes


class RealGA(GeneticAlgorithm):
    """A chromosome is the genes themselves, and a mutation adds normal noise to one."""

    def __init__(self, settings: GA, space: Space, rng: np.random.Generator) -> None:
        super().__init__(settings, space, rng, space.size)
        self.mutations = self.draws.rare_normal(known(settings.mutation), known(settings.mutation_size), space.dtype)

    @override
    def _mutate(self, children: Numbers) -> None:
        children += next(self.mutations)


class BinaryGA(GeneticAlgorithm):
    """One bit an element for thinning; otherwise each value is a binary fraction."""

    def __init__(self, settings: GA, space: Space, rng: np.random.Generator) -> None:
        bits = 1 if space.binary else _BITS
        super().__init__(settings, space, rng, space.size * bits)
        self.mutations = self.draws.rare_flips(known(settings.mutation))
        self.top_level = 2**bits - 1
        place_values = 2 ** np.arange(bits)[::-1]
        self.bits_of_level = (np.arange(self.top_level + 1)[:, None] & place_values) > 0
        self.place_values = place_values.astype(float)
        self.x = self._decode(self._encode(self.x)).astype(space.dtype)

    @override
    def _mutate(self, children: Numbers) -> None:
        children ^= next(self.mutations)

    @override
    def _encode(self, x: Floats) -> Numbers:
        levels = np.rint(x * self.top_level).astype(int)
        bits: Bools = self.bits_of_level.take(levels, axis=0)
        return bits.reshape(len(x), -1)

    @override
    def _decode(self, chromosomes: Numbers) -> Floats:
        levels = chromosomes.reshape(-1, len(self.place_values)).dot(self.place_values)
        x: Floats = levels.reshape(len(chromosomes), -1) / self.top_level
        return x


def _spins(draws: Draws, entrants: int) -> Iterator[Floats]:
    """For each mother and father, the least of this many draws from U(0, 1).

    One draw is a spin of the roulette wheel. Several are a tournament: the pool is sorted, so the lowest place wins.
    """
    while True:
        yield from draws.rng.random((entrants, draws.generations, 2, draws.count)).min(axis=0)


def _segments(draws: Draws, cuts: int) -> Iterator[Bools]:
    """Which genes come from the father, if the parents swap at each of this many random cuts."""
    while True:
        points = draws.rng.integers(1, max(draws.size, 2), (cuts, draws.generations, draws.count, 1))
        yield from np.logical_xor.reduce(np.arange(draws.size) >= points)
