"""The Papers page's runs, as the queue's idle work."""

import threading
from functools import cache
from typing import Annotated, Any

from pydantic import Field

from synth.jobs.plan import Task
from synth.jobs.queue import JobQueue
from synth.schema.params import Model
from synth.solvers.choices import Best
from synth.studies.papers.cases import PAPERS
from synth.studies.papers.reproduction import Reproduction
from synth.web.messages.papers import PapersProgress, paper_view
from synth.web.plans.pages import outcome_tasks

NO_WORKER = "No worker is running, so our own runs cannot be filled in. The claims and the printed designs need none."

# A class arrives all at once, and only its first request should do the planning.
_planning = threading.Lock()


class Shown(Model):
    """What a Papers page has already, so that it is sent only what has changed."""

    #: For each paper that the page has, by number, how many of its runs had finished.
    done: Annotated[dict[str, int], Field(max_length=len(PAPERS))] = {}


def progress(queue: JobQueue, shown: Shown) -> PapersProgress:
    """The papers whose runs have advanced since the page last asked. Calling this also keeps the runs going."""
    with _planning:
        tasks = _tasks()
    found, places = queue.when_idle(list(tasks.values())), list(tasks)
    outcomes: dict[int, dict[int, Any]] = {number: {} for number in PAPERS}
    for index, outcome in found.finished.items():
        number, place = places[index]
        outcomes[number][place] = outcome
    message = None
    if len(found.finished) < len(tasks) and not queue.health()["ok"]:
        message = NO_WORKER
    elif found.failures:
        message = f"Some runs failed, and will be tried again. The first said: “{next(iter(found.failures.values()))}”"
    return {
        "papers": [
            paper_view(number, own, with_patterns=str(number) not in shown.done)
            for number, own in outcomes.items()
            if shown.done.get(str(number)) != len(own)
        ],
        "done": len(found.finished),
        "total": len(tasks),
        "is_paused": found.is_paused,
        "message": message,
    }


@cache
def _tasks() -> dict[tuple[int, int], Task]:
    """The tasks by paper and by place among its specs, in the order in which they run.

    The papers take turns, so that every picture soon has a point. The searches for the best available design take most
    of the time, and come last.
    """
    planned = []
    for number in PAPERS:
        specs = Reproduction([number]).specs
        for place, (spec, task) in enumerate(zip(specs, outcome_tasks(specs, "idle"), strict=True)):
            planned.append((isinstance(spec.algorithm, Best), place, number, task))
    return {(number, place): task for _, place, number, task in sorted(planned, key=lambda each: each[:3])}
