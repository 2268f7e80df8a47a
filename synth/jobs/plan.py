"""What the queue knows about work: a job is a plan of independent tasks."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, Protocol, TypeAlias, get_args

import orjson

from synth.schema.types import Json

Report: TypeAlias = Callable[[Mapping[str, Any]], None]
ShouldStop: TypeAlias = Callable[[], bool]
#: The job function calls this at each step, with a function that makes the best result so far. That function is
#: called only when a job that shares the task has stopped and needs a result.
Offer: TypeAlias = Callable[[Callable[[], Mapping[str, Any]]], None]
#: The job function. It returns None when it was stopped with nothing worth keeping.
Execute: TypeAlias = Callable[[Json, Report, ShouldStop, Offer], Mapping[str, Any] | None]
Role: TypeAlias = Literal["single", "batch", "extra", "idle"]
#: Tasks in one lane are allowed a worker at the same times, so only the first of each need be considered.
Lane: TypeAlias = Literal["single", "long_single", "batch", "long_batch"]

LANES: tuple[Lane, ...] = get_args(Lane)
LONG_LANES: frozenset[Lane] = frozenset({"long_single", "long_batch"})
BATCH_LANES: frozenset[Lane] = frozenset({"batch", "long_batch"})


@dataclass(frozen=True)
class Task:
    """One call of the job function on one worker.

    Someone is watching a ``single`` task, so these go first, in order of arrival. ``batch`` tasks take
    turns between jobs. An ``extra`` is a task that the job can do without: its failure is not the job's, and it
    does not keep the tab busy. It goes with the singles if it is short, and otherwise with the batches. An
    ``idle`` task belongs to no job, and runs only while there is none.
    """

    payload: Json
    role: Role
    #: Whether it may take more than about a second.
    is_long: bool = False
    #: Whether its payload alone decides its result, so that a finished one may be used again.
    is_repeatable: bool = True

    @property
    def lane(self) -> Lane:
        """The lane that it waits in, which follows from its role and whether it is long."""
        if self.is_long:
            return "long_single" if self.role == "single" else "long_batch"
        return "batch" if self.role == "batch" else "single"

    @cached_property
    def digest(self) -> str:
        """A SHA-256 hash of the payload, in hexadecimal. Tasks that compute the same thing have the same digest."""
        return hashlib.sha256(orjson.dumps(self.payload, option=orjson.OPT_SORT_KEYS)).hexdigest()


class Plan(Protocol):
    """The tasks of one job, and how to show their results."""

    @property
    def tasks(self) -> Sequence[Task]:
        """The tasks, in the order in which they should start. The job has begun when the first has."""

    def view(self, finished: Mapping[int, Json], live: Mapping[int, Json]) -> Mapping[str, Any]:
        """What the page shows, from the results and the latest reports, both by task index."""


#: Checks a browser's request (its kind and its payload) and raises InputError if it is bad.
Planner: TypeAlias = Callable[[str, Json], Plan]
#: Runs the host's plugin file, which `Settings.optimizers` names.
PluginLoader: TypeAlias = Callable[[Path], None]


@dataclass(frozen=True)
class Workload:
    """Everything that an application tells the queue about its work.

    A worker process imports `execute` and `load_plugins` by name, so each must be a function at the top of a module.
    """

    planner: Planner
    execute: Execute
    #: A local worker process calls this as it starts, if the settings name a plugin file.
    load_plugins: PluginLoader
    #: Identifies the code that computes results. A stored result is used again only under the same release.
    release: str
