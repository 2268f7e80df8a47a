"""The Landscape page's set-up: a landscape, and one or two algorithms to search it."""

from typing import Literal, Self

from synth.optimizers import DE, PSO, PopulationMethod
from synth.optimizers.base import Space
from synth.problems.rules import Rule
from synth.schema.errors import InputError
from synth.schema.params import Model, choice, param
from synth.spec import MAX_SEED
from synth.studies.landscape.landscapes import LANDSCAPES

SQUARE = Space(2)
#: A search has no use for these on two real genes, and the population and the budget are the page's own.
_UNUSED = ("population", "encoding", "fine_steps", "max_log_odds", "reduction_evaluations")

LANDSCAPE_RULES = [
    Rule("second", lambda seen: seen["side_by_side"] is True),
    *(Rule(f"algorithm.{name}", lambda _: False) for name in _UNUSED),
    # Two genes have only one place to cut.
    Rule("algorithm.crossover=two_point", lambda _: False),
    Rule("algorithm.tournament_size", lambda seen: seen["algorithm.selection"] == "tournament"),
]


class Searcher(Model):
    """One of the page's two places for an algorithm."""

    algorithm: PopulationMethod = choice(PopulationMethod, DE(), "Algorithm")


class LandscapeSetup(Model):
    """A landscape and its searches, which share their population size, generations and seed."""

    landscape: Literal["one", "several", "many"] = param(
        "several",
        "Landscape",
        "Which array is searched, and which two of its values are free.",
        options={name: landscape.title for name, landscape in LANDSCAPES.items()},
    )
    population: int = param(12, "Population", "How many candidates there are in a generation.", (4, 40))
    generations: int = param(30, "Generations", "How many steps follow the first population.", (1, 60))
    seed: int = param(1, "Seed", "The same seed repeats a search exactly.", (0, MAX_SEED), usual=(1, 100))
    side_by_side: bool = param(False, "Side by side", "Set a second algorithm on the same landscape.")
    first: Searcher = Searcher()
    second: Searcher = Searcher(algorithm=PSO())

    @property
    def algorithms(self) -> list[PopulationMethod]:
        """The algorithms that run: the first, and the second if they are side by side."""
        return [self.first.algorithm, *[self.second.algorithm] * self.side_by_side]

    def filled(self) -> Self:
        """This set-up with the automatic values of the algorithms that it runs worked out."""
        places = ("first", "second")[: len(self.algorithms)]
        return self.model_copy(update={place: self._filled_searcher(place) for place in places})

    def _filled_searcher(self, place: str) -> Searcher:
        algorithm = getattr(self, place).algorithm
        unused = {name: None for name in _UNUSED if name in type(algorithm).model_fields}
        algorithm = algorithm.model_copy(update={**unused, "population": self.population})
        try:
            return Searcher(algorithm=algorithm.filled(SQUARE, algorithm.budget_for(self.generations + 1)))
        except InputError as error:
            raise error.moved(lambda path: f"{place}.{path}") from None
