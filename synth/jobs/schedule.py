"""Which task runs next, and so where each waiting job stands."""

from collections.abc import Collection, Mapping

from synth.jobs.idle import IdleWork
from synth.jobs.job import Job
from synth.jobs.plan import BATCH_LANES, LANES, LONG_LANES, Lane, Task
from synth.jobs.storage.backlog import Backlog

#: Long tasks pause this long after a short run starts. Pausing only once a queue has formed would cost a class seconds.
PAUSE_SECONDS = 0.4


def next_task(
    jobs: Mapping[str, Job], backlog: Backlog, running: Collection[Task], workers: int
) -> tuple[Job, int] | None:
    """The job and the index of the task that a free worker should run, or None.

    Only jobs that have begun or are at the front of the backlog are considered. Single runs go in order of arrival, and
    then batches take turns.
    """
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
    """The running tasks that should pause: while short runs are waiting or have just started, the two newest long ones.

    That frees cores for the short runs and the web process. `since_short_run` is the seconds since one last started.
    """
    is_queueing = backlog.has_waiting("single") and any(task.lane == "single" for task in running)
    if not (is_queueing or since_short_run < PAUSE_SECONDS):
        return []
    return [task for task in running if task.is_long][-2:]


def is_busy(jobs: Collection[Job]) -> bool:
    """Whether any job is unfinished, in which case idle work pauses.

    It pauses even if a worker is free, because that worker may share a core with the job, or with Celery may not exist.
    """
    return not all(job.over for job in jobs)


def next_idle_task(idle: IdleWork, jobs: Collection[Job], workers: int) -> Task | None:
    """The idle task that a free worker should run, or None.

    Idle work takes at most about half the workers, which leaves half the cores to the web process.
    """
    return None if is_busy(jobs) or idle.running >= max((workers - 1) // 2, 1) else idle.take()


def place(job: Job, jobs: Collection[Job]) -> int | None:
    """The job's place in the queue, where 1 is next, or None once it has started."""
    if not job.entry.lane:
        return None
    own = _rank(job)
    return 1 + sum(_rank(other) < own for other in jobs if other.entry.lane)


def _rank(job: Job) -> tuple[bool, int]:
    return job.entry.lane in BATCH_LANES, job.entry.number
