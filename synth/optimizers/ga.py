"""A generational genetic algorithm, on real genes or on bits (after Haupt and Haupt, 2004)."""

from typing import ClassVar, Literal, Self

import numpy as np

from synth.errors import InputError
from synth.optimizers.base import Optimizer, Settings, Space
from synth.params import param
from synth.types import Floats, Ints

#: A binary GA spends this many bits on a continuous value.
_BITS = 10


class GA(Settings):
    """Breeds the better members by crossover and mutation."""

    title: ClassVar[str] = "Genetic algorithm"
    name: Literal["ga"] = "ga"
    selection: Literal["tournament", "rank", "cost"] = param(
        "tournament",
        "Selection",
        "How parents are drawn.",
        options={"tournament": "Tournament", "rank": "Roulette by rank", "cost": "Roulette by cost"},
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
    mutation_size: float = param(
        0.05,
        "Mutation size",
        "The spread of a real gene's mutation, as a share of its range.",
        (0.001, 1),
        usual=(0.01, 1),
        step=0.01,
        expert=True,
    )
    elites: int = param(
        2, "Elites", "How many of the best replace the worst children.", (0, 999), usual=(0, 10), expert=True
    )
    tournament_size: int = param(
        2, "Tournament size", "More entrants favour the best more.", (2, 20), usual=(2, 8), expert=True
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
    encoding: Literal["real", "binary"] | None = param(
        None,
        "Genes",
        "Automatic is bits for thinning and real numbers otherwise.",
        expert=True,
        options={"real": "Real numbers", "binary": "Bits"},
    )

    def filled(self, space: Space, budget: int) -> Self:
        binary = space.binary if self.encoding is None else self.encoding == "binary"
        if binary and self.crossover == "blend":
            raise InputError(
                "algorithm.crossover 'blend' averages real genes; bits need uniform, one_point or two_point."
            )
        if self.elites >= self.population:
            raise InputError(
                f"algorithm.elites is {self.elites}; it must be below the population of {self.population}."
            )
        genes = space.size * (_BITS if binary and not space.binary else 1)
        rate = float(f"{min((1 if binary else 0.5) / genes, 0.25):.3g}")
        return self.model_copy(
            update={
                "encoding": "binary" if binary else "real",
                "crossover": self.crossover or ("uniform" if binary else "blend"),
                "mutation": rate if self.mutation is None else self.mutation,
            }
        )

    def start(self, space: Space, rng: np.random.Generator) -> "RealGA":
        return (BinaryGA if self.encoding == "binary" else RealGA)(self, space, rng)


class RealGA(Optimizer[GA]):
    def __init__(self, settings: GA, space: Space, rng: np.random.Generator) -> None:
        super().__init__(settings, space, rng)
        self.genes = self.x

    def propose(self) -> Floats:
        mothers, fathers = self.genes.take(self._parents(), axis=0)
        children = self._cross(mothers, fathers)
        mutates = self.rng.random(children.size) < (self.settings.mutation or 0)
        self._mutate(children.reshape(-1), np.flatnonzero(mutates))
        self.children = children
        return self._decode(children)

    def select(self, candidates: Floats, costs: Floats) -> None:
        elites = self.costs.argsort()[: self.settings.elites]
        worst = costs.argsort()[len(costs) - len(elites) :]
        genes, costs = self.children.copy(), costs.copy()
        genes[worst], costs[worst] = self.genes[elites], self.costs[elites]
        self.genes, self.costs = genes, costs

    def _parents(self) -> Ints:
        """Two rows of indices, drawn from the mating pool."""
        settings, shape = self.settings, (2, len(self.costs))
        pool: Ints = self.costs.argsort()
        if settings.pool_db is not None:
            pool = pool[: max(2, np.count_nonzero(self.costs <= settings.pool_db))]
        if settings.selection == "tournament":
            # The pool is sorted, so the entrant with the lowest place wins.
            places = self.rng.random((settings.tournament_size, *shape)).min(axis=0) * len(pool)
            return pool.take(np.asarray(places, int))
        if settings.selection == "rank":
            slices = np.arange(len(pool), 0.0, -1)
        else:
            costs = np.minimum(self.costs[pool], self.costs[np.isfinite(self.costs)].max(initial=-1e3) + 1)
            slices = costs[-1] - costs + (costs[-1] - costs[0]) / len(pool) + 1e-12
        wheel = slices.cumsum()
        return pool.take(np.asarray(wheel.searchsorted(self.rng.random(shape) * wheel[-1]), int))

    def _cross(self, mothers: Floats, fathers: Floats) -> Floats:
        kind, (count, size) = self.settings.crossover, mothers.shape
        if kind == "blend":
            # Each gene lands between its parents', or up to half their distance beyond either.
            return mothers + (2 * self.rng.random((count, size)) - 0.5) * (fathers - mothers)
        if kind == "uniform":
            return np.where(self.rng.random((count, size)) < 0.5, mothers, fathers)
        cuts = self.rng.integers(1, max(size, 2), (1 if kind == "one_point" else 2, count, 1))
        return np.where((np.arange(size) >= cuts).sum(axis=0) % 2, fathers, mothers)

    def _mutate(self, genes: Floats, chosen: Ints) -> None:
        genes[chosen] += self.settings.mutation_size * self.rng.standard_normal(chosen.size)

    def _decode(self, genes: Floats) -> Floats:
        return genes


class BinaryGA(RealGA):
    """One bit an element for thinning; otherwise each value is a binary fraction."""

    def __init__(self, settings: GA, space: Space, rng: np.random.Generator) -> None:
        super().__init__(settings, space, rng)
        bits = 1 if space.binary else _BITS
        self.place_values = 2.0 ** np.arange(bits)[::-1] / (2**bits - 1)
        levels = np.rint(self.x * (2**bits - 1)).astype(int)
        self.genes = (levels[..., None] >> np.arange(bits)[::-1] & 1).reshape(len(levels), -1).astype(np.float32)
        self.x = np.minimum(self._decode(self.genes), 1)

    def _mutate(self, genes: Floats, chosen: Ints) -> None:
        genes[chosen] = 1 - genes[chosen]

    def _decode(self, genes: Floats) -> Floats:
        values: Floats = genes.reshape(len(genes), self.space.size, -1) @ self.place_values
        return values
