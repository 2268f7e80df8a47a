"""The numbers behind the lessons' pictures that need a taper, a solver or a search: one frame for each slider value."""

from collections.abc import Callable, Sequence
from typing import Annotated, TypeAlias

import numpy as np
from typing_extensions import TypedDict

from synth.arrays.design import Design
from synth.dumps import DumpOf
from synth.metrics.pattern import Pattern
from synth.metrics.shapes import Shape
from synth.optimizers.base import Settings
from synth.problems.context import Measurement
from synth.runner import Run
from synth.schema.types import Json
from synth.schema.validation import parse
from synth.spec import load_spec
from synth.studies.compare.comparison import ComparisonStudy
from synth.studies.compare.significance import rank_tests
from synth.studies.explore.exploration import Exploration
from synth.studies.setup import StudySetup
from synth.web.messages.views import DesignView, design_view


class DesignFrame(TypedDict):
    """A frame that shows one design's view."""

    shot: DesignView


class PlanesFrame(DesignFrame):
    """A design that was searched in one plane, with its sidelobe level in another."""

    #: The sidelobe level in the plane phi = 90 degrees, which the search is not asked about.
    across_sll_db: float | None


class FlatTopFrame(DesignFrame):
    """A shaped beam with the shape that it was made for."""

    shape: Annotated[Json, DumpOf(Shape)]


class CoupledFrame(DesignFrame):
    """Coupled dipoles, with the view of the same weights ``without`` coupling."""

    without: DesignView


class PopulationFrame(TypedDict):
    """One generation of a search."""

    #: The first and the last gene of each member, and of the trial that it makes next.
    members: list[list[float]]
    trials: list[list[float]]
    #: The median distance from a member to its trial, over all the genes.
    step: float


class SeedsFrame(TypedDict):
    """Two entries' runs, and whether a rank test tells them apart."""

    #: Each of the two entries' final costs.
    costs: list[list[float]]
    p_value: float
    differ: bool


Frames: TypeAlias = (
    list[DesignFrame]
    | list[PlanesFrame]
    | list[FlatTopFrame]
    | list[CoupledFrame]
    | list[PopulationFrame]
    | list[SeedsFrame]
)
#: From a lesson's set-up and its slider's values.
FrameMaker: TypeAlias = Callable[[Json, Sequence[float]], Frames]

#: The picture of many seeds makes dozens of runs in the web server itself, so each is short.
SHORT_BUDGET = 1000


class LessonPicture(TypedDict):
    """A picture's frames, one for each value of its slider."""

    frames: Frames


def _measured(pattern: Pattern, *, all_planes: bool = False) -> DesignView:
    return design_view(pattern, pattern.metrics([], all_planes=all_planes))


def _explored(setup: Json) -> Pattern:
    exploration = parse(Exploration, setup)
    return Pattern(exploration.ideal(), exploration.aimed())


def _finished(run: Run) -> Measurement:
    while run.advance():
        pass
    return run.measured()


def tapers(setup: Json, levels: Sequence[float]) -> list[DesignFrame]:
    """The set-up's taper, designed for each of these sidelobe levels in dB."""
    return [{"shot": _measured(_explored(setup | {"taper": setup["taper"] | {"sll_db": level}}))} for level in levels]


def thinnings(setup: Json, generations: Sequence[float]) -> list[PlanesFrame]:
    """The best design after each of these generations, in the run that the lesson sets up."""
    spec = load_spec(setup)
    # A problem of its own, since other requests run beside this one.
    run, frames = Run(spec, spec.problem()), list[PlanesFrame]()
    across = parse(Exploration, {"array": setup["array"], "beam": {"phi_deg": 90}}).aimed()
    for generation in generations:
        while run.generation <= generation and run.advance():
            pass
        found = run.measured()
        level = Pattern(found.design, across).metrics([], all_planes=False).sll_db
        frames.append({"shot": design_view(found.pattern, found.quick_metrics), "across_sll_db": level})
    return frames


def outlines(setup: Json, cuts: Sequence[float]) -> list[DesignFrame]:
    """A square grid with its corners cut. Each further cut switches off the elements farthest from the centre."""
    square = _explored(setup)
    array, frames = square.design.array, list[DesignFrame]()
    radii = np.linalg.norm(array.positions, axis=1).round(9)
    for cut in cuts:
        kept = radii <= np.unique(radii)[-1 - int(cut)]
        pattern = Pattern(Design(array, square.design.weights * kept), square.beam)
        frames.append({"shot": _measured(pattern, all_planes=True)})
    return frames


def flat_tops(setup: Json, transitions: Sequence[float]) -> list[FlatTopFrame]:
    """The set-up's flat-topped beam, solved for each of these transition widths in degrees."""
    goal, frames = setup["goal"], list[FlatTopFrame]()
    for transition in transitions:
        spec = load_spec(setup | {"goal": goal | {"shape": goal["shape"] | {"transition_deg": transition}}})
        found = _finished(Run(spec, spec.problem()))
        frames.append({"shot": design_view(found.pattern, found.quick_metrics), "shape": spec.goal.shape.model_dump()})
    return frames


def scans(setup: Json, angles: Sequence[float]) -> list[CoupledFrame]:
    """The set-up's dipoles with coupling and without, steered to each of these angles in degrees."""
    coupled = {"array": setup["array"] | {"element": setup["array"]["element"] | {"coupled": True}}}
    steered = [setup | {"beam": {"steer_deg": angle}} for angle in angles]
    return [{"shot": _measured(_explored(each | coupled)), "without": _measured(_explored(each))} for each in steered]


def populations(setup: Json, generations: Sequence[float]) -> list[PopulationFrame]:
    """The members and their trials at each of these generations, in the run that the lesson sets up."""
    spec, frames = load_spec(setup), list[PopulationFrame]()
    assert isinstance(spec.algorithm, Settings)
    problem = spec.problem()
    optimizer = spec.algorithm.start(problem.space, np.random.default_rng(spec.seed))
    trials = optimizer.ask()
    for generation in range(int(max(generations)) + 1):
        optimizer.tell(trials, problem.costs(trials))
        trials = optimizer.ask()
        if generation in generations:
            members, tried = (genes[:, [0, -1]].astype(float).round(4).tolist() for genes in (optimizer.x, trials))
            step = float(np.median(np.linalg.norm(trials - optimizer.x, axis=1)))
            frames.append({"members": members, "trials": tried, "step": step})
    return frames


def seeds(setup: Json, counts: Sequence[float]) -> list[SeedsFrame]:
    """The lesson's comparison with a short budget, judged on each of these numbers of seeds."""
    given, frames = parse(StudySetup, setup), list[SeedsFrame]()
    spec = given.spec.model_copy(update={"evaluations": SHORT_BUDGET})
    study = ComparisonStudy(spec, given.lineup.model_copy(update={"runs": int(max(counts))}))
    problem = study.spec.problem()
    finals = [problem.cost.exact(_finished(Run(each, problem))) for each in study.specs]
    for count in counts:
        costs = [finals[entry::2][: int(count)] for entry in (0, 1)]
        (test,) = rank_tests(study.labels, costs)
        frames.append({"costs": costs, "p_value": test["p_holm"], "differ": test["winner"] is not None})
    return frames
