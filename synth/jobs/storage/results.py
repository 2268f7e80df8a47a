"""Finished tasks on disk, found by what they compute, so that equal work is done once in a release."""

from collections.abc import Sequence
from pathlib import Path

from synth.jobs.plan import Task
from synth.jobs.storage.disk import DiskStore
from synth.jobs.storage.serialization import encode
from synth.schema.types import Json

#: An earlier release's results are never read again, and leave as the oldest.
KEPT = 2000


class Results:
    """The results of idle tasks, stored under the release and each task's digest."""

    def __init__(self, cache_dir: Path, release: str) -> None:
        self._release = release
        self._disk = DiskStore(cache_dir / "results", KEPT)

    def read(self, tasks: Sequence[Task]) -> dict[str, Json]:
        """The results that it has, by their tasks' digests."""
        digests = {self._key(task): task.digest for task in tasks}
        return {digests[key]: result for key, result in self._disk.read(list(digests)).items()}

    def write(self, task: Task, result: Json) -> None:
        """Store the result of a task that ran to its end. A task that was stopped must not be stored."""
        self._disk.replace(self._key(task), encode(result))

    def close(self) -> None:
        """Finish the waiting writes, and close the database."""
        self._disk.close()

    def _key(self, task: Task) -> str:
        return f"{self._release}:{task.digest}"
