"""The queue under a WSGI server other than our own. It lives in one process, and that has to be the only one."""

import logging
import os
import sys
from collections.abc import Iterable
from inspect import currentframe
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from synth.jobs.queue import MAX_HELD_POLLS, JobQueue
from synth.schema.errors import InputError

log = logging.getLogger(__name__)

_THREADS = MAX_HELD_POLLS + 16
_WHY = "Array Synth must be served by one process, because a page has to reach the process that has its job."
_CORES = "Its own workers still use every core."


def hosted(application: WSGIApplication, queue: JobQueue) -> WSGIApplication:
    """Return the app wrapped for another WSGI server. Call it as the app is loaded.

    It raises InputError under a server that is known to start several processes.
    """
    if config := _gunicorn_config():
        _suit_gunicorn(config, queue)
    elif getattr(sys.modules.get("uwsgi"), "numproc", 1) > 1:
        raise InputError(f"{_WHY} Start uWSGI with --processes 1 --threads {_THREADS}. {_CORES}", code="bad_setting")
    is_first = True

    def serve(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        nonlocal is_first
        if is_first:
            is_first = False
            # Some servers say so even of a single process, so this cannot refuse.
            if environ.get("wsgi.multiprocess"):
                log.warning("%s This server may start more: give it one, with %d threads.", _WHY, _THREADS)
        # No sooner, since an unknown server may fork after loading the app.
        queue.start(str(environ.get("SERVER_PORT")))
        return application(environ, start_response)

    return serve


def _gunicorn_config() -> Any:
    """Gunicorn tells an app nothing as it loads it, but its settings are on the object that does the loading."""
    loader = getattr(sys.modules.get("gunicorn.app.base"), "BaseApplication", ())
    frame = currentframe()
    while frame and not isinstance(frame.f_locals.get("self"), loader):
        frame = frame.f_back
    return frame.f_locals["self"].cfg if frame else None


def _suit_gunicorn(config: Any, queue: JobQueue) -> None:
    cure = f"Start gunicorn with --workers 1 --threads {_THREADS}."
    if config.workers > 1:
        raise InputError(f"{_WHY} {cure} {_CORES}", code="bad_setting")
    if config.worker_class_str == "sync":
        log.warning("With one thread, each page that waits for its job holds up all the others. %s", cure)
    after_init, after_exit = config.post_worker_init, config.worker_exit

    # With --preload the app is loaded before the fork, and these hooks run after it.
    def start(worker: Any) -> None:
        after_init(worker)
        queue.start(*config.bind)

    def close(arbiter: Any, worker: Any) -> None:
        if worker.pid == os.getpid():  # The master calls it too, for a worker that has vanished.
            queue.close()
        after_exit(arbiter, worker)

    config.set("post_worker_init", start)
    config.set("worker_exit", close)
