"""The ask/tell interface. The caller owns the loop, counts the evaluations and keeps the best."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar

import numpy as np

from synth.schema.params import Variant, param
from synth.schema.types import Floats

MAX_POPULATION = 1000
#: The usual size in the literature, for a method with no rule of its own.
POPULATION = 50

T = TypeVar("T")


@dataclass(frozen=True)
class Space:
    """The unit cube of ``size`` dimensions."""

    size: int
    #: The point that stands for zero, such as a phase of 0 degrees.
    origin: Floats | float = 0.0
    #: How much of the cube, round the origin, the first population covers.
    spread: Floats | float = 1.0
    #: Whether only each gene's side of one half matters.
    binary: bool = False
    #: The genes' own precision. Single is faster, where the cost reads no more.
    dtype: type[np.floating] = np.float64

    def first_population(self, count: int, rng: np.random.Generator) -> Floats:
        """Return ``count`` random rows of genes, uniform within the spread round the origin."""
        return (self.origin + self.spread * (rng.random((count, self.size)) - self.origin)).astype(self.dtype)

    @property
    def reach(self) -> float:
        """The largest spread. Automatic steps are in proportion to it."""
        return float(np.max(self.spread))

    def steps(self, length: float, fine_share: float) -> Floats:
        """This length for each gene, but only a share of it for the fine genes: those with less spread than others."""
        return np.where(np.less(self.spread, self.reach), fine_share * length, length).astype(self.dtype)

    def number(self, value: float) -> Floats:
        """A constant for arithmetic on genes. NumPy would convert a plain number again on every call."""
        return np.array(value, self.dtype)


def population_size(default: int | None) -> Any:
    """Return the declaration of a population field with this default. None is automatic."""
    help = "How many candidates there are in a generation."
    if default is None:
        help += " Empty suits it to the problem and the budget."
    return param(default, "Population", help, (4, MAX_POPULATION), usual=(4, 200))


def crossover_rate() -> Any:
    """Return the declaration of the field CR, which both kinds of differential evolution have."""
    help = "The share of genes taken from the donor. Empty suits it to the control."
    return param(None, "Crossover CR", help, (0, 1), step=0.05)


def fine_steps_field(step: str) -> Any:
    """Return the declaration of the field ``fine_steps``. ``step`` names the algorithm's own step in its help."""
    help = (
        "With complex control, the phases' steps as a share of the amplitudes'. "
        f"Empty follows the narrow range in which phases start, or is 1 once the {step} is set."
    )
    return param(None, "Fine steps", help, (0.001, 1), usual=(0.01, 1), step=0.01, expert=True)


def fine_share(space: Space, stated_step: float | None) -> float:
    """The automatic value of ``fine_steps``. A step that the user states holds for every gene."""
    return float(np.min(space.spread)) / space.reach if stated_step is None else 1.0


def known(value: T | None) -> T:
    """Return a parameter that ``Settings.filled`` has worked out, and that therefore is not None."""
    assert value is not None, "An optimizer starts from filled settings."
    return value


def rounded(value: float) -> float:
    """Return an automatic value to two significant digits, as a person would type it."""
    return float(f"{value:.2g}")


class Colours(NamedTuple):
    """An algorithm's colour in each theme: six hex digits after a #, or a variable of the theme as var(--name)."""

    light: str
    dark: str


class AlgorithmChoice(Variant):
    """Anything that a spec can name as its algorithm, with the label and the colours that it has in every plot."""

    name: str
    #: Its name where there is little room, as in a legend. Empty stands for its tag in capitals.
    short_label: ClassVar[str] = ""
    #: Ours are Okabe and Ito's colour-blind-safe palette, with violets and browns. None of them has this one.
    colours: ClassVar[Colours] = Colours("#882255", "#f06fa0")


class Settings(AlgorithmChoice):
    """A population method's parameters. A value of None is automatic: ``filled`` works it out."""

    population: int | None = population_size(None)

    def filled(self, space: Space, budget: int) -> Self:
        """These settings with the automatic values worked out. Filling them again changes nothing."""
        return self.with_defaults(population=POPULATION)

    def budget_for(self, generations: int) -> int:
        """Return the evaluations that this many generations spend, the first included. The population must be known."""
        return known(self.population) * generations

    def with_defaults(self, **automatic: object) -> Self:
        """These settings with a value for each of these fields that is None."""
        return self.model_copy(update={key: value for key, value in automatic.items() if getattr(self, key) is None})

    def start(self, space: Space, rng: np.random.Generator) -> "Optimizer[Any]":
        """Return an optimizer with its first population drawn. These settings must be filled."""
        raise NotImplementedError


S = TypeVar("S", bound=Settings)


class Optimizer(ABC, Generic[S]):
    """A population method that is driven by ``ask`` and ``tell``. After a ``tell``, ``costs[i]`` belongs to ``x[i]``.

    The caller may overwrite rows of ``x`` before the first ``ask``, and copies whatever it keeps. Optimizers gather
    rows with ``x.take(rows, axis=0)``, which does what ``x[rows]`` does in a third of the time.
    """

    #: A caller that wants to see a step's working sets this. It is given the quantities by name, and copies them.
    record: Callable[..., None] | None = None
    #: Whether all that it reads of a candidate worse than its own row of ``x`` is that it lost.
    ignores_losers: ClassVar[bool] = False

    def __init__(self, settings: S, space: Space, rng: np.random.Generator) -> None:
        self.settings, self.space, self.rng = settings, space, rng
        self.x = space.first_population(known(settings.population), rng)
        self._walls = space.number(0), space.number(1)
        #: The cost of each row of x, once the first population has been told.
        self.costs: Floats = np.empty(0)

    def ask(self) -> Floats:
        """Return the next candidates, one row each. One that would leave the unit cube stops at its wall."""
        if not self.costs.size:
            return self.x
        candidates = self.propose().astype(self.space.dtype, copy=False)
        return candidates.clip(*self._walls, out=candidates)

    def tell(self, candidates: Floats, costs: Floats) -> None:
        """Take the costs of all the candidates that ``ask`` gave. They may be infinite, but never NaN."""
        if self.costs.size:
            self.select(candidates, costs)
        else:
            self.x, self.costs = candidates.copy(), costs.copy()

    @abstractmethod
    def propose(self) -> Floats:
        """Return a new array of candidates in the shape of ``x``. They may lie outside the unit cube."""

    def select(self, candidates: Floats, costs: Floats) -> None:
        """Form the next population. By default each candidate replaces its own parent unless it is worse."""
        wins = costs <= self.costs
        np.copyto(self.x, candidates, where=wins[:, None])
        np.copyto(self.costs, costs, where=wins)

    @property
    def best(self) -> Floats:
        """The genes of the present population's lowest-cost member."""
        best: Floats = self.x[self.costs.argmin()]
        return best
