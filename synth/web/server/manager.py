"""Dash's background callbacks, served by the job queue.

A channel is four stores. A page writes to `request` and `stop`, and reads statuses from `progress` until
the final one arrives in `outcome`. `synth.jobs.protocol` and `synth.web.messages.jobs` describe their contents.
"""

import base64
import json
import secrets
from collections.abc import Callable
from typing import Any

import flask
from dash import Dash, Input, Output, dcc, no_update
from typing_extensions import override

from synth.jobs.protocol import id_in, is_final, refusal
from synth.jobs.queue import JobQueue
from synth.schema.errors import InputError, Notice
from synth.schema.types import Json
from synth.web.messages.jobs import JobStatus
from synth.web.server.dash_private import BackgroundManager
from synth.web.server.owner import current_owner

#: The browser's pause between polls. It can be short, because the server holds a poll until there is news.
POLL_INTERVAL_MS = 25
NO_OWNER = "The server cannot tell whose job this is. Allow cookies for this site, and reload the page."


def channel_stores(channel: str) -> list[dcc.Store]:
    """Return the four stores of a channel, for a layout."""
    return [dcc.Store(id=f"{channel}-{part}") for part in ("request", "progress", "outcome", "stop")]


def register_channel(app: Dash, queue: JobQueue, channel: str) -> None:
    """Add the callbacks that submit a channel's requests to the queue, and that stop its jobs."""

    @app.callback(
        Output(f"{channel}-outcome", "data"),
        Input(f"{channel}-request", "data"),
        background=True,
        progress=Output(f"{channel}-progress", "data"),
        interval=POLL_INTERVAL_MS,
        manager=QueueManager(queue),
        prevent_initial_call=True,
    )
    def submit(request: object) -> Json:
        """Returns the receipt that the browser shows at each poll."""
        if request is None:  # Dash sends this on the first load.
            return {}
        try:
            queue.submit(_owner(), request)
        except InputError as error:
            # The receipt travels in a URL.
            brief = [notice.to_dict() | {"text": notice.text[:500]} for notice in error.notices]
            return {"id": id_in(request), "refusal": brief}
        return {"id": id_in(request)}

    # Dash's own `cancel=` would throw the result away.
    @app.callback(Input(f"{channel}-stop", "data"), prevent_initial_call=True)
    def stop(request: object) -> None:
        if (job_id := id_in(request)) and (owner := current_owner()):
            queue.stop(owner, job_id)


def _owner() -> str:
    if owner := current_owner():
        return owner
    raise InputError(NO_OWNER, code="no_cookie")


class QueueManager(BackgroundManager):
    """Runs the callback at once, to submit the job, and answers the browser's polls from the queue.

    The callback's receipt travels as Dash's signed cache key, so a refusal takes no room on the server.
    """

    def __init__(self, queue: JobQueue) -> None:
        self._queue = queue
        super().__init__(cache_by=None)  # type: ignore[no-untyped-call]

    @override
    def build_cache_key(
        self,
        fn: Callable[..., Json],
        args: list[object],
        cache_args_to_ignore: object,
        triggered: object,
        callback_key: object = None,
    ) -> str:
        return base64.urlsafe_b64encode(json.dumps(fn(*args)).encode()).decode()

    @override
    def call_job_fn(self, key: str, job_fn: object, args: object, context: object) -> str:
        """Name this chain of polls. The browser drops a chain by name when it attaches again."""
        return secrets.token_hex(8)

    @override
    def get_progress(self, key: str) -> list[JobStatus] | None:
        # Dash asks for the progress and then the result in one request, and one poll answers both.
        reply = flask.g.job_status = self._poll(json.loads(base64.urlsafe_b64decode(key)))
        return [reply] if reply and not is_final(reply) else None

    @override
    def get_result(self, key: str, job: object) -> Any:
        reply = flask.g.job_status
        if reply is None:
            return no_update
        return reply if is_final(reply) else self.UNDEFINED

    @override
    def job_running(self, job: object) -> bool:
        """Every chain of polls ends in a result, however its job ended."""
        return True

    @override
    def terminate_job(self, job: object) -> None:
        """Dash calls this when a page merely attaches again, so the queue decides what ends a job."""

    @override
    def make_job_fn(self, fn: object, progress: bool, key: object = None) -> None:
        """Workers already have the one job function."""

    @override
    def get_updated_props(self, key: object) -> Json:
        return {}

    def _poll(self, receipt: Json) -> JobStatus | None:
        if not receipt:
            return None
        if "refusal" in receipt:
            return refusal(receipt["id"], InputError.of(*map(Notice.model_validate, receipt["refusal"])))
        try:
            return self._queue.poll(_owner(), receipt["id"])
        except InputError as error:
            return refusal(receipt["id"], error)
