"""The job queue: it admits requests, feeds tasks to workers and answers polls."""

import itertools
import logging
import math
import threading
import time
from collections import Counter, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from synth.jobs import schedule
from synth.jobs.idle import IdleProgress, IdleWork
from synth.jobs.job import Job
from synth.jobs.plan import Execute, Planner, Task
from synth.jobs.protocol import Request, owned_key, refusal, repeated, status
from synth.jobs.settings import Settings
from synth.jobs.shared_tasks import Share, Shares
from synth.jobs.storage.backlog import Entry, Line
from synth.jobs.storage.journal import Journal
from synth.jobs.storage.results import Results
from synth.jobs.workers.interface import UNEXPECTED, Caller, Order, TaskError, Worker
from synth.jobs.workers.local import LocalWorker
from synth.schema.errors import InputError
from synth.schema.types import Json
from synth.web.messages.jobs import JobStatus

log = logging.getLogger(__name__)

HOLD_SECONDS = 0.5
#: A job far back in the queue, or with only extras left, is held this many times as long. A class's idle
#: polls would otherwise take a core from its runs.
IDLE_HOLDS = 4
#: Each held poll takes one of the web server's threads. Past this many, polls are answered at once.
MAX_HELD_POLLS = 400
#: With more jobs waiting than this for each worker, a watched run measures fewer of its frames.
HURRY_BEHIND = 2
#: A job is given up once the server has died this often with it in hand. Once may be chance.
MAX_CRASHES = 2

RESTARTED = "The server was restarted, so this job started again."
CRASHED = "The server stopped twice while it was working on this job, so the job was not started again."
REPLACED = "A newer job from this tab replaced this one."
EXPIRED = "The server no longer has this job. Run it again."
TAB_BUSY = "This tab already has a job going. Stop it, wait for it to finish, or use another tab."


@dataclass(frozen=True)
class _Calls:
    order: Callable[[], Order | None]
    hear: Callable[[Json], None] = lambda _: None


