"""Finished tasks on disk, found by what they compute, so that equal work is done once in a release."""

import hashlib
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from synth.jobs.plan import Task
from synth.jobs.storage.disk import DiskStore
from synth.jobs.storage.serialization import encode
from synth.schema.types import Json

#: An earlier release's results are never read again, and leave as the oldest.
KEPT = 2000
_SOLVING_LIBRARIES = ("numpy", "scipy", "clarabel", "cmaes")


class Results:
    def __init__(self, cache_dir: Path) -> None:
        self._disk = DiskStore(cache_dir / "results", KEPT)

    def read(self, tasks: Sequence[Task]) -> dict[str, Json]:
        """The results that it has, by their tasks' digests."""
        digests = {_key(task): task.digest for task in tasks}
        return {digests[key]: result for key, result in self._disk.read(list(digests)).items()}

    def write(self, task: Task, result: Json) -> None:
        """Only for a task that ran to its end."""
        self._disk.replace(_key(task), encode(result))

    def close(self) -> None:
        self._disk.close()


def release_of(package: Path) -> str:
    """A digest of the code that computes results. A version number would stay the same while a checkout changes."""
    digest = hashlib.sha256(" ".join(map(version, _SOLVING_LIBRARIES)).encode())
    for file in sorted(package.rglob("*.py")):
        if file.is_file():  # An editor's lock file is a link to nothing.
            digest.update(file.read_bytes())
    return digest.hexdigest()


#: Read as the code is loaded, since the files may change under a running server.
RELEASE = release_of(Path(__file__).parents[2])


def _key(task: Task) -> str:
    return f"{RELEASE}:{task.digest}"
