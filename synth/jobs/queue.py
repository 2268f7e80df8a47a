"""The job queue as a web server uses it: submit a job, poll it and stop it."""

import threading
import time
from collections import Counter
from collections.abc import Sequence

from synth.jobs import schedule
from synth.jobs.admission import Admission
from synth.jobs.dispatch import Dispatcher
from synth.jobs.housekeeping import Housekeeper
from synth.jobs.idle import IdleProgress
from synth.jobs.plan import Task, Workload
from synth.jobs.protocol import Status, owned_key, repeated, status
from synth.jobs.settings import Settings
from synth.jobs.state import QueueState
from synth.schema.types import Json

HOLD_SECONDS = 0.5
#: A job far back in the queue, or with only extras left, is held this many times as long. A class's idle
#: polls would otherwise take a core from its runs.
IDLE_HOLDS = 4
#: Each held poll takes one of the web server's threads. Past this many, polls are answered at once.
MAX_HELD_POLLS = 400

EXPIRED = "The server no longer has this job. Run it again."


class JobQueue:
    """Runs the jobs of a workload on a set of workers. Its methods may be called from any thread.

    An `owner` is a secret that tells one browser from another. Only a job's owner can see it or stop it.
    """

    def __init__(self, settings: Settings, workload: Workload) -> None:
        self.settings = settings
        self._state = QueueState(settings, workload.release)
        self._admission = Admission(self._state, workload.planner)
        self._dispatcher = Dispatcher(self._state, workload)
        self._holders = threading.Semaphore(MAX_HELD_POLLS)
        self._threads: list[threading.Thread] = []
        self._starting = threading.Lock()

    def start(self, *addresses: str) -> None:
        """Resume the jobs that the last server at one of these addresses left, and start the workers.

        The queue also starts by itself when it is first used.
        """
        with self._starting:
            if self._threads or self._state.is_closed:
                return
            self._state.journal.open()
            for entry in self._state.backlog.open(addresses or ["unknown"]):
                self._admission.resume(entry)
            self._threads = [threading.Thread(target=Housekeeper(self._state).run, daemon=True)]
            for worker in self._dispatcher.workers:
                self._threads.append(threading.Thread(target=self._dispatcher.drive, args=(worker,), daemon=True))
            for thread in self._threads:
                thread.start()

    def close(self) -> None:
        """End the workers. Unfinished jobs stay in the backlog, for the next server at this address."""
        with self._state.lock:
            self._state.is_closed = True
            self._state.changed.notify_all()
        for worker in self._dispatcher.workers:
            worker.close()
        for thread in self._threads:
            thread.join(timeout=5)
        self._state.journal.close()
        with self._state.lock:
            self._state.backlog.close()
        self._state.results.close()

    def submit(self, owner: str, data: object) -> None:
        """Start the job that a browser asks for, unless it exists already. Raises InputError to refuse it."""
        self.start()
        self._admission.submit(owner, data)

    def poll(self, owner: str, job_id: str, hold: float = HOLD_SECONDS) -> Status:
        """The job's status, as soon as it has news or after `hold` seconds.

        If the wait ends with no news, the status has no view, because the page has the last one already.
        """
        self.start()
        key = owned_key(owner, job_id)
        with self._state.lock:
            job = self._state.jobs.get(key)
        if job is None:
            return repeated(self._state.journal.read(key).get("status") or status(job_id, "expired", EXPIRED))
        held = self._holders.acquire(blocking=False)
        with self._state.lock:
            job.polled_at = time.monotonic()
            is_idle = not job.keeps_tab_busy or (schedule.place(job, self._state.jobs.values()) or 0) > 3
            has_news = job.await_news(hold * (IDLE_HOLDS if is_idle else 1) if held else 0)
        if held:
            self._holders.release()
        if has_news:
            job.refresh_view()
        with self._state.lock:
            if job.outcome:
                return repeated(job.outcome)
            place = schedule.place(job, self._state.jobs.values())
            reply = job.status("queued" if place else "running", place)
            return reply if has_news or not hold else {**reply, "view": None}

    def stop(self, owner: str, job_id: str) -> None:
        """Stop a job and keep what it has so far. A stop that arrives before its job's request still counts."""
        key = owned_key(owner, job_id)
        with self._state.lock:
            if job := self._state.jobs.get(key):
                job.halt("stopped")
                self._state.changed.notify_all()
            else:
                self._admission.stop_on_arrival(key)

    def when_idle(self, tasks: Sequence[Task]) -> IdleProgress:
        """Which of these tasks have finished or failed.

        The others run in their order whenever there is no job, for as long as this is called every few seconds.
        """
        self.start()
        self._state.idle.recall(tasks)
        with self._state.lock:
            if self._state.idle.want(tasks):
                self._state.changed.notify_all()
            return self._state.idle.progress(tasks, is_paused=schedule.is_busy(self._state.jobs.values()))

    def health(self) -> Json:
        """Whether any worker can run ("ok"), how many are "ready", and how many unfinished "jobs" there are."""
        self.start()
        states = Counter(worker.state() for worker in self._dispatcher.workers)
        return {"ok": states["down"] < states.total(), "ready": states["ready"], "jobs": len(self._state.jobs)}
