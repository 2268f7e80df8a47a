"""The job function: what a worker does with a task, on this machine or through Celery."""

import importlib
import traceback
from weakref import WeakKeyDictionary

from synth.jobs.plan import Offer, Report, ShouldStop
from synth.problems.problem import Problem
from synth.runner import shared_problem
from synth.schema.errors import InputError, errors_worded_for
from synth.schema.types import Json
from synth.schema.validation import parse
from synth.solvers.lower_bound import find_lower_bound
from synth.solvers.user.plugins import OwnSearchError
from synth.spec import Spec
from synth.studies.batch import Outcome, outcome
from synth.web.messages.labels import on_a_page
from synth.web.messages.playback import Playback
from synth.web.messages.views import LowerBoundView, lower_bound_view
from synth.web.plans.watch import watch

#: A class works on one problem, and its lower bound need be found only once.
_lower_bounds: WeakKeyDictionary[Problem, LowerBoundView] = WeakKeyDictionary()


@errors_worded_for(on_a_page)
def execute(
    task: Json, report: Report, should_stop: ShouldStop, offer: Offer = lambda _: None
) -> Playback | LowerBoundView | Outcome | None:
    """Do one task, and return what its "do" asks for, or None if it was stopped with nothing worth keeping.

    "floor" gives the problem's lower bound and "outcome" one run's outcome. "watch" and "watch_population" give a
    playback. The queue adds "hurry" to a task when many jobs wait behind it.
    """
    specs = [parse(Spec, data) for data in task["specs"]]
    try:
        if task["do"] == "floor":
            return _lower_bound(shared_problem(specs[0]), should_stop)
        if task["do"] == "outcome":
            return outcome(specs[0], should_stop, on_a_page)
        return watch(
            specs,
            shared_problem(specs[0]),
            report,
            should_stop,
            offer,
            with_population=task["do"] == "watch_population",
            in_a_hurry="hurry" in task,
        )
    except OwnSearchError as error:
        traceback.print_exception(error.__cause__)  # Standard error is the server's log.
        raise InputError(f"{error} The server's log has its traceback.", code="search_failed") from None


def _lower_bound(problem: Problem, should_stop: ShouldStop) -> LowerBoundView | None:
    if problem not in _lower_bounds and (bound := find_lower_bound(problem, should_stop)):
        _lower_bounds[problem] = lower_bound_view(problem, bound)
    return _lower_bounds.get(problem)


# The core imports these only when it needs them; a worker pays for them now, before anyone is waiting.
for _slow in ("clarabel", "cmaes", "scipy.optimize", "scipy.signal", "scipy.sparse", "scipy.stats"):
    importlib.import_module(_slow)
