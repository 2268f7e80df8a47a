"""JSON records in a folder of the cache. A disk that fails loses records, and stops nothing."""

import logging
import pickle
import sqlite3
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

import diskcache
from diskcache.core import MODE_RAW

from synth.jobs.storage.serialization import UNREADABLE, decode
from synth.schema.types import Json

log = logging.getLogger(__name__)

SIZE_LIMIT_BYTES = 256 * 2**20
TIMEOUT_SECONDS = 5.0


class Database:
    """A diskcache in a private folder.

    One thread does all the disk work, in order. Nobody need wait for a write, and diskcache, which opens a
    connection for every thread that calls it, opens just one.
    """

    def __init__(self, folder: Path, on_connect: Callable[[Any], None] = lambda _: None, **settings: object) -> None:
        self._folder = folder
        self._on_connect = on_connect
        self._settings = settings
        self._cache: Any = None
        self._failing = False
        self._overdue: Future[Any] | None = None
        self._disk_thread = ThreadPoolExecutor(1, thread_name_prefix=folder.name)

    def do(self, action: Callable[[Any], Any]) -> Future[Any]:
        """Call `action` with the cache, after all earlier actions. The future's result is None if the disk fails."""
        try:
            return self._disk_thread.submit(self._attempt, action)
        except RuntimeError:  # The server is shutting down.
            nothing: Future[None] = Future()
            nothing.set_result(None)
            return nothing

    def ask(self, action: Callable[[Any], Any]) -> Any:
        """Like `do`, but wait and return the result. After a timeout it returns None at once until the disk answers."""
        if self._overdue and not self._overdue.done():
            return None
        answer = self.do(action)
        try:
            return answer.result(TIMEOUT_SECONDS)
        except TimeoutError:
            log.warning("The job cache in %s did not answer in time.", self._folder)
            self._overdue = answer
            return None

    def flush(self) -> None:
        """Wait until all earlier actions are done."""
        self.ask(lambda _: None)

    def close(self) -> None:
        """Finish the waiting actions, and close the connection and its thread."""
        with suppress(RuntimeError):
            self._disk_thread.submit(self._disconnect)
        self._disk_thread.shutdown()

    def _attempt(self, action: Callable[[Any], Any]) -> Any:
        for _ in range(2):  # The second try has a new connection, or a new database.
            try:
                if self._cache is None:
                    self._cache = _open_cache(self._folder, self._settings)
                    self._on_connect(self._cache)
                result = action(self._cache)
            except Exception as error:
                if not self._failing:
                    log.warning("The job cache in %s failed (%r). Jobs still run.", self._folder, error)
                self._failing = True
                self._disconnect()
                if _is_corruption(error):
                    self._erase()
            else:
                self._failing = False
                return result
        return None

    def _disconnect(self) -> None:
        if self._cache is not None:
            with suppress(sqlite3.Error):
                self._cache.close()
        self._cache = None

    def _erase(self) -> None:
        with suppress(OSError):
            for file in self._folder.glob("cache.db*"):
                file.unlink()


class DiskStore:
    """JSON records by key, of which the newest `kept` stay."""

    def __init__(self, folder: Path, kept: int, expiry_seconds: float | None = None) -> None:
        self._folder = folder
        self._kept = kept
        self._expiry_seconds = expiry_seconds
        self._database = Database(folder, size_limit=SIZE_LIMIT_BYTES)

    def open(self) -> None:
        """Try the disk now, so that a fault shows in the log at start-up."""
        self._database.do(lambda cache: cache.expire())

    def add(self, key: str, record: bytes) -> None:
        """Store an encoded record, unless the key has one."""
        self._database.do(lambda cache: self._add(cache, key, record))

    def replace(self, key: str, record: bytes) -> Future[None]:
        """Store an encoded record in place of any that the key has. The future is done once it is written."""

        def replace(cache: Any) -> None:
            with cache.transact():
                cache.delete(key)  # Added afresh, it counts as the newest.
                self._add(cache, key, record)

        return self._database.do(replace)

    def read(self, keys: Sequence[str]) -> dict[str, Json]:
        """The decoded records by key. A key whose record is missing or unreadable is left out."""
        stored = self._database.ask(lambda cache: {key: cache.get(key) for key in keys})
        records = {}
        for key, record in (stored or {}).items():
            try:
                if record:
                    records[key] = decode(record)
            except UNREADABLE as error:
                log.warning("A record could not be read from %s: %r", self._folder, error)
        return records

    def close(self) -> None:
        """Finish the waiting writes, and close the database."""
        self._database.close()

    def _add(self, cache: Any, key: str, record: bytes) -> None:
        cache.add(key, record, expire=self._expiry_seconds)
        for oldest in list(islice(cache, max(len(cache) - self._kept, 0))):
            cache.delete(oldest)


class _BytesOnly(diskcache.Disk):  # type: ignore[misc]
    """The stock class unpickles what it finds, which would let a planted record run code."""

    def get(self, key: Any, raw: bool) -> Any:
        if not raw:
            raise pickle.UnpicklingError("a pickled key")
        return super().get(key, raw)

    def fetch(self, mode: int, filename: str | None, value: Any, read: bool) -> Any:
        if mode != MODE_RAW:
            raise pickle.UnpicklingError("a value that is not plain bytes")
        return super().fetch(mode, filename, value, read)


def make_private(folder: Path) -> None:
    """Create the folder if need be, and let only its owner in. Raises OSError if it cannot."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    folder.chmod(0o700)  # This also refuses a folder that belongs to someone else.


def _open_cache(folder: Path, settings: dict[str, object]) -> Any:
    make_private(folder)
    return diskcache.Cache(
        folder,
        timeout=2,
        disk=_BytesOnly,
        disk_min_file_size=2**31,  # Everything stays in the one database file.
        # No memory-mapped files, for a truncated one would crash the process.
        sqlite_mmap_size=0,
        sqlite_journal_mode="delete",
        sqlite_synchronous=0,
        **settings,
    )


def _is_corruption(error: Exception) -> bool:
    """Whether the database is damaged, as opposed to busy, full or out of reach."""
    return type(error) in (sqlite3.DatabaseError, pickle.UnpicklingError)
