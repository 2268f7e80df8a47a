"""One unfinished job: which of its tasks wait, run or are done, and what its page has yet to hear."""

import logging
import math
import threading
import time
from collections import deque
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from typing_extensions import override

from synth.jobs.plan import LANES, Lane, Plan
from synth.jobs.protocol import State, Status, status
from synth.jobs.shared_tasks import Follower, SharedTask
from synth.jobs.storage.backlog import Backlog, Entry
from synth.jobs.workers.interface import TaskError
from synth.schema.types import Json

log = logging.getLogger(__name__)

#: Past this many tasks, results alone refresh the view only so often, because a view can be slow to make.
MANY_TASKS = 8
REFRESH_SECONDS = 0.25
#: A task's reports are spaced by this long for each job that follows it, so that together they poll 200 times a second.
SECONDS_A_FOLLOWER = 0.005
#: A page is told that its job has begun after this long, unless a report comes first.
BEGUN_SECONDS = 0.3


class Job(Follower):
    """A request that has been planned, and the progress of its tasks, which it knows by their index in the plan.

    Hold the queue's lock for everything here but `refresh_view`, which must not be called under it.
    """

    def __init__(
        self, entry: Entry, plan: Plan, backlog: Backlog, lock: threading.RLock, message: str | None = None
    ) -> None:
        self.entry = entry
        self.tasks = tuple(plan.tasks)
        #: One for each of its tasks, once the job is admitted.
        self.shared_tasks: Sequence[SharedTask] = ()
        #: Whether its first task has started, for this job or another. Until then the job waits in the backlog.
        self.has_begun = False
        #: When it was last given a worker, counted in tasks handed out; 0 is never.
        self.turn = 0
        self.seconds_run = 0.0
        self.polled_at = time.monotonic()
        self.halted: State | None = None
        self.outcome: Status | None = None

        self._plan = plan
        self._backlog = backlog
        self._pending = set(range(len(self.tasks)))
        self._running: set[int] = set()
        self._lanes = {lane: deque(i for i, task in enumerate(self.tasks) if task.lane == lane) for lane in LANES}
        self._message = message
        self._notices: Sequence[Json] = ()
        self._needed = {i for i, task in enumerate(self.tasks) if task.role != "extra"}
        self._finished: dict[int, Json] = {}
        self._live: dict[int, Json] = {}
        self._lock = lock
        self._changed = threading.Condition(lock)
        self._news_at = 0.0
        self._view: Mapping[str, Any] | None = None
        self._view_is_stale = False
        self._viewed_at = -math.inf
        self._viewing = threading.Lock()

    @property
    def keeps_tab_busy(self) -> bool:
        """Whether it is still going and has tasks left that are not extras."""
        return bool(self._needed) and not self.halted

    @property
    def is_computing(self) -> bool:
        """Whether one of its tasks is running and not paused. Only then does its time limit run down."""
        return self.has_begun and any(not self.shared_tasks[index].is_paused for index in self._running)

    @property
    def over(self) -> bool:
        """Whether it expects nothing more of any task."""
        return not self._pending

    def follow(self, shared_tasks: Sequence[SharedTask]) -> None:
        """Join the shared task for each of its own, and wait in the backlog unless the first has started already."""
        self.shared_tasks = shared_tasks
        for index, shared in enumerate(shared_tasks):
            shared.join(self, index)
        if self.tasks and not self.has_begun:
            self._backlog.wait(self.entry, self.tasks[0].lane)

    def next_task(self, lanes: Collection[Lane]) -> int | None:
        """The index of its first task in these lanes that nobody has started, or None."""
        for waiting in self._lanes.values():
            while waiting and self.shared_tasks[waiting[0]].has_started:
                waiting.popleft()
        return min((self._lanes[lane][0] for lane in lanes if self._lanes[lane]), default=None)

    @override
    def start(self, index: int) -> None:
        self._running.add(index)
        if index == 0:
            self.has_begun = True
            self._backlog.take(self.entry)
            self.announce(time.monotonic() + BEGUN_SECONDS)

    @override
    def report(self, index: int, latest: Json, audience: int) -> None:
        self._live[index] = latest
        self._view_is_stale = True
        self.announce(self._viewed_at + audience * SECONDS_A_FOLLOWER)

    @override
    def finish(self, index: int, result: Json | None) -> None:
        self.drop(index)
        self._needed.discard(index)
        self._live.pop(index, None)
        if result is not None:
            self._finished[index] = result
        self._view_is_stale = True
        if self.has_begun and not self.over:  # Otherwise its first report or its outcome is still to come.
            self.announce(self._viewed_at + REFRESH_SECONDS if len(self.tasks) > MANY_TASKS else 0.0)

    @override
    def fail(self, index: int, error: TaskError) -> None:
        if self.tasks[index].role == "extra":
            self.finish(index, None)
        else:
            self.drop(index)
            self.halt("failed", str(error), error.notices)

    @override
    def drop(self, index: int) -> None:
        self._pending.remove(index)
        self._running.discard(index)

    def halt(self, state: State, message: str | None = None, notices: Sequence[Json] = ()) -> None:
        """End the job early: drop its waiting tasks and leave its running ones. Only the first call has any effect."""
        if self.halted:
            return
        if state == "stopped" and not self._needed:
            self.halted = "done"  # Only extras were left.
        else:
            self.halted, self._message, self._notices = state, message or self._message, notices
        self._backlog.take(self.entry)
        for waiting in self._lanes.values():
            waiting.clear()
        for index in sorted(self._pending):
            if self.shared_tasks:
                self.shared_tasks[index].leave(self, index)
            else:
                self.drop(index)

    def conclude(self, outcome: Status) -> None:
        """Give the final status to the polls that are being held."""
        self.outcome = outcome
        self._changed.notify_all()

    def announce(self, when: float = 0.0) -> None:
        """Let a held poll return: now, or when the monotonic clock reaches `when`."""
        self._news_at = min(self._news_at, when)
        self._changed.notify_all()

    def await_news(self, seconds: float) -> bool:
        """Wait up to this long for news or the outcome. Returns whether there was news, which then counts as read."""
        deadline = time.monotonic() + seconds
        while not self.outcome and (left := min(self._news_at, deadline) - time.monotonic()) > 0:
            self._changed.wait(left)
        if self._news_at > time.monotonic():
            return False
        self._news_at = math.inf
        return True

    def refresh_view(self) -> None:
        """Have the plan make the view again, if a report or a result has come since the last one."""
        with self._viewing:
            with self._lock:
                if not (self._view_is_stale and self.has_begun):
                    return
                self._view_is_stale, self._viewed_at = False, time.monotonic()
                finished, live = dict(self._finished), dict(self._live)
            try:
                self._view = self._plan.view(finished, live) if finished or live else None
            except Exception:
                log.exception("The view of a %r job failed.", self.entry.request.kind)
                with self._lock:
                    self.halt("failed", "The results could not be shown. The server's log has the details.")

    def status(self, state: State, place: int | None = None) -> Status:
        """A reply for the job's page, with the view as it was last refreshed."""
        done, total = len(self._finished), len(self.tasks)
        return status(
            self.entry.request.id,
            state,
            self._message,
            notices=self._notices,
            place=place,
            done=done,
            total=total,
            view=self._view,
        )
