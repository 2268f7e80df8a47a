"""What a page is sent of a job. The job cache keeps these as they were sent, so a key added later is NotRequired."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, NotRequired, TypeAlias

from typing_extensions import TypedDict

from synth.dumps import DumpOf, NoticeDump
from synth.schema.types import Json
from synth.studies.compare.comparison import Comparison
from synth.studies.papers.reproduction import PaperRow
from synth.studies.sweep import SweepSummary
from synth.web.messages.views import LowerBoundView, ProblemView
from synth.web.messages.watch import Playback, Track

State: TypeAlias = Literal["queued", "running", "done", "stopped", "failed", "refused", "expired"]


class RunView(TypedDict):
    """The floor can be found before the run's first report, and then comes alone."""

    scene: NotRequired[ProblemView]
    tracks: NotRequired[list[Track]]
    floor: LowerBoundView | None


class ComparisonView(RunView):
    """Its tracks are the race: the first seed of each entry."""

    comparison: Annotated[Json, DumpOf(Comparison)]


class SweepView(TypedDict):
    sweep: SweepSummary


class PapersView(TypedDict):
    rows: list[PaperRow]


class JobStatus(TypedDict):
    """One reply to a poll."""

    id: str | None
    state: State
    message: str | None
    #: The faults in the input, if they are why it was refused or failed.
    notices: NotRequired[list[NoticeDump]]
    #: Its place in the queue, while it waits.
    place: int | None
    done: int
    total: int
    #: None if there is nothing new to show. The queue itself passes on whatever a plan gives it.
    view: Annotated[Mapping[str, Any], DumpOf(RunView | ComparisonView | SweepView | PapersView)] | None
    #: New every time, so that a page can tell a quiet job from silence.
    tick: int


def run_view(playback: Playback | None, floor: LowerBoundView | None) -> RunView:
    if playback is None:
        return {"floor": floor}
    return {"scene": playback["scene"], "tracks": playback["tracks"], "floor": floor}
