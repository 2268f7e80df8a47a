"""What a browser sends to the queue, and what it gets back."""

import hashlib
import itertools
import re
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, Literal, NotRequired, Self, TypeAlias, TypeGuard

from typing_extensions import TypedDict

from synth.schema.errors import InputError
from synth.schema.types import Json

State: TypeAlias = Literal["queued", "running", "done", "stopped", "failed", "refused", "expired"]

# Counting from the clock keeps ticks new across a restart.
_ticks = itertools.count(time.time_ns() // 1000)


@dataclass(frozen=True)
class Request:
    """A browser's request for a job. The browser chooses the job's `id` and the `tab`'s."""

    id: str
    tab: str
    kind: str
    payload: Json
    #: Only look for the job, as after a reload; never create it.
    attach: bool
    #: The browser's clock in milliseconds. It orders presses of Run, which the network may not.
    sent: int

    @classmethod
    def parse(cls, data: object) -> Self:
        """The request in unchecked JSON data. Raises InputError, naming the field, if it is not valid."""
        if not isinstance(data, dict):
            raise InputError("A job request must be a JSON object.", code="bad_request")
        names = [field.name for field in fields(cls)]
        if not data.keys() <= {*names, "nonce"}:
            raise InputError(f"A job request may only hold {', '.join(names)} and nonce.", code="bad_request")
        data = {"attach": False, "sent": 0, **data}
        kind = data.get("kind")
        for name, valid, allowed in (
            ("id", is_id(data.get("id")), "32 hexadecimal digits"),
            ("tab", is_id(data.get("tab")), "32 hexadecimal digits"),
            ("kind", isinstance(kind, str) and 0 < len(kind) <= 40, "a name of 1 to 40 characters"),
            ("payload", isinstance(data.get("payload"), dict), "a JSON object"),
            ("attach", isinstance(data["attach"], bool), "true or false"),
            ("sent", isinstance(data["sent"], int), "a whole number"),
        ):
            if not valid:
                raise InputError(f"A job request's {name} must be {allowed}.", code="bad_request", path=name)
        return cls(data["id"], data["tab"], data["kind"], data["payload"], data["attach"], data["sent"])


class Status(TypedDict):
    """One reply to a poll. The journal keeps these as they were sent, so a key that is added later is NotRequired."""

    id: str | None
    state: State
    message: str | None
    #: The faults in the input, if they are why the job was refused or failed.
    notices: NotRequired[list[Json]]
    #: The job's place in the queue, while it waits.
    place: int | None
    #: How many of its tasks have a result, and how many it has in all.
    done: int
    total: int
    #: Whatever the job's plan gives the page to show, or None if there is nothing new. The queue never looks inside.
    view: Mapping[str, Any] | None
    #: New in every reply, so that a page can tell a quiet job from a server that does not answer.
    tick: int


def is_id(value: object) -> TypeGuard[str]:
    """Whether the value is 32 lower-case hexadecimal digits, as the ids of jobs, tabs and owners are."""
    return isinstance(value, str) and re.fullmatch("[0-9a-f]{32}", value) is not None


def id_in(data: object) -> str | None:
    """The job id in unchecked data from a browser, if it has a valid one."""
    return data["id"] if isinstance(data, dict) and is_id(data.get("id")) else None


def owned_key(owner: str, name: str) -> str:
    """The server's name for a job or a tab. Knowing the browser's name for it is not enough to reach it."""
    return hashlib.sha256(f"{owner}:{name}".encode()).hexdigest()


def status(
    job_id: str | None,
    state: State,
    message: str | None = None,
    *,
    notices: Sequence[Json] = (),
    place: int | None = None,
    done: int = 0,
    total: int = 0,
    view: Mapping[str, Any] | None = None,
) -> Status:
    """A status with these fields and a new tick."""
    return {
        "id": job_id,
        "state": state,
        "message": message,
        "notices": list(notices),
        "place": place,
        "done": done,
        "total": total,
        "view": view,
        "tick": next(_ticks),
    }


def refusal(job_id: str | None, error: InputError) -> Status:
    """The final status of a request that was refused with this error."""
    return status(job_id, "refused", str(error), notices=[notice.to_dict() for notice in error.notices])


def repeated(earlier: Status) -> Status:
    """A copy of a status with a new tick."""
    return {**earlier, "tick": next(_ticks)}


def is_final(reply: Status) -> bool:
    """Whether the job has ended, so that its page can stop polling."""
    return reply["state"] not in ("queued", "running")