class JobQueue:
    """An `owner` is a secret that tells one browser from another. Its jobs are invisible to the rest."""

    def __init__(self, settings: Settings, planner: Planner, execute: Execute) -> None:
        self.settings = settings
        self._planner = planner
        #: Celery workers have cores of their own, so they never rest.
        self._is_local = settings.redis_url is None
        self._workers = [_make_worker(settings, execute) for _ in range(settings.workers)]
        self._journal = Journal(settings.cache_dir, settings.kept_jobs)
        self._line = Line(settings.cache_dir)
        self._shares = Shares()
        self._jobs: dict[str, Job] = {}
        self._running: dict[Worker, Task] = {}
        self._early_stops: deque[str] = deque(maxlen=1000)
        self._short_run_at = -math.inf
        self._turns = itertools.count(1)
        self._holders = threading.Semaphore(MAX_HELD_POLLS)
        self._lock = threading.RLock()
        self._changed = threading.Condition(self._lock)
        self._results = Results(settings.cache_dir)
        self._idle = IdleWork(self._results, self._lock)
        self._threads: list[threading.Thread] = []
        self._starting = threading.Lock()
        self._closed = False

    def start(self, *addresses: str) -> None:
        """Take up the jobs that the last server at one of these addresses left, and begin warming the workers.

        First use does this too.
        """
        with self._starting:
            if self._threads or self._closed:
                return
            self._journal.open()
            for entry in self._line.open(addresses or ["unknown"]):
                self._resume(entry)
            self._threads = [threading.Thread(target=self._keep_house, daemon=True)]
            self._threads += [threading.Thread(target=self._drive, args=(w,), daemon=True) for w in self._workers]
            for thread in self._threads:
                thread.start()

    def close(self) -> None:
        """End the workers. Unfinished jobs stay in the line, for the next server at this address."""
        with self._lock:
            self._closed = True
            self._changed.notify_all()
        for worker in self._workers:
            worker.close()
        for thread in self._threads:
            thread.join(timeout=5)
        self._journal.close()
        with self._lock:
            self._line.close()
        self._results.close()

    def submit(self, owner: str, data: object) -> None:
        """Start the job that a browser asks for, unless it exists already. InputError refuses it."""
        self.start()
        request = Request.parse(data)
        key = owned_key(owner, request.id)
        with self._lock:
            if job := self._jobs.get(key):
                job.announce()
                return
        record = self._journal.read(key)
        if "status" in record or (request.attach and not record):
            return
        if record:
            request = Request.parse(record.get("request"))
        entry = self._line.enter(key, owned_key(owner, request.tab), request)
        self._take_on(entry, RESTARTED if record else None)
        self._line.flush()

    def poll(self, owner: str, job_id: str, hold: float = HOLD_SECONDS) -> JobStatus:
        """The job's status, as soon as it has news or after `hold` seconds. A held poll repeats no view."""
        self.start()
        key = owned_key(owner, job_id)
        with self._lock:
            job = self._jobs.get(key)
        if job is None:
            return repeated(self._journal.read(key).get("status") or status(job_id, "expired", EXPIRED))
        held = self._holders.acquire(blocking=False)
        with self._lock:
            job.polled_at = time.monotonic()
            is_idle = not job.keeps_tab_busy or (schedule.place(job, self._jobs.values()) or 0) > 3
            has_news = job.await_news(hold * (IDLE_HOLDS if is_idle else 1) if held else 0)
        if held:
            self._holders.release()
        if has_news:
            job.refresh_view()
        with self._lock:
            if job.outcome:
                return repeated(job.outcome)
            place = schedule.place(job, self._jobs.values())
            reply = job.status("queued" if place else "running", place)
            return reply if has_news or not hold else {**reply, "view": None}

    def stop(self, owner: str, job_id: str) -> None:
        key = owned_key(owner, job_id)
        with self._lock:
            if job := self._jobs.get(key):
                job.halt("stopped")
                self._changed.notify_all()
            else:
                self._early_stops.append(key)  # A stop can overtake its job's request.

    def when_idle(self, tasks: Sequence[Task]) -> IdleProgress:
        """What is known of these tasks. The rest run in their order, while this is called every few seconds."""
        self.start()
        self._idle.recall(tasks)
        with self._lock:
            if self._idle.want(tasks):
                self._changed.notify_all()
            return self._idle.progress(tasks, is_paused=schedule.is_busy(self._jobs.values()))

    def health(self) -> Json:
        self.start()
        states = Counter(worker.state() for worker in self._workers)
        return {"ok": states["down"] < len(self._workers), "ready": states["ready"], "jobs": len(self._jobs)}

    def _resume(self, entry: Entry) -> None:
        self._line.hold(entry)
        if "status" in self._journal.read(entry.key):
            self._line.remove(entry)
        elif entry.crashes >= MAX_CRASHES:
            log.warning("A %r job was given up: the server stopped twice while it had it.", entry.request.kind)
            self._record(entry, status(entry.request.id, "failed", CRASHED))
        else:
            try:
                self._take_on(entry, RESTARTED, is_new=False)
            except InputError as error:
                self._record(entry, refusal(entry.request.id, error))

    def _take_on(self, entry: Entry, message: str | None, *, is_new: bool = True) -> None:
        """Plan the job and admit it, or else take it out of the line."""
        request, is_admitted = entry.request, False
        try:
            job = Job(entry, self._planner(request.kind, request.payload), self._line, self._lock, message)
            digests = [task.digest for task in job.tasks]  # They can be slow, so not under the lock.
            with self._lock:
                if entry.key not in self._jobs:
                    if is_new:
                        self._check_room(request.kind, entry.tab)
                    self._admit(job, digests)
                    is_admitted = True
        except InputError:
            raise
        except Exception as error:
            log.exception("Planning a %r job failed.", request.kind)
            raise InputError(UNEXPECTED, code="unexpected") from error
        finally:
            if not is_admitted:
                self._line.remove(entry)

    def _rivals(self, kind: str, tab: str) -> list[Job]:
        in_tab = (job for job in self._jobs.values() if job.entry.tab == tab)
        return [job for job in in_tab if job.entry.request.kind == kind and not job.halted]

    def _check_room(self, kind: str, tab: str) -> None:
        rivals = self._rivals(kind, tab)
        others = [job for job in self._jobs.values() if not job.halted and job not in rivals]
        if sum(job.keeps_tab_busy for job in others if job.entry.tab == tab) >= self.settings.jobs_per_tab:
            raise InputError(TAB_BUSY, code="tab_busy")
        if len(others) >= self.settings.max_queue:
            message = f"The queue is full ({self.settings.max_queue} jobs). Try again in a moment."
            raise InputError(message, code="queue_full")

    def _admit(self, job: Job, digests: Sequence[str]) -> None:
        entry = job.entry
        self._journal.begin(entry.key, vars(entry.request))
        # The job admitted last is not always the one asked for last.
        rivals = [*self._rivals(entry.request.kind, entry.tab), job]
        *older, _ = sorted(rivals, key=lambda rival: (rival.entry.request.sent, rival.entry.number))
        # They go first, or pressing Run again would only join the run that it is to replace.
        for rival in older:
            rival.halt("stopped", REPLACED)
        if entry.key in self._early_stops:
            job.halt("stopped")
        if not job.halted:
            job.follow(self._shares.of(job.tasks, digests))
        self._jobs[entry.key] = job
        self._changed.notify_all()

    def _drive(self, worker: Worker) -> None:
        while not self._closed:
            worker.warm()
            with self._lock:
                if self._closed:
                    return
                if not (work := self._take_work(worker)):
                    self._changed.wait(timeout=1)
                    continue
            work()

    def _take_work(self, worker: Worker) -> Callable[[], None] | None:
        jobs, workers = self._jobs.values(), len(self._workers)
        if taken := schedule.next_task(self._jobs, self._line, self._running.values(), workers):
            job, index = taken
            job.turn, self._running[worker] = next(self._turns), job.tasks[index]
            job.shares[index].start()
            if job.tasks[index].lane == "single":
                self._short_run_at = time.monotonic()
            is_crowded = sum(not other.has_begun for other in jobs) > HURRY_BEHIND * workers
            payload = job.tasks[index].payload | ({"hurry": True} if is_crowded else {})
            return partial(self._run, worker, job.shares[index], payload)
        # A job has to hear that no worker can run it. Idle work can wait for one.
        if worker.state() == "ready" and (task := schedule.next_idle_task(self._idle, jobs, workers)):
            return partial(self._run_idle, worker, task)
        return None

    def _run(self, worker: Worker, share: Share, payload: Json) -> None:
        def order() -> Order | None:
            with self._lock:
                since = time.monotonic() - self._short_run_at
                resting = schedule.resting(self._line, self._running.values(), since) if self._is_local else []
                share.is_resting = any(task is self._running[worker] for task in resting)
                return "stop" if self._closed else share.order()

        def hear(news: Json) -> None:
            with self._lock:
                share.hear(news)
                if "so_far" in news:
                    self._changed.notify_all()

        self._line.flush()
        result = _attempt(worker, payload, _Calls(order, hear))
        with self._lock:
            del self._running[worker]
            if not self._closed:
                share.end(result)
            self._changed.notify_all()

    def _run_idle(self, worker: Worker, task: Task) -> None:
        interrupted = threading.Event()

        def order() -> Order | None:
            with self._lock:
                if self._closed or schedule.is_busy(self._jobs.values()) or not self._idle.is_wanted(task):
                    interrupted.set()
            return "stop" if interrupted.is_set() else None

        result = _attempt(worker, task.payload, _Calls(order))
        with self._lock:
            # What a task returns once it is asked to stop may be only its best so far.
            if interrupted.is_set():
                self._idle.put_back(task)
            elif isinstance(result, dict):
                self._idle.finish(task, result)
            else:
                self._idle.fail(task, str(result or UNEXPECTED))

    def _keep_house(self) -> None:
        checked_at = time.monotonic()
        while not self._closed:
            checked_at = self._make_round(checked_at)

    def _make_round(self, checked_at: float) -> float:
        with self._lock:
            if not (self._closed or any(job.over for job in self._jobs.values())):
                self._changed.wait(timeout=0.25)
            now = time.monotonic()
            if self._closed:
                return now
            for job in self._jobs.values():
                job.seconds_run += now - checked_at if job.is_computing else 0
                self._enforce_limits(job, now)
            self._shares.forget_old()
            over = [job for job in self._jobs.values() if job.over]
        for job in over:
            self._retire(job)
        return now

    def _enforce_limits(self, job: Job, now: float) -> None:
        time_limit, patience = self.settings.time_limit, self.settings.abandon_after
        if job.seconds_run > time_limit:
            job.halt("stopped", f"The job was stopped at this server's time limit of {time_limit:g} s.")
        elif now - job.polled_at > patience:
            job.halt("stopped", f"The job was stopped because no page had watched it for {patience:g} s.")

    def _retire(self, job: Job) -> None:
        job.refresh_view()
        with self._lock:
            outcome = job.status(job.halted or "done")
        try:
            self._record(job.entry, outcome)
        except (TypeError, ValueError):
            log.exception("The view of a %r job is not JSON.", job.entry.request.kind)
            outcome = status(job.entry.request.id, "failed", UNEXPECTED)
            self._record(job.entry, outcome)
        with self._lock:
            job.conclude(outcome)
            self._shares.keep(job.shares)
            del self._jobs[job.entry.key]

    def _record(self, entry: Entry, outcome: JobStatus) -> None:
        """A job leaves the line only when the disk has its outcome, so no kill falls between the two."""
        self._journal.finish(entry.key, outcome).add_done_callback(lambda _: self._line.remove(entry))


def _attempt(worker: Worker, payload: Json, caller: Caller) -> Json | TaskError | None:
    try:
        return worker.run(payload, caller)
    except TaskError as error:
        return error
    except Exception:
        log.exception("A task could not be run.")
        return TaskError(UNEXPECTED)


def _make_worker(settings: Settings, execute: Execute) -> Worker:
    if settings.redis_url is None:
        return LocalWorker(execute, settings.optimizers)
    from synth.jobs.workers.remote import CeleryWorker  # Celery is optional.

    return CeleryWorker(settings.redis_url)
