"""The server's settings, each declared once and read from a flag or an ARRAY_SYNTH_* variable."""

import os
import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from ipaddress import IPv4Network, IPv6Network, ip_network
from pathlib import Path
from typing import Any, Self
from urllib.parse import unquote

from synth.schema.errors import InputError

Network = IPv4Network | IPv6Network


def _default_workers() -> int:
    """One more than the cores, because batch work always leaves a worker free."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores + 1, 9)


def _default_cache_dir() -> Path:
    base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(base or "~/.cache", "array-synth")


def _expanded(folder: Path) -> Path:
    """The folder as diskcache expands it, so that the folder which is made private is the one with the database."""
    # Unlike Path.expanduser(), this does not raise for a container's user who has no home.
    return Path(os.path.expandvars(os.path.expanduser(folder)))  # noqa: PTH111


def _path_prefix(text: str) -> str:
    """The path, decoded and with a slash at each end, which is how Dash compares it."""
    names = [name for name in unquote(text).split("/") if name]
    if not all(re.fullmatch(r"[\w.~@+=, -]+", name) and name.strip(".") for name in names):
        raise ValueError(text)
    return "/".join(["", *names, ""])


def _networks(text: str) -> tuple[Network, ...]:
    return tuple(ip_network(part.strip(), strict=False) for part in text.split(","))


@dataclass(frozen=True)
class _Kind:
    metavar: str
    allowed: str
    parse: Callable[[str], Any]
    accepts: Callable[[Any], bool] = lambda _: True


def _count(most: int) -> _Kind:
    return _Kind("N", f"a whole number from 1 to {most:,}", int, lambda value: 1 <= value <= most)


_SECONDS = _Kind("SECONDS", "a number of seconds above 0", float, lambda value: value > 0)
_FOLDER = _Kind("FOLDER", "a folder", Path)
_FILE = _Kind("FILE.py", "a Python file", lambda text: Path(text).expanduser().resolve())
_REDIS_URL = _Kind(
    "URL",
    "a URL that starts with redis:// or rediss://",
    str,
    lambda url: url is None or url.startswith(("redis://", "rediss://")),
)
_NETWORKS = _Kind("ADDRESS", "IP addresses or networks with commas between, such as 127.0.0.1,10.0.0.0/8", _networks)
PATH_PREFIX = _Kind("/PATH/", "a path such as /synth/, without the scheme or the host", _path_prefix)


def _about(kind: _Kind, help_text: str) -> dict[str, Any]:
    return {"kind": kind, "help": help_text}


@dataclass(frozen=True)
class Settings:
    """The limits, folders and addresses that a server's host can set. A value that is not allowed raises InputError."""

    workers: int = field(default_factory=_default_workers, metadata=_about(_count(256), "tasks that run at once"))
    max_queue: int = field(default=500, metadata=_about(_count(10_000), "jobs waiting or running at once"))
    jobs_per_tab: int = field(default=1, metadata=_about(_count(100), "active jobs in one browser tab"))
    time_limit: float = field(default=600, metadata=_about(_SECONDS, "how long a job may run"))
    abandon_after: float = field(
        default=60, metadata=_about(_SECONDS, "how long a job goes on with no page watching it")
    )
    kept_jobs: int = field(default=500, metadata=_about(_count(100_000), "jobs kept on disk"))
    cache_dir: Path = field(default_factory=_default_cache_dir, metadata=_about(_FOLDER, "where they are kept"))
    redis_url: str | None = field(
        default=None, repr=False, metadata=_about(_REDIS_URL, "run jobs on Celery workers through this Redis")
    )
    optimizers: Path | None = field(
        default=None, metadata=_about(_FILE, "offer the search functions in this file; it is run, so trust it")
    )
    url_prefix: str | None = field(default=None, metadata=_about(PATH_PREFIX, "the path that browsers find it under"))
    trusted_proxy: tuple[Network, ...] = field(
        default=(), metadata=_about(_NETWORKS, "believe the scheme and the host that this proxy forwards")
    )

    def __post_init__(self) -> None:
        object.__setattr__(self, "cache_dir", _expanded(self.cache_dir))
        for setting in fields(self):
            kind = setting.metadata["kind"]
            if not kind.accepts(getattr(self, setting.name)):
                raise _refusal(setting.name, kind)

    @classmethod
    def from_environment(cls) -> Self:
        """The settings that the ARRAY_SYNTH_* variables give, with defaults for the others."""
        return cls.from_flags(Namespace())

    @classmethod
    def add_flags(cls, parser: ArgumentParser) -> None:
        """Add a flag for each setting, such as --max-queue, to a command's parser."""
        for setting in fields(cls):
            default = f"; default {setting.default}" if isinstance(setting.default, int) else ""
            parser.add_argument(
                _flag(setting.name),
                metavar=setting.metadata["kind"].metavar,
                help=f"{setting.metadata['help']} ({_variable(setting.name)}{default})",
            )

    @classmethod
    def from_flags(cls, flags: Namespace) -> Self:
        """The settings from parsed flags. A flag wins over its variable, and the variable over the default."""
        values = {}
        for setting in fields(cls):
            kind = setting.metadata["kind"]
            if text := getattr(flags, setting.name, None) or os.environ.get(_variable(setting.name)):
                try:
                    values[setting.name] = kind.parse(text)
                except ValueError:
                    raise _refusal(setting.name, kind) from None
        return cls(**values)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _variable(name: str) -> str:
    return "ARRAY_SYNTH_" + name.upper()


def _refusal(name: str, kind: _Kind) -> InputError:
    return InputError(f"{_flag(name)} (or {_variable(name)}) must be {kind.allowed}.", code="bad_setting", path=name)
