"""Whole searches, generation by generation, and where each one ended."""

from itertools import islice
from typing import Annotated, Literal, TypeAlias

import numpy as np
from typing_extensions import TypedDict

from synth.dumps import DumpOf
from synth.optimizers.base import Settings
from synth.schema.types import Floats, Json
from synth.studies.landscape.landscapes import LANDSCAPES, Landscape
from synth.studies.landscape.recording import Generation, recorded_steps
from synth.studies.landscape.setup import LandscapeSetup
from synth.studies.landscape.valleys import Survey
from synth.web.messages.landscape.marks import OperatorView, in_db, listed
from synth.web.messages.landscape.operators import explain

#: On the deepest valley's floor; on its slopes; at rest in another with no member in the deepest; still moving
#: there; or with some in the deepest.
Outcome: TypeAlias = Literal["found", "short", "trapped", "unfinished", "undecided"]
#: A cost this near to a floor's is on it.
_ON_THE_FLOOR_DB = 0.1
#: A population has closed in when it spans no more than this share of either gene's range.
_CLOSED_IN = 0.05
#: It has stalled when its lowest and its median cost have kept within this, for so many generations.
_STALLED_DB, _STALLED_GENERATIONS = 0.1, 10


class SearchFrame(TypedDict):
    members: list[list[float]]
    costs: list[float]
    #: The best place tried so far.
    best: list[float]
    best_cost: float
    #: The step to the next frame. The last has none.
    operator: OperatorView | None


class SearchView(TypedDict):
    algorithm: str
    title: str
    frames: list[SearchFrame]
    outcome: Outcome
    verdict: str


class LandscapeScene(TypedDict):
    #: The set-up with its automatic values, for the form to show.
    spec: Annotated[Json, DumpOf(LandscapeSetup)]


class LandscapePreview(TypedDict):
    setup: Annotated[Json, DumpOf(LandscapeSetup)]
    token: str
    scene: LandscapeScene
    searches: list[SearchView]


def landscape_preview(setup: LandscapeSetup, token: str) -> LandscapePreview:
    filled, landscape = setup.filled(), LANDSCAPES[setup.landscape]
    titles = [algorithm.title for algorithm in filled.algorithms]
    if len(set(titles)) < len(titles):
        titles = [f"{title} {number}" for number, title in enumerate(titles, 1)]
    return {
        "setup": setup.model_dump(mode="json"),
        "token": token,
        "scene": {"spec": filled.model_dump(mode="json")},
        "searches": [
            _search(landscape, algorithm, title, setup)
            for algorithm, title in zip(filled.algorithms, titles, strict=True)
        ],
    }


def _search(landscape: Landscape, algorithm: Settings, title: str, setup: LandscapeSetup) -> SearchView:
    steps = list(islice(recorded_steps(landscape.costs, algorithm, setup.seed), setup.generations))
    first = steps[0].before
    tried = np.concatenate([first.places, *(step.candidates for step in steps)])
    costs = np.concatenate([first.costs, *(step.costs for step in steps)])
    generations = [first, *(step.after for step in steps)]
    operators = [*(explain(algorithm, step) for step in steps), None]
    frames: list[SearchFrame] = []
    for number, (generation, operator) in enumerate(zip(generations, operators, strict=True), 1):
        best = costs[: number * setup.population].argmin()
        frames.append(
            {
                "members": listed(generation.places),
                "costs": generation.costs.round(5).tolist(),
                "best": listed(tried[[best]])[0],
                "best_cost": round(costs.item(best), 5),
                "operator": operator,
            }
        )
    outcome, ending = judge(landscape.survey, tried[costs.argmin()], costs.min(), generations)
    return {
        "algorithm": algorithm.name,
        "title": title,
        "frames": frames,
        "outcome": outcome,
        "verdict": f"{title} {ending}.",
    }


def judge(survey: Survey, best: Floats, cost: float, generations: list[Generation]) -> tuple[Outcome, str]:
    """How a search ended, and the words for it that follow the algorithm's name."""
    last = generations[-1]
    (valley,), excess = survey.valley_of(best[None]), cost - survey.floor_costs[0]
    occupied = survey.valley_of(np.concatenate([last.kept, last.places]))

    def name(number: int) -> str:
        return f"valley {number + 1}" if number else f"the {'deepest' if len(survey.floors) > 1 else 'only'} valley"

    def elsewhere(where: str) -> tuple[Outcome, str]:
        if _has_closed_in(survey, last) or _has_stalled(generations):
            return "trapped", f"was trapped in {where}"
        return "unfinished", f"ran out of generations in {where}"

    if excess <= _ON_THE_FLOOR_DB:
        return "found", f"found the floor of {name(0)}, with {in_db(cost)}"
    if valley not in occupied:
        # A method that keeps no elite can leave its best design behind.
        left = f"having left its best design, of {in_db(cost)}, behind in {name(valley)}"
        if 0 in occupied:
            return "undecided", f"ended with members in {name(0)}, {left}"
        return elsewhere(f"{name(occupied[last.kept_costs.argmin()])}, {left}")
    if valley == 0:
        return "short", f"ended in {name(0)} at {in_db(cost)}, still {in_db(excess)} above its floor"
    where = f"{name(valley)} at {in_db(cost)}, {in_db(excess)} above the deepest floor"
    if 0 in occupied:
        return "undecided", f"ended with its best in {where}, and others still in {name(0)}"
    return elsewhere(where)


def _has_closed_in(survey: Survey, last: Generation) -> bool:
    """On a floor, since a tight cluster on a slope may only be setting out."""
    (valley,) = survey.valley_of(last.kept[[last.kept_costs.argmin()]])
    is_tight = np.ptp(np.concatenate([last.kept, last.places]), axis=0).max() <= _CLOSED_IN
    return bool(is_tight and last.kept_costs.min() - survey.floor_costs[valley] <= _ON_THE_FLOOR_DB)


def _has_stalled(generations: list[Generation]) -> bool:
    if len(generations) <= _STALLED_GENERATIONS:
        return False
    recent = [generation.kept_costs for generation in generations[-_STALLED_GENERATIONS - 1 :]]
    return bool(np.ptp(np.quantile(recent, [0, 0.5], axis=1), axis=1).max() <= _STALLED_DB)
