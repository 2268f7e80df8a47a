"""The spec: everything that decides a run."""

from typing import Literal, NamedTuple, Self, get_args

from synth.arrays.geometry.base import Linear
from synth.arrays.geometry.kinds import Array
from synth.optimizers import DE, PopulationMethod
from synth.optimizers.base import Colours, Settings
from synth.problems.checks import check_attainable, check_size, filled_goal
from synth.problems.controls import Amplitude, Control
from synth.problems.goal import Goal
from synth.problems.problem import Problem, with_shared_genes
from synth.problems.rules import RULES, refuse_what_does_not_apply
from synth.schema.errors import InputError
from synth.schema.params import Model, choice, param
from synth.schema.text import Text
from synth.schema.validation import parse
from synth.solvers.choices import Best, Optimum, Own
from synth.solvers.convex.optimum import why_no_optimum
from synth.solvers.population import DEFAULT_BUDGET

MAX_EVALUATIONS = 2_000_000
#: The largest whole number that a browser holds exactly.
MAX_SEED = 2**53 - 1

Algorithm = PopulationMethod | Optimum | Best | Own


class AlgorithmStyle(NamedTuple):
    """How one algorithm is named and drawn."""

    #: Its name in a spec, such as "cmaes".
    tag: str
    title: str
    short_label: str
    colours: Colours


def algorithm_styles() -> dict[str, AlgorithmStyle]:
    """Return the tag, title, short label and colours of every algorithm, by tag and in the order of the form's menu."""
    return {
        kind.tag(): AlgorithmStyle(kind.tag(), kind.title, kind.short_label or kind.tag().upper(), kind.colours)
        for kind in get_args(Algorithm)
    }


def is_stock(algorithm: Algorithm) -> bool:
    """Return whether the algorithm is one of the package's own classes, and not a user's function or subclass."""
    return type(algorithm) in get_args(Algorithm) and not isinstance(algorithm, Own)


def label_of(algorithm: Algorithm) -> str:
    """Return the algorithm's short label, or the name of the user's own function or class."""
    if not is_stock(algorithm):
        return algorithm.function if isinstance(algorithm, Own) else type(algorithm).__name__
    return algorithm_styles()[algorithm.name].short_label


class Spec(Model):
    """All that decides a run. Every field has a default, and a plain dict does as well: see docs/parameters.md.

    >>> Spec.model_validate({"array": {"n": 32}, "seed": 7}).array.spacing
    0.5
    """

    version: Literal[1] = 1
    array: Array = choice(Array, Linear(), "Array")
    control: Control = choice(Control, Amplitude(), "Control")
    goal: Goal = Goal()
    algorithm: Algorithm = choice(Algorithm, DE(), "Algorithm")
    evaluations: int = param(
        DEFAULT_BUDGET,
        "Evaluations",
        "The budget: how many candidates are tried in all.",
        (1, MAX_EVALUATIONS),
        usual=(1000, 100_000),
        step=1000,
    )
    seed: int = param(1, "Seed", "The same seed repeats a run exactly.", (0, MAX_SEED), usual=(1, 100))
    target_cost: float | None = param(
        None,
        "Target cost",
        "Stop as soon as the cost is this low.",
        (-200, 200),
        usual=(-60, 0),
        step=0.5,
        unit="dB",
        expert=True,
        unset="off",
    )

    def filled(self, *, has_run: bool = False) -> Self:
        """This spec with every default worked out. A combination with no meaning raises InputError.

        The spec of a saved result ``has_run``, so it is accepted even if its goal can never be met.
        """
        array, goal, algorithm = self.array.filled(), self.goal.suited_to(self.array), self.algorithm
        refuse_what_does_not_apply(RULES, array=array, control=self.control, goal=goal, algorithm=algorithm)
        control = self.control.filled(array)
        encoding = control.encoding(array, goal)
        goal = filled_goal(goal, control, encoding)
        if not has_run:
            check_attainable(goal, encoding)
        encoding = with_shared_genes(encoding, goal)
        check_size(goal, encoding)
        if isinstance(algorithm, Optimum) and (reason := why_no_optimum(Problem(array, control, goal))):
            message = Text("{} Use {algorithm.name=best} instead of {algorithm.name=optimum}.", reason.text)
            raise InputError(message, code=reason.code, path="algorithm.name")
        if isinstance(algorithm, Settings):
            algorithm = algorithm.filled(encoding.space, self.evaluations)
        return self.model_copy(update={"array": array, "control": control, "goal": goal, "algorithm": algorithm})

    def problem(self) -> Problem:
        """Return the problem that this spec poses. The spec must be filled."""
        return Problem(self.array, self.control, self.goal)

    def same_problem(self) -> "Spec":
        """This spec without all that concerns the search, so that equal problems compare equal."""
        return Spec(array=self.array, control=self.control, goal=self.goal)


def load_spec(data: object) -> Spec:
    """A checked and filled spec, from a Spec or from plain data."""
    return parse(Spec, data).filled()
