"""Which folder of the cache holds a server's backlog. Several servers may share a cache, but never a backlog."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from synth.jobs.storage.disk import make_private

_MOST_SERVERS = 1000
_ADDRESSES = "addresses"


class QueueFolder:
    """A numbered folder, locked while its server lives and marked with its addresses while it may hold jobs."""

    def __init__(self, parent: Path, addresses: Sequence[str]) -> None:
        """Lock the folder that the last server at one of these addresses left, or else an empty one."""
        make_private(parent)
        for folder in _candidates(parent, addresses):
            make_private(folder)
            if lock := _lock(folder):
                marks = _marks(folder)  # Only now can no other server change them.
                if not marks or marks & set(addresses):
                    self.path, self._lock = folder, lock
                    (folder / _ADDRESSES).write_text("\n".join(addresses), encoding="utf-8")
                    return
                lock.close()
        raise OSError("no folder could be locked")

    def leave(self, *, is_empty: bool) -> None:
        """Unlock the folder. If it holds no jobs, a server at any address may take it next."""
        if is_empty:
            with suppress(OSError):
                (self.path / _ADDRESSES).unlink()
        self._lock.close()


def _candidates(parent: Path, addresses: Sequence[str]) -> Iterator[Path]:
    marked = {folder: _marks(folder) for folder in sorted(parent.iterdir())}
    for address in addresses:
        yield from (folder for folder, marks in marked.items() if address in marks)
    yield from (folder for n in range(_MOST_SERVERS) if not marked.get(folder := parent / str(n)))


def _marks(folder: Path) -> set[str]:
    try:
        return set((folder / _ADDRESSES).read_text(encoding="utf-8", errors="replace").splitlines())
    except OSError:
        return set()


def _lock(folder: Path) -> sqlite3.Connection | None:
    """A connection that holds the folder's lock, or None if another server has it.

    SQLite's lock works on every system, and ends with its process.
    """
    connection = None
    try:
        connection = sqlite3.connect(folder / "lock", timeout=0, isolation_level=None, check_same_thread=False)
        connection.execute("BEGIN EXCLUSIVE")
    except sqlite3.Error as error:
        if connection:
            connection.close()
        if error.sqlite_errorcode in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_NOTADB):
            return None
        raise OSError(error) from error
    return connection
