"""Which task runs next, and so where each waiting job stands."""

from collections.abc import Collection, Mapping

from synth.jobs.idle import IdleWork
from synth.jobs.job import Job
from synth.jobs.plan import BATCH_LANES, LANES, LONG_LANES, Lane, Task
from synth.jobs.storage.backlog import Backlog

#: Long tasks rest this long after a short run starts. Waiting for a queue to form would leave the class seconds behind.
PAUSE_SECONDS = 0.4


def next_task(
    jobs: Mapping[str, Job], backlog: Backlog, running: Collection[Task], workers: int
) -> tuple[Job, int] | None:
    """The task that a free worker should run, of a job that has begun or is at the front of the backlog."""
    lanes = _open_lanes(running, workers)
    begun = [job for job in jobs.values() if job.has_begun]

    def offers(wanted: Collection[Lane]) -> list[tuple[Job, int]]:
        fronts = [jobs[entry.key] for lane in wanted if (entry := backlog.first(lane))]
        return [(job, index) for job in begun + fronts if (index := job.next_task(wanted)) is not None]

    if singles := offers(lanes - BATCH_LANES):
        return min(singles, key=lambda offer: offer[0].entry.number)
    return min(offers(lanes & BATCH_LANES), key=lambda offer: (offer[0].turn, offer[0].entry.number), default=None)


def _open_lanes(running: Collection[Task], workers: int) -> set[Lane]:
    """Neither long tasks nor batches may have every worker, so a short run never waits long for one."""
    lanes = set(LANES)
    for limited in (LONG_LANES, BATCH_LANES):
        if sum(task.lane in limited for task in running) >= max(workers - 1, 1):
            lanes -= limited
    return lanes


def tasks_to_pause(backlog: Backlog, running: Collection[Task], since_short_run: float) -> list[Task]:
    """While short runs keep coming, the two newest long tasks leave their cores to them and to the web process."""
    is_queueing = backlog.has_waiting("single") and any(task.lane == "single" for task in running)
    if not (is_queueing or since_short_run < PAUSE_SECONDS):
        return []
    return [task for task in running if task.is_long][-2:]


def is_busy(jobs: Collection[Job]) -> bool:
    """Whether idle work must stand back.

    It does so even beside a free worker, which may share its core, or with Celery may not exist.
    """
    return not all(job.over for job in jobs)


def next_idle_task(idle: IdleWork, jobs: Collection[Job], workers: int) -> Task | None:
    """There is usually one worker more than there are cores, so this leaves half the cores to the web process."""
    return None if is_busy(jobs) or idle.running >= max((workers - 1) // 2, 1) else idle.take()


def place(job: Job, jobs: Collection[Job]) -> int | None:
    """The job's place in the queue, where 1 is next, or None once it has started."""
    if not job.entry.lane:
        return None
    own = _rank(job)
    return 1 + sum(_rank(other) < own for other in jobs if other.entry.lane)


def _rank(job: Job) -> tuple[bool, int]:
    return job.entry.lane in BATCH_LANES, job.entry.number
