"""Workers on other machines: Celery carries each task, and Redis its orders and its messages.

The web server holds a lease on a task for as long as it wants the result. Dropping the lease is how it
says stop, so a task also ends when the server dies. The lease holds a count, and raising that asks for the best
so far. The worker answers on a Redis list.
"""

import json
import logging
import math
import os
import secrets
import threading
import time
from collections.abc import Mapping
from contextlib import closing, suppress
from typing import Any, NoReturn

from typing_extensions import override

from synth.jobs.plan import Execute
from synth.jobs.settings import Settings
from synth.jobs.storage.serialization import from_json
from synth.jobs.workers.interface import (
    ORDER_CHECK,
    WORKER_DIED,
    Caller,
    Order,
    TaskError,
    Worker,
    WorkerState,
    follow,
    last_message,
)
from synth.jobs.workers.local import LocalWorker
from synth.schema.errors import InputError
from synth.schema.types import Json

try:
    from celery import Celery
    from kombu.exceptions import OperationalError
    from redis import Redis, RedisError
except ImportError:
    message = 'A Redis URL needs the Celery extra. In the checkout: pip install ".[celery]"'
    raise InputError(message, code="unavailable", path="redis_url") from None

log = logging.getLogger(__name__)

#: Seconds between signs of life, and without one before the other side counts as dead.
HEARTBEAT = 1.0
SILENCE = 8

_NAME = "array-synth"
_SOME_WORKER_LIVES = f"{_NAME}:alive"


class CeleryWorker(Worker):
    """The web server's end: it hands one task at a time to whichever Celery worker is free."""

    def __init__(self, redis_url: str) -> None:
        self._redis, self._celery = _connect(redis_url)
        self._state: WorkerState = "starting"

    @override
    def state(self) -> WorkerState:
        return self._state

    @override
    def warm(self) -> None:
        try:
            self._state = "ready" if self._redis.exists(_SOME_WORKER_LIVES) else "down"
        except RedisError:
            self._state = "down"

    @override
    def run(self, payload: Json, caller: Caller) -> Json | None:
        lease = f"{_NAME}:task:{secrets.token_hex(16)}"
        try:
            self._require_worker()
            self._redis.set(lease, 1, ex=SILENCE)
            self._celery.send_task(_NAME, args=(lease, payload), retry=False)
            return self._follow(lease, caller)
        except (RedisError, OperationalError) as error:
            log.warning("Redis does not answer: %s", error)
            raise TaskError("The server cannot reach Redis, so it cannot run jobs.") from error
        finally:
            with suppress(RedisError):
                self._redis.delete(lease)

    @override
    def close(self) -> None:
        self._celery.close()

    def _follow(self, lease: str, caller: Caller) -> Json | None:
        heard_at, is_stopped = math.inf, False  # Infinite until a worker takes the task.

        def give(order: Order) -> None:
            nonlocal is_stopped
            is_stopped = order == "stop"
            # A count of 1 means that the lease had lapsed, and it must not come back.
            if is_stopped or self._redis.incr(lease) == 1:
                self._redis.delete(lease)

        def receive() -> Json:
            nonlocal heard_at
            if is_stopped and heard_at == math.inf:
                return {"result": None}
            reply = self._redis.blpop([_replies(lease)], timeout=ORDER_CHECK)
            # Checked after reading, because a lease that lapses cuts the result short.
            if not (is_stopped or self._redis.expire(lease, SILENCE)):
                raise TaskError("The server lost touch with the worker running this job. Run it again.")
            if reply:
                heard_at = time.monotonic()
                return from_json(reply[1])
            if heard_at == math.inf:
                self._require_worker()
            elif time.monotonic() >= heard_at + SILENCE:
                log.warning("A Celery worker fell silent in the middle of a task.")
                raise TaskError(WORKER_DIED)
            return {}

        return follow(caller, give, receive)

    def _require_worker(self) -> None:
        if not self._redis.exists(_SOME_WORKER_LIVES):
            raise TaskError("No worker is running. Whoever hosts this server must start `array-synth worker`.")


def run_worker(settings: Settings, execute: Execute) -> None:
    """Be one Celery worker, which runs one task at a time, until Ctrl-C or SIGTERM."""
    if settings.redis_url is None:
        raise InputError("A worker needs --redis-url or ARRAY_SYNTH_REDIS_URL.", code="bad_setting", path="redis_url")
    redis, celery = _connect(settings.redis_url)
    try:
        redis.ping()
    except RedisError as error:
        raise InputError(f"Redis does not answer: {error}", code="unavailable", path="redis_url") from None

    # Tasks run in a local worker's process, which can be killed if it ignores a stop.
    with closing(LocalWorker(execute)) as worker:

        def run_task(lease: str, payload: Json) -> None:
            _Leased(redis, lease).run(worker, payload)
            worker.warm()

        celery.task(name=_NAME, shared=False)(run_task)
        worker.warm()
        threading.Thread(target=_announce, args=(redis,), daemon=True).start()
        print("The worker is ready.", flush=True)
        options = "--pool=solo --loglevel=WARNING --without-gossip --without-mingle --without-heartbeat"
        celery.worker_main(["--quiet", "worker", *options.split()])


class _Leased:
    """The Celery worker's end: the web server, as the caller of one task."""

    def __init__(self, redis: Any, lease: str) -> None:
        self._redis, self._lease = redis, lease
        self._count = b"1"

    def run(self, worker: LocalWorker, payload: Json) -> None:
        if self.order() == "stop":
            self.hear({"result": None})
            return
        finished = threading.Event()
        threading.Thread(target=self._beat, args=(finished,), daemon=True).start()
        self.hear(last_message(lambda: worker.run(payload, self)))
        finished.set()

    def order(self) -> Order | None:
        try:
            count = self._redis.get(self._lease)
        except RedisError:
            return None  # Go on: if the task stopped now, the server would take its result for a whole one.
        before, self._count = self._count, count
        return "stop" if count is None else "so_far" if count != before else None

    def hear(self, news: Mapping[str, Any]) -> None:
        replies = _replies(self._lease)
        with suppress(RedisError):  # The web server notices the silence.
            self._redis.pipeline().rpush(replies, json.dumps(news)).expire(replies, 60).execute()

    def _beat(self, finished: threading.Event) -> None:
        self.hear({})
        while not finished.wait(HEARTBEAT):
            self.hear({})


def _announce(redis: Any) -> NoReturn:
    while True:
        with suppress(RedisError):
            redis.set(_SOME_WORKER_LIVES, 1, ex=SILENCE)
        time.sleep(HEARTBEAT)


def _replies(lease: str) -> str:
    return f"{lease}:replies"


def _connect(url: str) -> tuple[Any, Any]:
    timeouts = {"socket_connect_timeout": 3, "socket_timeout": SILENCE}
    try:
        redis = Redis.from_url(url, **timeouts)
    except ValueError as error:
        raise InputError(f"The Redis URL cannot be used: {error}", code="bad_setting", path="redis_url") from None
    _ignore_celery_variables()
    celery = Celery(_NAME, broker=url, set_as_current=False)
    celery.conf.update(
        accept_content=["json"],
        task_serializer="json",
        task_default_queue=_NAME,
        task_ignore_result=True,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        broker_connection_max_retries=None,
        broker_transport_options=timeouts,
    )
    return redis, celery


def _ignore_celery_variables() -> None:
    """Celery lets these win over anything that it is told, and reads them anew at each use."""
    if names := sorted(name for name in os.environ if name.startswith("CELERY_")):
        log.warning("Ignoring %s: --redis-url alone says where jobs go.", ", ".join(names))
    for name in names:
        del os.environ[name]
