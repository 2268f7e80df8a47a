"""Run one spec, or several in step, at full speed while recording frames for a browser to play."""

import math
import time
from collections import deque
from collections.abc import Callable, Sequence
from copy import copy, deepcopy

from synth.arrays.elements.patterns import Table
from synth.problems.problem import Problem
from synth.runner import Run
from synth.schema.types import Floats
from synth.spec import Spec
from synth.web.messages.playback import Frame, Playback, Track, finished_track
from synth.web.messages.population import members_shown, population
from synth.web.messages.views import FrameDesignView, design_view, for_frame, problem_view, unmeasured_view

#: At the usual pace of 5 s, about 25 a second.
_MOST_FRAMES = 128
#: All frames of a job together hold about this many weights.
_MOST_WEIGHTS = 50_000
#: And this many if they show the population.
_MOST_WITH_MEMBERS = 150_000
_REPORT_SECONDS = 0.032
#: Every report holds the problem's view, and the web process must pass it on. So a large one comes less often.
_NUMBERS_A_SECOND = 30_000
#: A typical run ends this soon after its first report, and then needs no second one.
_FIRST_PAUSE_SECONDS = 0.25
#: A frame takes a new design only if the cost has fallen by this much, a fifth of the last digit shown.
_VISIBLE_GAIN_DB = 0.002
#: The frames' figures may take half as long as the search itself, and this much more.
_MEASURING_SECONDS = 0.4
#: In a hurry the figures get no such extra time, and a run that ends this soon makes no report.
_HURRIED_SILENCE_SECONDS = 0.5


class _Recorder:
    """Advances one run, and keeps about ``frames`` frames of it."""

    def __init__(self, run: Run, frames: int, members: int, spare_seconds: float) -> None:
        self.run, self.frames, self._members = run, list[Frame](), members
        self._stride, self._due, self._measuring_seconds = 1 / frames, 0.0, 0.0
        self._spare_seconds = spare_seconds
        #: The last design that was measured, with its cost and the direction of its peak.
        self._measured: tuple[FrameDesignView, float, Floats] | None = None
        self._recent: deque[Frame] = deque(maxlen=max(1, frames // 24))
        self.running = True

    def advance(self) -> None:
        self.running = self.run.advance()
        progress = self.run.step.progress
        if self.running and progress >= self._due:
            # Frames lie closer together at the start, where most happens.
            self._due = (math.floor(math.sqrt(progress) / self._stride) + 1) ** 2 * self._stride**2
            self.frames.append(self.frame())

    def frame(self, view: FrameDesignView | None = None) -> Frame:
        run, step = self.run, self.run.step
        view, is_measured = (view, True) if view else self._best_view()
        frame: Frame = {
            "evaluations": step.evaluations,
            "generation": run.generation,
            "progress": step.progress,
            "seconds": run.seconds,
            "shot": view,
        }
        if not is_measured:
            frame["passing"] = True
        if self._members and (sample := population(run.problem, step, self._members)):
            frame["population"] = sample
        return frame

    def _best_view(self) -> tuple[FrameDesignView, bool]:
        """The best design so far, and whether the figures with it are its own."""
        run, placed = self.run, not self.run.problem.encoding.fixed
        if self._measured:
            earlier, cost, peak = self._measured
            if run.step.cost >= cost - _VISIBLE_GAIN_DB:
                return earlier, True
            # The allowance is spread over the run, so that its figures do not all come at the start.
            if self._measuring_seconds > run.seconds / 2 + self._spare_seconds * math.sqrt(run.step.progress):
                design = run.problem.design(run.step.best)
                view = unmeasured_view(design, float(design.power(peak)), earlier["metrics"])
                return for_frame(view, placed=placed), False
        started, measured = time.perf_counter(), run.measured()
        brief, summits = (
            for_frame(design_view(measured.pattern, measured.quick_metrics), placed=placed),
            measured.pattern.summits,
        )
        self._measured = brief, run.step.cost, summits[0].direction if summits else run.problem.beam.direction
        self._measuring_seconds += time.perf_counter() - started
        return brief, True

    def so_far(self) -> Track:
        """The track for a report. A page may miss any report, so each holds the first frame and the last few."""
        self._recent.append(self.frame())
        run = self.run
        return {
            "frames": [*self.frames[:1], *self._recent],
            "history": run.history.best(),
            "median": run.history.median(),
        }

    def whole(self) -> Track:
        # Taking a result adds a point to the history, and the run may go on for others.
        run = copy(self.run)
        run.history = deepcopy(run.history) if self.running else run.history
        result = run.result()
        view = design_view(run.measured().pattern, result.metrics)
        last = self.frame(for_frame(view, placed=True))
        earlier = [frame for frame in self.frames if frame["generation"] < run.generation]
        return finished_track([*earlier, last], result)


def watch(
    specs: Sequence[Spec],
    problem: Problem,
    report: Callable[[Playback], None],
    should_stop: Callable[[], bool],
    offer: Callable[[Callable[[], Playback]], None] = lambda _: None,
    *,
    with_population: bool = False,
    in_a_hurry: bool = False,
) -> Playback:
    """Run the specs in step until they end or are stopped, and return the playback, with a track for each.

    ``report`` is given a short playback every so often. At each step ``offer`` is given a function that makes what a
    stop would return, and calling it does not disturb the runs. ``in_a_hurry`` measures fewer frames.
    """
    members = members_shown(problem) if with_population else 0
    weights_a_frame = len(specs) * problem.geometry.count * (1 + members)
    frames = max(8, min(_MOST_FRAMES, (_MOST_WITH_MEMBERS if members else _MOST_WEIGHTS) // weights_a_frame))
    tracks = [_Recorder(Run(spec, problem), frames, members, 0 if in_a_hurry else _MEASURING_SECONDS) for spec in specs]
    quick_view = problem_view(specs[0], problem, thorough=False)
    for track in tracks:
        track.advance()
    element = specs[0].array.element
    gains = element.count if isinstance(element, Table) else 0
    pause = max(_REPORT_SECONDS, (gains + 4 * problem.geometry.count) / _NUMBERS_A_SECOND)
    next_report = time.perf_counter() + _HURRIED_SILENCE_SECONDS if in_a_hurry else 0.0

    def whole() -> Playback:
        return {"scene": problem_view(specs[0], problem, thorough=True), "tracks": [track.whole() for track in tracks]}

    while (running := [track for track in tracks if track.running]) and not should_stop():
        if time.perf_counter() >= next_report:
            report({"scene": quick_view, "tracks": [track.so_far() for track in tracks]})
            next_report = time.perf_counter() + (pause if next_report else max(pause, _FIRST_PAUSE_SECONDS))
        offer(whole)
        min(running, key=lambda track: track.run.step.progress).advance()
    return whole()
