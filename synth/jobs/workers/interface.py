"""The interface between the queue and whatever runs its tasks, and the messages that cross it.

For each task a worker sends any number of {"report": ...}, one {"so_far": ...} for each order of that name, and
at last {"result": ...} or {"error": message, "notices": [...]}. Pipes and Redis carry the same messages.
"""

import traceback
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias

from synth.schema.errors import InputError
from synth.schema.types import Json

WorkerState: TypeAlias = Literal["starting", "ready", "down"]
#: "stop" and "so_far" both ask for the best result so far, but after "so_far" the task goes on. A "pause" lasts for as
#: long as it is repeated.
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
        """What the task should do now, or None to go on.

        "so_far" is returned once each time that it is wanted. After "stop" this is not called again.
        """

    def hear(self, news: Json) -> None:
        """Take one of the worker's messages, other than the last."""


class Worker(Protocol):
    """Runs one task at a time. One thread drives it; `state` and `close` may be called from any."""

    def state(self) -> WorkerState:
        """Whether the worker is still starting, is ready for tasks, or is down."""

    def warm(self) -> None:
        """Get ready for the next task, if that takes anything. Called whenever the worker is idle."""

    def run(self, payload: Json, caller: Caller) -> Json | None:
        """Run a task, and return what the job function returns for this payload. Raises TaskError if there is none."""

    def close(self) -> None:
        """Release the worker's process or connection for good."""


def last_message(work: Callable[[], Mapping[str, Any] | None]) -> Mapping[str, Any]:
    """Do a task, and return the message that says how it ended: its result or its error."""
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
    """Pass orders to a worker and its messages to the caller until the task ends, and return the task's result.

    `receive` returns {} if there is nothing new. A task that fails raises TaskError.
    """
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
