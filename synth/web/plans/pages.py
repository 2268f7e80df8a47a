"""The product's jobs as plans: which tasks each has, and what its page shows of them."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, TypeAlias

from synth.jobs.plan import Role, Task
from synth.schema.types import Json
from synth.spec import Spec, is_stock
from synth.studies.batch import Outcome
from synth.studies.compare.comparison import ComparisonStudy
from synth.studies.papers.reproduction import Reproduction
from synth.studies.sweep import SweepStudy
from synth.web.messages.jobs import ComparisonView, PapersView, RunView, SweepView, run_view
from synth.web.messages.views import optimum_of
from synth.web.plans.effort import is_long_optimum, is_long_run

_WATCHED, _LOWER_BOUND = 0, 1
#: What the workers sent, by task. Which record each is depends on what its task does.
Results: TypeAlias = Mapping[int, Any]


def _runs(do: str, role: Role, specs: Sequence[Spec], dumps: list[Json]) -> Task:
    # A spec has only the name of a host's own function, whose file may change.
    is_repeatable = all(is_stock(spec.algorithm) for spec in specs)
    return Task({"do": do, "specs": dumps}, role, is_long_run(specs), is_repeatable)


def _watch_task(do: str, role: Role, *specs: Spec) -> Task:
    return _runs(do, role, specs, [spec.model_dump(mode="json") for spec in specs])


def _lower_bound_task(spec: Spec) -> Task:
    """The task names only the problem, so that all who work on one problem share its lower bound."""
    problem = spec.same_problem().model_dump(mode="json")
    return Task({"do": "floor", "specs": [problem]}, "extra", is_long_optimum(spec))


def outcome_tasks(specs: Sequence[Spec], role: Role = "batch") -> list[Task]:
    """A task for each spec, whose result is the run's `Outcome`.

    The tasks share their array's data, since a copy of a large layout for each run would take hundreds of MB.
    """
    tasks = []
    for array, alike in groupby(specs, key=lambda spec: spec.array):
        shared = {"array": array.model_dump(mode="json")}
        for spec in alike:
            whole = spec.model_dump(mode="json", exclude={"array"}) | shared
            tasks.append(_runs("outcome", role, [spec], [whole]))
    return tasks


def _watched(finished: Results, live: Results) -> RunView:
    return run_view(finished.get(_WATCHED) or live.get(_WATCHED), finished.get(_LOWER_BOUND))


class RunPlan:
    """One watched run. Its lower bound is a task of its own, so that it never delays a frame."""

    def __init__(self, spec: Spec, *, with_population: bool = False) -> None:
        self.tasks = [
            _watch_task("watch_population" if with_population else "watch", "single", spec),
            _lower_bound_task(spec),
        ]

    def view(self, finished: Results, live: Results) -> RunView:
        """The run's frames so far, with the lower bound once that is found."""
        return _watched(finished, live)


class ComparisonPlan:
    """A comparison. The first seed of every entry runs in one watched task, the race, and the others have one each."""

    def __init__(self, study: ComparisonStudy) -> None:
        self.study, self.count = study, len(study.entries)
        race, others = study.specs[: self.count], study.specs[self.count :]
        self.tasks = [_watch_task("watch", "batch", *race), _lower_bound_task(study.spec)]
        self.tasks += outcome_tasks(others)
        self._summarised: tuple[int, Json] = (-1, {})

    def view(self, finished: Results, live: Results) -> ComparisonView:
        """The race's frames so far, with the statistics of the runs that have finished."""
        view = _watched(finished, live)
        # The race reports far more often than runs finish.
        if self._summarised[0] != len(finished):
            summary = self.study.summary(self._outcomes(finished), optimum_of(view["floor"]))
            self._summarised = (len(finished), summary.to_dict())
        return {**view, "comparison": self._summarised[1]}

    def _outcomes(self, finished: Results) -> dict[int, Outcome]:
        """The whole runs, by their place in the study."""
        outcomes = {index - 2 + self.count: found for index, found in finished.items() if index > _LOWER_BOUND}
        for index, track in enumerate(finished.get(_WATCHED, {}).get("tracks", [])):
            if track["result"]["ended_by"] != "stop":
                outcomes[index] = track["result"]
        return outcomes


class SweepPlan:
    """A sweep, with a task for each run."""

    def __init__(self, study: SweepStudy) -> None:
        self.study = study
        self.tasks = outcome_tasks(study.specs)

    def view(self, finished: Results, live: Results) -> SweepView:
        """The sweep's curves, from the runs that have finished."""
        return {"sweep": self.study.summary(finished)}


class PapersPlan:
    """Only a page of release 0.1.0 asks for this job, which may be unfinished in the cache."""

    def __init__(self, reproduction: Reproduction) -> None:
        self.reproduction = reproduction
        self.tasks = outcome_tasks(reproduction.specs)

    def view(self, finished: Results, live: Results) -> PapersView:
        """The papers' table, filled in from the runs that have finished."""
        return {"rows": self.reproduction.rows(finished)}
