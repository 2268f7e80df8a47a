"""A worker on this machine: one warm process, replaced when it dies."""

import json
import logging
import math
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue

from typing_extensions import override

from synth.jobs.plan import Execute, PluginLoader
from synth.jobs.storage.serialization import from_json
from synth.jobs.workers.interface import (
    GRACE,
    ORDER_CHECK,
    WORKER_DIED,
    Caller,
    Order,
    TaskError,
    Worker,
    WorkerState,
    follow,
)
from synth.schema.types import Json

log = logging.getLogger(__name__)

# In seconds.
START_LIMIT = 120.0
RETRY_START_AFTER = 30.0

_ONE_THREAD = dict.fromkeys(
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS", "RAYON_NUM_THREADS"], "1"
)


class LocalWorker(Worker):
    """Runs tasks in a worker process, which it starts ahead of time and kills if a task ignores a stop."""

    def __init__(self, execute: Execute, plugins: tuple[PluginLoader, Path] | None = None) -> None:
        """`plugins` is a function and a file to call it with, each time that a process starts."""
        self._function_name = _importable_name(execute)
        self._plugin_arguments = [_importable_name(plugins[0]), str(plugins[1])] if plugins else []
        self._process: _Process | None = None
        self._state: WorkerState = "starting"
        self._retry_at = 0.0
        self._closed = False
        self._spawning = threading.Lock()

    @override
    def state(self) -> WorkerState:
        return self._state

    @override
    def warm(self) -> None:
        if time.monotonic() >= self._retry_at:
            self._ready_process()

    @override
    def run(self, payload: Json, caller: Caller) -> Json | None:
        process = self._ready_process()
        if process is None:
            raise TaskError("No worker could be started. The server's log has the details.")
        kill_at = math.inf

        def give(order: Order) -> None:
            nonlocal kill_at
            process.send({"order": order})
            if order == "stop":
                kill_at = time.monotonic() + GRACE

        def receive() -> Json:
            if time.monotonic() >= kill_at:
                process.kill()
                raise TaskError("The job did not stop when asked, so its worker was replaced.")
            message = process.receive(ORDER_CHECK)
            if "exit" in message:
                if not self._closed:
                    log.warning("A worker died with exit code %s and will be replaced.", message["exit"])
                raise TaskError(WORKER_DIED)
            return message

        process.send({"task": payload})
        return follow(caller, give, receive)

    @override
    def close(self) -> None:
        with self._spawning:
            self._closed, self._state = True, "down"
        if self._process:
            self._process.kill()

    def _ready_process(self) -> "_Process | None":
        if self._process and self._process.alive():
            return self._process
        if self._process:
            self._process.kill()
        try:
            with self._spawning:
                if self._closed:
                    return None
                if self._state == "ready":
                    self._state = "starting"
                process = self._process = _Process([self._function_name, *self._plugin_arguments])
            if "ready" not in process.receive(START_LIMIT):
                process.kill()
                raise ChildProcessError(f"it did not load {self._function_name}")
        except OSError as error:
            if not self._closed:
                log.error("A worker could not start: %s", error)
            self._state, self._retry_at = "down", time.monotonic() + RETRY_START_AFTER
            return None
        self._state, self._retry_at = "ready", 0.0
        return process


def _importable_name(function: Callable[..., object]) -> str:
    return f"{function.__module__}:{function.__qualname__}"


class _Process:
    """A running `synth.jobs.workers.process`.

    It is not a `multiprocessing` process: forking a threaded server can hang, and its spawn method would
    import the server's main module, and so all of Dash, into every worker.
    """

    def __init__(self, arguments: Sequence[str]) -> None:
        self._popen = subprocess.Popen(
            [sys.executable, "-P", "-m", "synth.jobs.workers.process", *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(sys.path)},
            # In a process group of its own, it does not hear the terminal's Ctrl-C.
            process_group=None if sys.platform == "win32" else 0,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        assert self._popen.stdin
        assert self._popen.stdout
        self._input, self._output = self._popen.stdin, self._popen.stdout
        # Windows cannot wait on a pipe with a timeout, so a thread does the reading.
        self._messages: SimpleQueue[Json] = SimpleQueue()
        threading.Thread(target=self._read, name="worker-output", daemon=True).start()

    def alive(self) -> bool:
        return self._popen.poll() is None

    def send(self, message: Json) -> None:
        line = json.dumps(message).encode() + b"\n"
        with suppress(OSError, ValueError):  # If it is dead, `receive` says so.
            self._input.write(line)
            self._input.flush()

    def receive(self, timeout: float) -> Json:
        """The next message: {} if none comes in time, and {"exit": code} once the process has ended."""
        try:
            return self._messages.get(timeout=timeout)
        except Empty:
            return {}

    def kill(self) -> None:
        self._popen.kill()
        self._popen.wait()
        with suppress(OSError):
            self._input.close()

    def _read(self) -> None:
        with self._output, suppress(ValueError):  # A dying process may leave half a line.
            for line in self._output:
                self._messages.put(from_json(line))
        self.kill()
        self._messages.put({"exit": self._popen.returncode})
