"""Each job's request or outcome on disk, so that a page finds it after a restart. Jobs still run if the disk fails."""

import threading
from concurrent.futures import Future
from pathlib import Path

from synth.jobs.protocol import Status
from synth.jobs.storage.disk import DiskStore
from synth.jobs.storage.serialization import decode, encode, encode_as_sent
from synth.schema.types import Json

EXPIRY_SECONDS = 7 * 24 * 3600
#: The newest outcomes also stay in memory, so that they reach their pages even with no disk.
RECENT = 32


class Journal:
    """A job's record is {"request": ...} while it is unfinished, and then {"status": ...}.

    All servers on a cache share it. The request lets a page find its job at a server that has another backlog.
    """

    def __init__(self, cache_dir: Path, kept: int) -> None:
        self._disk = DiskStore(cache_dir / "journal", kept, EXPIRY_SECONDS)
        self._recent: dict[str, bytes] = {}
        self._recent_lock = threading.Lock()

    def open(self) -> None:
        """Try the disk now, so that a fault shows in the log at start-up."""
        self._disk.open()

    def begin(self, key: str, request: Json) -> None:
        """Record a job's request, unless the job has a record already."""
        self._disk.add(key, encode({"request": request}))

    def finish(self, key: str, status: Status) -> Future[None]:
        """Record a job's outcome in place of its request. The future is done once the disk has it."""
        record = encode_as_sent({"status": status})
        with self._recent_lock:
            self._recent[key] = record
            if len(self._recent) > RECENT:
                del self._recent[next(iter(self._recent))]
        return self._disk.replace(key, record)

    def read(self, key: str) -> Json:
        """The job's record, or {} if there is none that can be read."""
        record = self._recent.get(key)
        return decode(record) if record else self._disk.read([key]).get(key, {})

    def close(self) -> None:
        """Finish the waiting writes, and close the database."""
        self._disk.close()
