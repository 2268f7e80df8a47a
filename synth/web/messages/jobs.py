"""What a page is sent of a job. The job cache keeps these as they were sent, so a key added later is NotRequired."""

from collections.abc import Mapping
from typing import Annotated, Any, NotRequired

from typing_extensions import TypedDict

from synth.dumps import DumpOf, NoticeDump
from synth.jobs.protocol import Status
from synth.schema.types import Json
from synth.studies.compare.comparison import Comparison
from synth.studies.papers.reproduction import PaperRow
from synth.studies.sweep import SweepSummary
from synth.web.messages.playback import Playback, Track
from synth.web.messages.views import LowerBoundView, ProblemView


class RunView(TypedDict):
    """A watched run. Its lower bound, "floor", can be found before the run's first report, and then comes alone."""

    scene: NotRequired[ProblemView]
    tracks: NotRequired[list[Track]]
    floor: LowerBoundView | None


class ComparisonView(RunView):
    """A comparison. Its tracks are the race: the first seed of each entry."""

    comparison: Annotated[Json, DumpOf(Comparison)]


class SweepView(TypedDict):
    """A sweep, as far as its runs have finished."""

    sweep: SweepSummary


class PapersView(TypedDict):
    """The papers' table, as a page of release 0.1.0 asks for it."""

    rows: list[PaperRow]


class JobStatus(Status):
    """The queue's reply to a poll, with the shapes that its notices and its view have in this application."""

    notices: NotRequired[list[NoticeDump]]
    view: Annotated[Mapping[str, Any], DumpOf(RunView | ComparisonView | SweepView | PapersView)] | None


def run_view(playback: Playback | None, lower_bound: LowerBoundView | None) -> RunView:
    """The view of a run from whichever of its two tasks have answered."""
    if playback is None:
        return {"floor": lower_bound}
    return {"scene": playback["scene"], "tracks": playback["tracks"], "floor": lower_bound}
