"""End jobs: stop those that break a limit, and record the outcome of those that are over."""

import logging
import time

from synth.jobs.job import Job
from synth.jobs.protocol import status
from synth.jobs.state import QueueState
from synth.jobs.workers.interface import UNEXPECTED

log = logging.getLogger(__name__)


class Housekeeper:
    """Checks every job about four times a second, and at once when one is over."""

    def __init__(self, state: QueueState) -> None:
        self._state = state

    def run(self) -> None:
        """Check the jobs until the queue closes. One thread runs this."""
        checked_at = time.monotonic()
        while not self._state.is_closed:
            checked_at = self._make_round(checked_at)

    def _make_round(self, checked_at: float) -> float:
        """Check every job once. Takes the monotonic time of the last check, and returns that of this one."""
        with self._state.lock:
            if not (self._state.is_closed or any(job.over for job in self._state.jobs.values())):
                self._state.changed.wait(timeout=0.25)
            now = time.monotonic()
            if self._state.is_closed:
                return now
            for job in self._state.jobs.values():
                job.seconds_run += now - checked_at if job.is_computing else 0
                self._enforce_limits(job, now)
            self._state.shared_tasks.forget_old()
            over = [job for job in self._state.jobs.values() if job.over]
        for job in over:
            self._retire(job)
        return now

    def _enforce_limits(self, job: Job, now: float) -> None:
        time_limit, patience = self._state.settings.time_limit, self._state.settings.abandon_after
        if job.seconds_run > time_limit:
            job.halt("stopped", f"The job was stopped at this server's time limit of {time_limit:g} s.")
        elif now - job.polled_at > patience:
            job.halt("stopped", f"The job was stopped because no page had watched it for {patience:g} s.")

    def _retire(self, job: Job) -> None:
        job.refresh_view()
        with self._state.lock:
            outcome = job.status(job.halted or "done")
        try:
            self._state.record_outcome(job.entry, outcome)
        except (TypeError, ValueError):
            log.exception("The view of a %r job is not JSON.", job.entry.request.kind)
            outcome = status(job.entry.request.id, "failed", UNEXPECTED)
            self._state.record_outcome(job.entry, outcome)
        with self._state.lock:
            job.conclude(outcome)
            self._state.shared_tasks.keep(job.shared_tasks)
            del self._state.jobs[job.entry.key]
