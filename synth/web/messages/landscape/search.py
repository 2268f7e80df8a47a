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
    """The words of a verdict that follow the algorithm's name: where its best design is, and where its members are."""
    deepest = "the deepest valley" if valley_count > 1 else "the only valley"
    if ending.outcome == "found":
        best = f"found the bottom of {deepest}, at {in_db(ending.cost)}"
    else:
        how = "was trapped," if ending.outcome == "trapped" else "ended"
        valley = f"valley {ending.valley + 1}" if ending.valley else deepest
        cost = f"{in_db(ending.cost)}, {in_db(ending.excess_db)} above the lowest cost"
        best = f"{how} with its best design in {valley} at {cost}"
    if valley_count == 1:
        return best
    count = {0: "None", ending.population: "All"}.get(ending.in_deepest, str(ending.in_deepest))
    verb = "is" if ending.in_deepest <= 1 else "are"
    return f"{best}. {count} of its {ending.population} members {verb} in {deepest}"
