"""Equal tasks are computed once, for every job that has one."""

import math
import time
from collections import deque
from collections.abc import Sequence
from typing import Protocol
from weakref import WeakValueDictionary

from synth.jobs.plan import Task
from synth.jobs.workers.interface import GRACE, Order, TaskError
from synth.schema.types import Json

#: The results of this many finished jobs can still be shared, for this long.
KEPT_JOBS = 8
KEPT_SECONDS = 60.0


class Follower(Protocol):
    """A job, which knows each of its tasks by an index."""

    def start(self, index: int) -> None:
        """Note that the task has been given to a worker."""

    def report(self, index: int, latest: Json, audience: int) -> None:
        """Take the task's latest report. `audience` is how many jobs follow the task."""

    def finish(self, index: int, result: Json | None) -> None:
        """Take the task's result, which is None if it was stopped with nothing worth keeping."""

    def fail(self, index: int, error: TaskError) -> None:
        """Take the reason why the task gave no result."""

    def drop(self, index: int) -> None:
        """Expect nothing more of the task, but keep its last report."""


class SharedTask:
    """One computation and the jobs that follow it. Hold the queue's lock for everything here."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.has_started = False
        self.is_paused = False
        #: Whether new jobs may join. They may not once it has been stopped, has failed, or has ended unrepeatably.
        self.is_open = True
        self._result: Json | None = None
        self._latest: Json | None = None
        self._followers: list[tuple[Follower, int]] = []
        #: The jobs that have stopped and wait for the best result so far, each with the time at which it gives up.
        self._leavers: dict[tuple[Follower, int], float] = {}
        self._wants_so_far = False

    def join(self, job: Follower, index: int) -> None:
        """Let a job follow the task, and tell it at once of any start, report or result so far."""
        if self.has_started:
            job.start(index)
        if self._result is not None:
            job.finish(index, self._result)
            return
        self._followers.append((job, index))
        if self._latest is not None:
            job.report(index, self._latest, len(self._followers))

    def leave(self, job: Follower, index: int) -> None:
        """Let a job stop following. If the task has begun to report, the job still gets the best result so far.

        The task itself stops only when the last job leaves.
        """
        self._followers.remove((job, index))
        if self.has_started and not self._followers:
            self.is_open = False
            self._leavers[job, index] = math.inf
        elif self._latest is not None:
            self._wants_so_far = True
            self._leavers[job, index] = time.monotonic() + GRACE
        else:
            job.drop(index)

    def start(self) -> None:
        """Tell the jobs that the task has been given to a worker."""
        self.has_started = True
        for job, index in self._followers:
            job.start(index)

    def order(self) -> Order | None:
        """What the worker should be told now, if anything. Jobs that have waited too long for a result are dropped."""
        if not self._followers:
            return "stop"
        for job, index in [leaver for leaver, deadline in self._leavers.items() if deadline < time.monotonic()]:
            del self._leavers[job, index]
            job.drop(index)
        is_wanted, self._wants_so_far = self._wants_so_far, False
        return "so_far" if is_wanted else "pause" if self.is_paused else None

    def hear(self, news: Json) -> None:
        """Pass on a worker's message: a report to every job, or the best result so far to those that have stopped."""
        if "so_far" in news:
            for job, index in self._take_leavers():
                job.finish(index, news["so_far"])
            return
        self._latest = news["report"]
        for job, index in [*self._followers, *self._leavers]:
            job.report(index, news["report"], len(self._followers))

    def end(self, result: Json | TaskError | None) -> None:
        """Give every job the result or the error, and keep a whole, repeatable result for jobs that join later."""
        if self.is_open and self.task.is_repeatable and isinstance(result, dict):
            self._result = result
        else:
            self.is_open = False
        everyone = [*self._followers, *self._take_leavers()]
        self._followers, self._latest = [], None
        for job, index in everyone:
            if isinstance(result, TaskError):
                job.fail(index, result)
            else:
                job.finish(index, result)

    def _take_leavers(self) -> list[tuple[Follower, int]]:
        leavers, self._leavers = self._leavers, {}
        return list(leavers)


class SharedTasks:
    """The shared tasks by digest, for as long as a job has them and a little longer. Hold the queue's lock."""

    def __init__(self) -> None:
        self._by_digest: WeakValueDictionary[str, SharedTask] = WeakValueDictionary()
        self._kept: deque[tuple[float, Sequence[SharedTask]]] = deque(maxlen=KEPT_JOBS)

    def of(self, tasks: Sequence[Task], digests: Sequence[str]) -> list[SharedTask]:
        """A shared task for each of one job's tasks: an existing one if it can be joined, and otherwise a new one.

        Equal tasks within the job get one each, so that the job follows no shared task twice.
        """
        self.forget_old()
        shared_tasks, seen = [], set()
        for task, digest in zip(tasks, digests, strict=True):
            shared = None if digest in seen else self._by_digest.get(digest)
            if shared is None or not shared.is_open:
                shared = self._by_digest[digest] = SharedTask(task)
            seen.add(digest)
            shared_tasks.append(shared)
        return shared_tasks

    def keep(self, shared_tasks: Sequence[SharedTask]) -> None:
        """Keep a finished job's results available for `KEPT_SECONDS`."""
        self._kept.append((time.monotonic() + KEPT_SECONDS, shared_tasks))

    def forget_old(self) -> None:
        """Let go of the results that have been kept for long enough."""
        while self._kept and self._kept[0][0] <= time.monotonic():
            self._kept.popleft()
