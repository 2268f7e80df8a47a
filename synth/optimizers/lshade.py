"""L-SHADE (Tanabe and Fukunaga, 2014): differential evolution that learns F and CR, with a shrinking population."""

import math
from typing import ClassVar, Literal, Self

import numpy as np
from typing_extensions import override

from synth.optimizers.base import MAX_POPULATION, Colours, Optimizer, Settings, Space, known
from synth.schema.params import param
from synth.schema.types import Floats, Ints

# These six are the authors' values.
_MEMBERS_PER_GENE = 18
_LAST_POPULATION = 4
_MEMORY_SIZE = 6
#: The archive's size, and the number of members that may lead a step, as multiples of the population.
_ARCHIVE_RATE, _LEADING_SHARE = 2.6, 0.11
#: The scale of the distributions from which F and CR are drawn.
_SCATTER = 0.1
#: The authors had 10,000 evaluations a gene. A smaller budget affords one first member for this many evaluations.
_EVALUATIONS_PER_MEMBER, _FEWEST_AFFORDED = 200, 20
#: The largest budget that a spec may have.
_LONGEST_REDUCTION = 2_000_000


class LSHADE(Settings):
    """Differential evolution that learns F and CR from its successes, and drops its worst members as it goes."""

    title: ClassVar[str] = "L-SHADE"
    short_label: ClassVar[str] = "L-SHADE"
    colours: ClassVar[Colours] = Colours("#aa00ff", "#cc55ff")
    name: Literal["lshade"] = "lshade"
    reduction_evaluations: int | None = param(
        None,
        "Shrinks over",
        "The evaluations after which only four members are left. Empty is the whole budget.",
        (1, _LONGEST_REDUCTION),
        usual=(1000, 100_000),
        expert=True,
    )

    @override
    def filled(self, space: Space, budget: int) -> Self:
        afforded = max(budget // _EVALUATIONS_PER_MEMBER, _FEWEST_AFFORDED)
        population = min(_MEMBERS_PER_GENE * space.size, afforded, MAX_POPULATION)
        return self.with_defaults(population=population, reduction_evaluations=budget)

    @override
    def budget_for(self, generations: int) -> int:
        # Each generation loses members in proportion to its size, so the mean size is the logarithmic mean of the ends.
        first, last = known(self.population), _LAST_POPULATION
        return round(generations * ((first - last) / math.log(first / last) if first > last else last))

    @override
    def start(self, space: Space, rng: np.random.Generator) -> "SuccessHistory":
        return SuccessHistory(self, space, rng)


class SuccessHistory(Optimizer[LSHADE]):
    """The rows of ``x`` are the targets. They become fewer, and those that stay keep their order."""

    ignores_losers = True

    def __init__(self, settings: LSHADE, space: Space, rng: np.random.Generator) -> None:
        super().__init__(settings, space, rng)
        #: The means of the F and CR that succeeded in recent generations. A CR of NaN is the paper's terminal value.
        self.memory_f, self.memory_cr = np.full((2, _MEMORY_SIZE), 0.5)
        self._oldest = 0
        #: Targets that a trial has beaten, one a row.
        self.archive: Floats = self.x[:0].copy()
        self._spent = len(self.x)

    @override
    def propose(self) -> Floats:
        x, rng = self.x, self.rng
        count, size = x.shape
        slots = np.asarray(rng.integers(_MEMORY_SIZE, size=count))
        self._f, self._cr = self._scales(slots), self._crossover_rates(slots)

        # Mutation is current-to-pbest/1: towards one of the best members, plus a difference that may use the archive.
        leading = max(_nearest(_LEADING_SHARE * count), 2)
        leaders = self.costs.argsort(kind="stable")[rng.integers(leading, size=count)]
        r1, r2 = self._partners()
        subtracted = np.concatenate([x, self.archive]).take(r2, axis=0)
        steps = x.take(leaders, axis=0) - x + x.take(r1, axis=0) - subtracted
        donors = x + self._f.astype(x.dtype)[:, None] * steps

        # A gene that would leave the cube goes half way from the target to that wall.
        walls = donors.clip(0, 1)
        inside = np.where(donors == walls, donors, (x + walls) / 2)

        from_donor = rng.random((count, size), np.float32) < self._cr[:, None]
        from_donor[np.arange(count), rng.integers(size, size=count)] = True

        if self.record:
            self.record(slots=slots, f=self._f, cr=self._cr, leading=leading, leaders=leaders, r1=r1, r2=r2)
            self.record(subtracted=subtracted, donors=donors, inside=inside, from_donor=from_donor)
        return np.where(from_donor, inside, x)

    @override
    def select(self, candidates: Floats, costs: Floats) -> None:
        wins, improves = costs <= self.costs, costs < self.costs
        if improves.any():
            self._remember(self._f[improves], self._cr[improves], self.costs[improves] - costs[improves])
            self.archive = np.concatenate([self.archive, self.x[improves]])
        super().select(candidates, costs)

        self._spent += len(costs)
        survivors = np.sort(self.costs.argsort(kind="stable")[: self._planned_size()])
        if len(survivors) < len(self.x):
            self.x, self.costs = self.x[survivors], self.costs[survivors]
        if len(self.archive) > (room := _nearest(_ARCHIVE_RATE * len(self.x))):
            self.archive = self.archive.take(self.rng.permutation(len(self.archive))[:room], axis=0)
        if self.record:
            self.record(wins=wins, survivors=survivors)

    def _scales(self, slots: Ints) -> Floats:
        """Return an F for each of these slots of the memory: a Cauchy draw, repeated until positive, and at most 1."""
        f = np.zeros(len(slots))
        while (again := np.flatnonzero(f <= 0)).size:
            f[again] = self.memory_f[slots[again]] + _SCATTER * self.rng.standard_cauchy(again.size)
        return f.clip(max=1)

    def _crossover_rates(self, slots: Ints) -> Floats:
        """Return a CR for each of these slots of the memory: a normal draw within 0 to 1, or 0 for a terminal slot."""
        drawn = self.memory_cr[slots] + _SCATTER * self.rng.standard_normal(len(slots))
        return np.where(np.isnan(drawn), 0, drawn.clip(0, 1))

    def _partners(self) -> tuple[Ints, Ints]:
        """Return for each member another one, and a third row of the population followed by the archive."""
        count = len(self.x)
        own = np.arange(count)
        # Each is drawn from a range without the rows that are taken, and then steps over those.
        r1 = self.rng.integers(count - 1, size=count)
        r1 += r1 >= own
        r2 = self.rng.integers(count + len(self.archive) - 2, size=count)
        r2 += r2 >= np.minimum(own, r1)
        r2 += r2 >= np.maximum(own, r1)
        return r1, r2

    def _remember(self, f: Floats, cr: Floats, gains: Floats) -> None:
        """Overwrite the memory's oldest slot with the means of the F and CR that made these gains in cost."""
        # The paper has no infinite costs. In the limit, the trials that escape from one share all the weight.
        weights = (np.isinf(gains) if np.isinf(gains).any() else gains).astype(float)
        slot = self._oldest
        is_terminal = np.isnan(self.memory_cr[slot]) or not weights @ cr
        self.memory_f[slot] = _lehmer_mean(f, weights)
        self.memory_cr[slot] = np.nan if is_terminal else _lehmer_mean(cr, weights)
        self._oldest = (slot + 1) % _MEMORY_SIZE

    def _planned_size(self) -> int:
        """Return the next generation's size, which falls in a straight line against the evaluations."""
        first, reduction = known(self.settings.population), known(self.settings.reduction_evaluations)
        return max(_nearest(first - (first - _LAST_POPULATION) * self._spent / reduction), _LAST_POPULATION)


def _lehmer_mean(values: Floats, weights: Floats) -> float:
    """Return the weighted mean of the squares over that of the values, which leans towards the larger values."""
    return float(weights @ values**2 / (weights @ values))


def _nearest(value: float) -> int:
    """Return the nearest whole number. A half goes up, as in the authors' code, where Python's goes to the even one."""
    return math.floor(value + 0.5)
