"""Work that belongs to no job. Everyone who asks for a task shares it, and it goes on only while someone asks."""

import math
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from synth.jobs.plan import Task
from synth.jobs.storage.results import Results
from synth.schema.types import Json

#: In seconds: how long a task is wanted after it was last asked for, and how long one that failed is left alone.
WANTED_FOR = 5.0
RETRY_AFTER = 60.0


class IdleProgress(NamedTuple):
    """What is known of a list of idle tasks."""

    #: By task index.
    finished: dict[int, Json]
    #: Why a task that has not finished failed when it was last tried, by task index.
    failures: dict[int, str]
    #: Whether idle work is paused because there are jobs.
    is_paused: bool


@dataclass
class _Entry:
    task: Task
    result: Json | None
    wanted_until: float = -math.inf
    is_running: bool = False
    failure: str | None = None
    retry_at: float = -math.inf


class IdleWork:
    """The idle tasks that have been asked for, with their results.

    Hold the queue's lock for everything here but `recall`, which reads the disk and must not be called under it. Every
    task is remembered for good, so tasks must come from a fixed set and never from a browser.
    """

    def __init__(self, results: Results, lock: threading.RLock) -> None:
        self._results = results
        self._lock = lock
        #: By digest, in the order in which they are to run.
        self._entries: dict[str, _Entry] = {}

    @property
    def running(self) -> int:
        """How many idle tasks are on a worker now."""
        return sum(entry.is_running for entry in self._entries.values())

    def recall(self, tasks: Sequence[Task]) -> None:
        """Register these tasks, and read any results that are stored for them. Call this before the other methods."""
        with self._lock:
            new = [task for task in tasks if task.digest not in self._entries]
        stored = self._results.read(new) if new else {}
        with self._lock:
            for task in new:
                self._entries.setdefault(task.digest, _Entry(task, stored.get(task.digest)))

    def want(self, tasks: Sequence[Task]) -> bool:
        """Keep these tasks going for `WANTED_FOR` seconds. Returns whether an unfinished one was not wanted before."""
        now, entries = time.monotonic(), [self._entries[task.digest] for task in tasks]
        is_new = any(entry.result is None and entry.wanted_until <= now for entry in entries)
        for entry in entries:
            entry.wanted_until = now + WANTED_FOR
        return is_new

    def is_wanted(self, task: Task) -> bool:
        """Whether someone has asked for the task within the last `WANTED_FOR` seconds."""
        return time.monotonic() < self._entries[task.digest].wanted_until

    def progress(self, tasks: Sequence[Task], *, is_paused: bool) -> IdleProgress:
        """The results and the failures of these tasks, by their index in the list."""
        entries = dict(enumerate(self._entries[task.digest] for task in tasks))
        finished = {index: entry.result for index, entry in entries.items() if entry.result is not None}
        failures = {index: entry.failure for index, entry in entries.items() if entry.failure}
        return IdleProgress(finished, failures, is_paused)

    def take(self) -> Task | None:
        """Mark the first task that is wanted and can start as running, and return it. None if there is none."""
        now = time.monotonic()
        for entry in self._entries.values():
            if entry.result is None and not entry.is_running and entry.retry_at <= now < entry.wanted_until:
                entry.is_running = True
                return entry.task
        return None

    def put_back(self, task: Task) -> None:
        """Let a task that was interrupted be taken again."""
        self._entries[task.digest].is_running = False

    def finish(self, task: Task, result: Json) -> None:
        """Keep a task's result, in memory and on disk."""
        entry = self._entries[task.digest]
        entry.is_running, entry.result, entry.failure = False, result, None
        self._results.write(task, result)

    def fail(self, task: Task, message: str) -> None:
        """Keep the reason why a task failed, and leave the task alone for `RETRY_AFTER` seconds."""
        entry = self._entries[task.digest]
        entry.is_running, entry.failure, entry.retry_at = False, message, time.monotonic() + RETRY_AFTER
