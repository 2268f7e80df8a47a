"""The data that the parts of the queue share, and the lock that guards it."""

import threading

from synth.jobs.idle import IdleWork
from synth.jobs.job import Job
from synth.jobs.protocol import Status
from synth.jobs.settings import Settings
from synth.jobs.shared_tasks import SharedTasks
from synth.jobs.storage.backlog import Backlog, Entry
from synth.jobs.storage.journal import Journal
from synth.jobs.storage.results import Results


class QueueState:
    """The unfinished jobs of one queue, and its stores on disk."""

    def __init__(self, settings: Settings, release: str) -> None:
        self.settings = settings
        #: What other modules call "the queue's lock".
        self.lock = threading.RLock()
        #: Notified when a worker may have something to do, or a job may have ended.
        self.changed = threading.Condition(self.lock)
        self.is_closed = False
        #: The unfinished jobs, by their `owned_key`.
        self.jobs: dict[str, Job] = {}
        self.shared_tasks = SharedTasks()
        self.journal = Journal(settings.cache_dir, settings.kept_jobs)
        self.backlog = Backlog(settings.cache_dir)
        self.results = Results(settings.cache_dir, release)
        self.idle = IdleWork(self.results, self.lock)

    def record_outcome(self, entry: Entry, outcome: Status) -> None:
        """Write a job's outcome to the journal, and only then take the job out of the backlog.

        In that order the job is always in one of the two, whenever the server is killed.
        """
        self.journal.finish(entry.key, outcome).add_done_callback(lambda _: self.backlog.remove(entry))
