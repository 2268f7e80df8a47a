"""The backlog: each unfinished job's request, and the order of those that wait, in diskcache.

A job has a record "request-<number>" until it ends. While it waits it also has "<lane>-<number>", so each lane is
one of diskcache's own queues, and a free worker is given the job at its front. A request with no such record is being
planned or run. So if one is found when a server starts, it may be what killed the last server.
"""

import itertools
import logging
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from synth.jobs.plan import LANES, Lane
from synth.jobs.protocol import Request
from synth.jobs.storage.disk import Database
from synth.jobs.storage.journal import EXPIRY_SECONDS
from synth.jobs.storage.queue_folder import QueueFolder
from synth.jobs.storage.serialization import UNREADABLE, decode, encode
from synth.schema.errors import InputError

log = logging.getLogger(__name__)

_REQUEST = "request"


@dataclass(eq=False)
class Entry:
    """An unfinished job as the backlog records it."""

    #: In order of arrival.
    number: int
    #: The job's and the tab's `owned_key`s.
    key: str
    tab: str
    request: Request
    #: How often the server has died while planning or running this job.
    crashes: int = 0
    arrived: float = field(default_factory=time.time)
    #: Where it waits, if it does.
    lane: Lane | None = None


class Backlog:
    """The unfinished jobs in order of arrival, on disk and in memory.

    Hold the queue's lock for all but `open`, `enter`, `hold`, `remove` and `flush`. The copy in memory refills a
    database that was lost, and stands in while there is none.
    """

    def __init__(self, cache_dir: Path) -> None:
        self._parent = cache_dir / "queue"
        self._folder: QueueFolder | None = None
        self._disk: Database | None = None
        self._entries: dict[int, Entry] = {}
        self._waiting: dict[Lane, dict[int, Entry]] = {lane: {} for lane in LANES}
        self._numbers = itertools.count(1)

    def open(self, addresses: Sequence[str]) -> list[Entry]:
        """Open the queue folder, and return the jobs that the last server at this address left unfinished, in order.

        The caller must then `hold` each of them.
        """
        try:
            self._folder = QueueFolder(self._parent, addresses)
        except OSError as error:
            log.warning("Waiting jobs cannot be kept in %s (%r), so only in memory.", self._parent, error)
            return []
        self._disk = Database(self._folder.path, on_connect=self._refill, eviction_policy="none")
        left: list[Entry] = self._disk.ask(_read_entries) or []
        self._numbers = itertools.count(left[-1].number + 1 if left else 1)
        return left

    def enter(self, key: str, tab: str, request: Request) -> Entry:
        """Record a new job, and return its entry, which has the next number."""
        entry = Entry(next(self._numbers), key, tab, request)
        self.hold(entry)
        return entry

    def hold(self, entry: Entry) -> None:
        """Record on disk that the server is working on the job, so that a crash from now on is counted against it."""
        self._entries[entry.number] = entry
        record = _record(entry)

        def write(cache: Any) -> None:
            with cache.transact():
                cache.set(_name(_REQUEST, entry.number), record)
                for lane in LANES:
                    cache.delete(_name(lane, entry.number))

        self._do(write)
        self.flush()

    def wait(self, entry: Entry, lane: Lane) -> None:
        """Put the job in a lane, where its number decides its place."""
        entry.lane, self._waiting[lane][entry.number] = lane, entry
        self._do(lambda cache: cache.set(_name(lane, entry.number), b""))

    def has_waiting(self, lane: Lane) -> bool:
        """Whether any job waits in this lane."""
        return bool(self._waiting[lane])

    def first(self, lane: Lane) -> Entry | None:
        """The job at the front of this lane, or None. It stays there until it is taken."""
        waiting = self._waiting[lane]
        if not waiting:
            return None
        front = self._disk.ask(lambda cache: _front(cache, lane, waiting.__contains__)) if self._disk else None
        return waiting[front or min(waiting)]

    def take(self, entry: Entry) -> None:
        """Take the job out of its lane, if it is in one. It stays on record until it is removed."""
        if lane := entry.lane:
            entry.lane = None
            del self._waiting[lane][entry.number]
            self._do(lambda cache: cache.delete(_name(lane, entry.number)))

    def remove(self, entry: Entry) -> None:
        """Forget a job that has ended or was not admitted."""
        self._entries.pop(entry.number, None)
        self._do(lambda cache: cache.delete(_name(_REQUEST, entry.number)))

    def flush(self) -> None:
        """Wait until every change so far would outlive the server."""
        if self._disk:
            self._disk.flush()

    def close(self) -> None:
        """Release the queue folder. Running jobs are marked as waiting, so that the next server counts no crash."""
        for entry in list(self._entries.values()):
            self.wait(entry, entry.lane or LANES[0])
        if self._disk:
            self._disk.close()
        if self._folder:
            self._folder.leave(is_empty=not self._entries)
        self._folder = self._disk = None

    def _do(self, action: Callable[[Any], object]) -> None:
        if self._disk:
            self._disk.do(action)

    def _refill(self, cache: Any) -> None:
        with cache.transact():
            for entry in list(self._entries.values()):
                cache.set(_name(_REQUEST, entry.number), _record(entry))
                if lane := entry.lane:
                    cache.set(_name(lane, entry.number), b"")


def _name(prefix: str, number: int) -> str:
    """As `diskcache.Cache.push` would name it. A job keeps its number, and so its place, when it comes back."""
    return f"{prefix}-{number:015d}"


def _number(name: str) -> int:
    return int(name.rpartition("-")[2])


def _front(cache: Any, lane: Lane, is_waiting: Callable[[int], bool]) -> int | None:
    while name := cache.peek(lane)[0]:
        if is_waiting(_number(name)):
            return _number(name)
        cache.delete(name)  # It left while the disk was failing.
    return None


def _record(entry: Entry) -> bytes:
    kept = {"key": entry.key, "tab": entry.tab, "crashes": entry.crashes, "arrived": entry.arrived}
    return encode(kept | {"request": vars(entry.request)})


def _read_entries(cache: Any) -> list[Entry]:
    entries, names = [], set(cache)
    for name in sorted(name for name in names if name.startswith(_REQUEST)):
        try:
            number, record = _number(name), decode(cache.get(name))
            was_active = not any(_name(lane, number) in names for lane in LANES)
            crashes, request = record["crashes"] + was_active, Request.parse(record["request"])
            if time.time() - record["arrived"] < EXPIRY_SECONDS:
                entries.append(Entry(number, record["key"], record["tab"], request, crashes, record["arrived"]))
                continue
        except (*UNREADABLE, KeyError, InputError) as error:
            log.warning("A waiting job could not be read from %s: %r", cache.directory, error)
        cache.delete(name)
    return entries
