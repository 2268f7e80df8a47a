"""Let jobs into the queue: new requests, and the jobs that the last server left unfinished."""

import logging
from collections import deque
from collections.abc import Sequence

from synth.jobs.job import Job
from synth.jobs.plan import Planner
from synth.jobs.protocol import Request, owned_key, refusal, status
from synth.jobs.state import QueueState
from synth.jobs.storage.backlog import Entry
from synth.jobs.workers.interface import UNEXPECTED
from synth.schema.errors import InputError

log = logging.getLogger(__name__)

#: A job is given up once the server has died this often while planning or running it. Once may be chance.
MAX_CRASHES = 2

RESTARTED = "The server was restarted, so this job started again."
CRASHED = "The server stopped twice while it was working on this job, so the job was not started again."
REPLACED = "A newer job from this tab replaced this one."
TAB_BUSY = "This tab already has a job going. Stop it, wait for it to finish, or use another tab."


class Admission:
    """Plans each job, checks the server's limits, and replaces the earlier job of the same tab."""

    def __init__(self, state: QueueState, planner: Planner) -> None:
        self._state = state
        self._planner = planner
        #: The keys of jobs that were stopped before they were admitted.
        self._early_stops: deque[str] = deque(maxlen=1000)

    def submit(self, owner: str, data: object) -> None:
        """Admit the job that a browser asks for, unless it exists already. Raises InputError to refuse it."""
        request = Request.parse(data)
        key = owned_key(owner, request.id)
        with self._state.lock:
            if job := self._state.jobs.get(key):
                job.announce()
                return
        record = self._state.journal.read(key)
        if "status" in record or (request.attach and not record):
            return
        if record:
            request = Request.parse(record.get("request"))
        entry = self._state.backlog.enter(key, owned_key(owner, request.tab), request)
        self._take_on(entry, RESTARTED if record else None)
        self._state.backlog.flush()

    def stop_on_arrival(self, key: str) -> None:
        """Remember a stop that has overtaken its job's request. Hold the queue's lock."""
        self._early_stops.append(key)

    def resume(self, entry: Entry) -> None:
        """Admit a job that the last server left unfinished, or record why it cannot run again."""
        self._state.backlog.hold(entry)
        if "status" in self._state.journal.read(entry.key):
            self._state.backlog.remove(entry)
        elif entry.crashes >= MAX_CRASHES:
            log.warning("A %r job was given up: the server stopped twice while it had it.", entry.request.kind)
            self._state.record_outcome(entry, status(entry.request.id, "failed", CRASHED))
        else:
            try:
                self._take_on(entry, RESTARTED, is_new=False)
            except InputError as error:
                self._state.record_outcome(entry, refusal(entry.request.id, error))

    def _take_on(self, entry: Entry, message: str | None, *, is_new: bool = True) -> None:
        """Plan the job and admit it, or else take it out of the backlog."""
        request, is_admitted = entry.request, False
        try:
            job = Job(
                entry, self._planner(request.kind, request.payload), self._state.backlog, self._state.lock, message
            )
            digests = [task.digest for task in job.tasks]  # Hashing can be slow, so it is done outside the lock.
            with self._state.lock:
                if entry.key not in self._state.jobs:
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
                self._state.backlog.remove(entry)

    def _rivals(self, kind: str, tab: str) -> list[Job]:
        """The jobs of this kind in this tab that are still going. A newer one replaces them."""
        in_tab = (job for job in self._state.jobs.values() if job.entry.tab == tab)
        return [job for job in in_tab if job.entry.request.kind == kind and not job.halted]

    def _check_room(self, kind: str, tab: str) -> None:
        rivals = self._rivals(kind, tab)
        others = [job for job in self._state.jobs.values() if not job.halted and job not in rivals]
        if sum(job.keeps_tab_busy for job in others if job.entry.tab == tab) >= self._state.settings.jobs_per_tab:
            raise InputError(TAB_BUSY, code="tab_busy")
        if len(others) >= self._state.settings.max_queue:
            message = f"The queue is full ({self._state.settings.max_queue} jobs). Try again in a moment."
            raise InputError(message, code="queue_full")

    def _admit(self, job: Job, digests: Sequence[str]) -> None:
        entry = job.entry
        self._state.journal.begin(entry.key, vars(entry.request))
        # The job admitted last is not always the one asked for last.
        rivals = [*self._rivals(entry.request.kind, entry.tab), job]
        *older, _ = sorted(rivals, key=lambda rival: (rival.entry.request.sent, rival.entry.number))
        # Stop the older ones first. Otherwise pressing Run again would only join the run that it is to replace.
        for rival in older:
            rival.halt("stopped", REPLACED)
        if entry.key in self._early_stops:
            job.halt("stopped")
        if not job.halted:
            job.follow(self._state.shared_tasks.of(job.tasks, digests))
        self._state.jobs[entry.key] = job
        self._state.changed.notify_all()
