"""Whole searches as the page plays them, and the words for how each one ended."""

from typing import Annotated

from typing_extensions import TypedDict

from synth.dumps import DumpOf
from synth.optimizers.base import Settings
from synth.schema.types import Json
from synth.studies.landscape.ending import Ending, Outcome
from synth.studies.landscape.landscapes import LANDSCAPES, Landscape
from synth.studies.landscape.search import run_search
from synth.studies.landscape.setup import LandscapeSetup
from synth.web.messages.landscape.marks import OperatorView, in_db, listed
from synth.web.messages.landscape.operators import explain


class SearchFrame(TypedDict):
    """One generation: each member's place in the unit square, and its cost in dB."""

    members: list[list[float]]
    costs: list[float]
    #: The best place tried so far.
    best: list[float]
    best_cost: float
    #: The step to the next frame. The last has none.
    operator: OperatorView | None


class SearchView(TypedDict):
    """One algorithm's search, with a frame for each generation."""

    algorithm: str
    title: str
    frames: list[SearchFrame]
    outcome: Outcome
    verdict: str


class LandscapeScene(TypedDict):
    """What stays the same during the searches."""

    #: The set-up with its automatic values, for the form to show.
    spec: Annotated[Json, DumpOf(LandscapeSetup)]


class LandscapePreview(TypedDict):
    """The reply to a Landscape set-up: one search, or two side by side."""

    setup: Annotated[Json, DumpOf(LandscapeSetup)]
    token: str
    scene: LandscapeScene
    searches: list[SearchView]


def landscape_preview(setup: LandscapeSetup, token: str) -> LandscapePreview:
    """Run the set-up's searches, and return their views. ``token`` is the set-up's link."""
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
    search = run_search(landscape, algorithm, setup.seed, setup.generations)
    operators = [*(explain(algorithm, step) for step in search.steps), None]
    best_places = listed(search.best_places)
    frames: list[SearchFrame] = [
        {
            "members": listed(generation.places),
            "costs": generation.costs.round(5).tolist(),
            "best": best_places[number],
            "best_cost": round(search.best_costs.item(number), 5),
            "operator": operators[number],
        }
        for number, generation in enumerate(search.generations)
    ]
    return {
        "algorithm": algorithm.name,
        "title": title,
        "frames": frames,
        "outcome": search.ending.outcome,
        "verdict": f"{title} {ending_in_words(search.ending, len(landscape.survey.minima))}.",
    }


def ending_in_words(ending: Ending, valley_count: int) -> str:
    """The words of a verdict that follow the algorithm's name, such as "was trapped in valley 2 at ..."."""

    def name(valley: int) -> str:
        return f"valley {valley + 1}" if valley else f"the {'deepest' if valley_count > 1 else 'only'} valley"

    cost, excess = in_db(ending.cost), in_db(ending.excess_db)
    if ending.outcome == "found":
        return f"found the bottom of {name(0)}, with {cost}"
    if ending.outcome == "short":
        return f"ended in {name(0)} at {cost}, still {excess} above its bottom"
    if ending.moved_to is None:
        where = f"{name(ending.valley)} at {cost}, {excess} above the bottom of the deepest valley"
        undecided = f"ended with its best in {where}, and others still in {name(0)}"
    else:
        where = f"{name(ending.moved_to)}, having left its best design, of {cost}, behind in {name(ending.valley)}"
        undecided = f"ended with members in {where}"
    if ending.outcome == "undecided":
        return undecided
    return f"was trapped in {where}" if ending.outcome == "trapped" else f"ran out of generations in {where}"
