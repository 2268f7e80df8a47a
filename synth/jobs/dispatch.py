"""Give tasks to the workers, and pass on what the workers report."""

import itertools
import logging
import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from synth.jobs import schedule
from synth.jobs.plan import Task, Workload
from synth.jobs.settings import Settings
from synth.jobs.shared_tasks import SharedTask
from synth.jobs.state import QueueState
from synth.jobs.workers.interface import UNEXPECTED, Caller, Order, TaskError, Worker
from synth.jobs.workers.local import LocalWorker
from synth.schema.types import Json

log = logging.getLogger(__name__)

#: With more jobs waiting than this for each worker, a watched run measures fewer of its frames.
HURRY_BEHIND = 2


@dataclass(frozen=True)
class _Calls:
    """A `Caller` made from two functions."""

    order: Callable[[], Order | None]
    hear: Callable[[Json], None] = lambda _: None


class Dispatcher:
    """Keeps the workers busy with the tasks that `schedule` chooses."""

    def __init__(self, state: QueueState, workload: Workload) -> None:
        self._state = state
        self.workers = [_make_worker(state.settings, workload) for _ in range(state.settings.workers)]
        #: Celery workers have cores of their own, so they never pause.
        self._is_local = state.settings.redis_url is None
        self._running: dict[Worker, Task] = {}
        self._short_run_at = -math.inf
        self._turns = itertools.count(1)

    def drive(self, worker: Worker) -> None:
        """Give this worker one task after another until the queue closes. Each worker has a thread that runs this."""
        while not self._state.is_closed:
            worker.warm()
            with self._state.lock:
                if self._state.is_closed:
                    return
                if not (work := self._take_work(worker)):
                    self._state.changed.wait(timeout=1)
                    continue
            work()

    def _take_work(self, worker: Worker) -> Callable[[], None] | None:
        """Claim the next task for this worker. Returns a function that runs it, to be called outside the lock."""
        jobs, workers = self._state.jobs.values(), len(self.workers)
        if taken := schedule.next_task(self._state.jobs, self._state.backlog, self._running.values(), workers):
            job, index = taken
            job.turn, self._running[worker] = next(self._turns), job.tasks[index]
            job.shared_tasks[index].start()
            if job.tasks[index].lane == "single":
                self._short_run_at = time.monotonic()
            is_crowded = sum(not other.has_begun for other in jobs) > HURRY_BEHIND * workers
            payload = job.tasks[index].payload | ({"hurry": True} if is_crowded else {})
            return partial(self._run, worker, job.shared_tasks[index], payload)
        # A job goes even to a worker that is down, so that it fails with a message. Idle work waits for a ready one.
        if worker.state() == "ready" and (task := schedule.next_idle_task(self._state.idle, jobs, workers)):
            return partial(self._run_idle, worker, task)
        return None

    def _run(self, worker: Worker, shared: SharedTask, payload: Json) -> None:
        def order() -> Order | None:
            with self._state.lock:
                shared.is_paused = self._should_pause(self._running[worker])
                return "stop" if self._state.is_closed else shared.order()

        def hear(news: Json) -> None:
            with self._state.lock:
                shared.hear(news)
                if "so_far" in news:
                    self._state.changed.notify_all()

        self._state.backlog.flush()
        result = _attempt(worker, payload, _Calls(order, hear))
        with self._state.lock:
            del self._running[worker]
            if not self._state.is_closed:
                shared.end(result)
            self._state.changed.notify_all()

    def _should_pause(self, task: Task) -> bool:
        if not self._is_local:
            return False
        since_short_run = time.monotonic() - self._short_run_at
        to_pause = schedule.tasks_to_pause(self._state.backlog, self._running.values(), since_short_run)
        return any(each is task for each in to_pause)

    def _run_idle(self, worker: Worker, task: Task) -> None:
        interrupted = threading.Event()

        def order() -> Order | None:
            with self._state.lock:
                is_wanted = self._state.idle.is_wanted(task) and not schedule.is_busy(self._state.jobs.values())
                if self._state.is_closed or not is_wanted:
                    interrupted.set()
            return "stop" if interrupted.is_set() else None

        result = _attempt(worker, task.payload, _Calls(order))
        with self._state.lock:
            # What a task returns once it is asked to stop may be only its best so far.
            if interrupted.is_set():
                self._state.idle.put_back(task)
            elif isinstance(result, dict):
                self._state.idle.finish(task, result)
            else:
                self._state.idle.fail(task, str(result or UNEXPECTED))


def _attempt(worker: Worker, payload: Json, caller: Caller) -> Json | TaskError | None:
    try:
        return worker.run(payload, caller)
    except TaskError as error:
        return error
    except Exception:
        log.exception("A task could not be run.")
        return TaskError(UNEXPECTED)


def _make_worker(settings: Settings, workload: Workload) -> Worker:
    if settings.redis_url is None:
        plugins = (workload.load_plugins, settings.optimizers) if settings.optimizers else None
        return LocalWorker(workload.execute, plugins)
    from synth.jobs.workers.remote import CeleryWorker  # Celery is optional.

    return CeleryWorker(settings.redis_url)
