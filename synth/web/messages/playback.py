"""A run as a browser plays it: its frames, its convergence curves and at last its result."""

from typing import NotRequired

from typing_extensions import TypedDict

from synth.dumps import ResultDump
from synth.result import Result
from synth.schema.text import worded_for
from synth.web.messages.labels import on_a_page
from synth.web.messages.population import Population
from synth.web.messages.views import FrameDesignView, ProblemView


class Frame(TypedDict):
    """The best design at one moment of a run. ``progress`` runs from 0 to 1."""

    evaluations: int
    #: A saved result does not say.
    generation: NotRequired[int]
    progress: float
    seconds: float
    #: The design's view. It has positions only if they move, or if it is the last.
    shot: FrameDesignView
    #: There if its figures are an earlier design's, since measuring takes long. It is shown only while playing.
    passing: NotRequired[bool]
    #: There if the page asked for it, and the algorithm has one.
    population: NotRequired[Population]


class Track(TypedDict):
    """One run. The curves are [evaluations, cost] pairs, of the best and of the population's median."""

    frames: list[Frame]
    history: list[list[float]]
    median: list[list[float]]
    #: There once the run has ended.
    result: NotRequired[ResultDump]


class Playback(TypedDict):
    """One run, or several that ran in step, with the view of their problem."""

    scene: ProblemView
    tracks: list[Track]


def finished_track(frames: list[Frame], result: Result) -> Track:
    """The track of a run that has ended, with its curves taken from the result."""
    labelled = worded_for(on_a_page, result).to_dict()
    return {"frames": frames, "history": result.history, "median": result.median_history, "result": labelled}
