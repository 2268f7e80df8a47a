"""What a page draws of its set-up before any job."""

import threading
from contextlib import AbstractContextManager, nullcontext
from typing import Annotated, Literal, TypeAlias

from typing_extensions import TypedDict

from synth.arrays.response import AntennaArray
from synth.dumps import DumpOf, SpecDump
from synth.metrics.cuts import Beam
from synth.schema.params import Model
from synth.schema.types import Json
from synth.spec import Spec
from synth.studies.compare.comparison import ComparisonSettings, ComparisonStudy
from synth.studies.explore.exploration import Exploration
from synth.studies.landscape.setup import LandscapeSetup
from synth.studies.setup import StudySetup
from synth.web.messages.explore import ExplorationView, exploration_view
from synth.web.messages.landscape.search import LandscapePreview, landscape_preview
from synth.web.messages.views import ProblemView, problem_view

#: How much a reply measures: nothing, the beam's cut, or the whole sky too.
Depth: TypeAlias = Literal["sketch", "cut", "sky"]

#: The sky of a flat array up to this many elements and wavelengths is searched in about 0.1 s, which a drag can bear.
_SMALL_COUNT, _SMALL_EXTENT = 400, 25
#: Past this many elements the directivity alone takes as long, since it sums over their pairs.
_LARGE_COUNT = 1000
#: A preview runs in the web server itself. Unless the figures are the whole sky's, it spends no more than about 2 s
#: on the other planes.
_MOST_SKY_WORK = 80_000_000
#: Measuring the largest arrays takes 200 MB, so a class's requests take turns at it.
_measuring_large = threading.Lock()


class SynthesisPreview(TypedDict):
    """The Synthesis page's problem, with the design before synthesis."""

    setup: SpecDump
    token: str
    scene: ProblemView
    partial: bool


class ExplorationPreview(ExplorationView):
    """The Explore page's view, with the set-up that it is of."""

    setup: Annotated[Json, DumpOf(Exploration)]
    token: str
    partial: bool


class StudyPreview(TypedDict):
    """The Compare page's problem, and the ``runs`` that its study will take in all."""

    setup: Annotated[Json, DumpOf(StudySetup)]
    token: str
    scene: ProblemView
    #: The entries of a comparison.
    labels: list[str]
    #: The set-up's line-up, with each entry's automatic parameters worked out.
    lineup: Annotated[Json, DumpOf(ComparisonSettings)]
    runs: int


Preview: TypeAlias = SynthesisPreview | ExplorationPreview | StudyPreview | LandscapePreview


def preview(setup: Model, token: str, *, thorough: bool) -> Preview:
    """What the set-up's page draws. ``token`` is the set-up's link, which the reply repeats.

    If the reply is ``partial``, asking again with ``thorough`` gives more figures.
    """
    if isinstance(setup, Exploration):
        return _of_exploration(setup, token, thorough)
    if isinstance(setup, StudySetup):
        return _of_study(setup, token)
    if isinstance(setup, LandscapeSetup):
        return landscape_preview(setup, token)
    assert isinstance(setup, Spec)
    return _of_synthesis(setup, token, thorough)


def _of_synthesis(setup: Spec, token: str, thorough: bool) -> SynthesisPreview:
    spec = setup.filled()
    problem = spec.problem()
    array = problem.context.array
    depth, partial = _depth(array, problem.beam, thorough)
    with _turn(array, depth):
        found = problem_view(spec, problem, thorough=depth == "sky", sketch=depth == "sketch")
    return {"setup": setup.model_dump(mode="json"), "token": token, "scene": found, "partial": partial}


def _of_exploration(setup: Exploration, token: str, thorough: bool) -> ExplorationPreview:
    array = setup.ideal().array
    depth, partial = _depth(array, setup.aimed(), thorough)
    with _turn(array, depth):
        view = exploration_view(setup, thorough=depth == "sky", sketch=depth == "sketch")
    return {**view, "setup": setup.model_dump(mode="json"), "token": token, "partial": partial}


def _of_study(setup: StudySetup, token: str) -> StudyPreview:
    study = setup.planned()
    spec, labels = (study.spec, study.labels) if isinstance(study, ComparisonStudy) else (study.points[0], [])
    problem = spec.problem()
    depth, _ = _depth(problem.context.array, problem.beam, thorough=False)
    return {
        "setup": setup.model_dump(mode="json"),
        "token": token,
        "scene": problem_view(spec, problem, thorough=False, sketch=depth == "sketch"),
        "labels": labels,
        "lineup": (study.lineup if isinstance(study, ComparisonStudy) else setup.lineup).model_dump(mode="json"),
        "runs": len(study.specs),
    }


def _depth(array: AntennaArray, beam: Beam, thorough: bool) -> tuple[Depth, bool]:
    """How much this reply measures, and whether a thorough one would measure more."""
    first: Depth
    last: Depth
    if array.lies_along_x:
        first = last = "cut"
    elif beam.whole_sky:
        is_small = array.is_flat and len(array) <= _SMALL_COUNT and array.extent <= _SMALL_EXTENT
        first, last = "sky" if is_small else "sketch", "sky"
    else:
        first = "cut" if len(array) <= _LARGE_COUNT else "sketch"
        last = "sky" if array.extent**2 * len(array) <= _MOST_SKY_WORK else "cut"
    return (last, False) if thorough else (first, first != last)


def _turn(array: AntennaArray, depth: Depth) -> AbstractContextManager[object]:
    """A lock to hold while measuring, if the array is so large that requests must take turns."""
    is_heavy = len(array) > _LARGE_COUNT and depth != "sketch" and not array.lies_along_x
    return _measuring_large if is_heavy else nullcontext()
