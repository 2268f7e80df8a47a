"""The seam between the queue and whatever runs its tasks, and the messages that cross it.

For each task a worker sends any number of {"report": ...}, one {"so_far": ...} for each order of that name, and
at last {"result": ...} or {"error": message, "notices": [...]}. Pipes and Redis carry the same messages.
"""

import traceback
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias

from synth.schema.errors import InputError
from synth.schema.types import Json

WorkerState: TypeAlias = Literal["starting", "ready", "down"]
#: The first two ask for the best so far, and after "so_far" the task goes on. "pause" holds while it is repeated.
Order: TypeAlias = Literal["stop", "so_far", "pause"]

#: In seconds: how often a running task's orders are looked at, and how long it has to carry one out.
ORDER_CHECK = 0.05
GRACE = 3.0
WORKER_DIED = "The worker running this job died. Run it again."
UNEXPECTED = "The job failed unexpectedly. The server's log has the details."


class TaskError(Exception):
    """A task gave no result, because it raised or its worker died. The message is fit to show."""

    def __init__(self, message: str, notices: Sequence[Json] = ()) -> None:
        super().__init__(message)
        #: The faults in the task's input, if they are the cause.
        self.notices = notices


class Caller(Protocol):
    """Whoever wants a task done."""

    def order(self) -> Order | None:
        """A "so_far" is given once each time it is wanted. After "stop" nothing more is asked."""

    def hear(self, news: Json) -> None:
        """Takes each message but the last."""


class Worker(Protocol):
    """Runs one task at a time. One thread drives it; `state` and `close` may be called from any."""

    def state(self) -> WorkerState: ...

    def warm(self) -> None:
        """Get ready for the next task, if that takes anything. Called whenever the worker is idle."""

    def run(self, payload: Json, caller: Caller) -> Json | None:
        """What the job function returns for this payload, or TaskError."""

    def close(self) -> None: ...


def last_message(work: Callable[[], Mapping[str, Any] | None]) -> Mapping[str, Any]:
    """Do a task, and say how it ended."""
    try:
        return {"result": work()}
    except InputError as error:
        return {"error": str(error), "notices": [notice.to_dict() for notice in error.notices]}
    except TaskError as error:
        return {"error": str(error), "notices": error.notices}
    except Exception:
        traceback.print_exc()  # Standard error is the server's log.
        return {"error": UNEXPECTED, "notices": []}


def follow(caller: Caller, give: Callable[[Order], None], receive: Callable[[], Json]) -> Json | None:
    """Pass orders one way and news the other until a task ends. `receive` gives {} if there is nothing new."""
    order = None
    while True:
        if order != "stop" and (order := caller.order()):
            give(order)
        match receive():
            case {"result": dict() | None as result}:
                return result
            case {"error": message} as reply:
                raise TaskError(message, reply.get("notices", ()))  # A worker of release 0.1.0 sends none.
            case news if news:
                caller.hear(news)
